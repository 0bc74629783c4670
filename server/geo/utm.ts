import proj4 from 'proj4';
import type { Position } from '@/domain/network';

/** The two do not overlap, so a swap is always out of range. */
export const UTM_RANGE: Record<'x' | 'y', [min: number, max: number]> = {
  x: [100_000, 1_000_000],
  y: [4_000_000, 9_400_000],
};

/** EPSG:25832. ETRS89 lies within a metre of WGS84. */
const zone32 = proj4('+proj=utm +zone=32 +ellps=GRS80 +units=m +no_defs');

export function fromUtm32(x: number, y: number): Position {
  const [lon, lat] = zone32.inverse<[number, number]>([x, y]);
  return { lat: Number(lat.toFixed(7)), lon: Number(lon.toFixed(7)) };
}
