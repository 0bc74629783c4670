/** National grids, by their EPSG code. */
import { createRequire } from 'node:module';
import type proj4 from 'proj4';
import type definitions from 'proj4-list';
import type { Position } from '@/domain/crossing/network';
import { Unreadable } from '../text/cells';

// Loaded on demand, so that a start does not wait for them.
const load = createRequire(import.meta.url);

type Range = [min: number, max: number];

export interface Grid {
  name: string;
  /** Its x and y are longitude and latitude. */
  isDegrees: boolean;
  /** How its datum lies against WGS84 is not known, so it may be some hundred metres out. */
  isRough: boolean;
  range: Record<'x' | 'y', Range>;
  toPosition(x: number, y: number): Position;
}

const ANYWHERE: Range = [-1e8, 1e8];
const UTM_ZONE: Grid['range'] = { x: [-200_000, 1_300_000], y: [0, 10_000_000] };
/** These agree with WGS84 to a metre or two, or say how they differ. */
const HAS_DATUM = /towgs84=|nadgrids=@null|datum=(?!NAD27)|ellps=(GRS80|WGS84)/;

/** Denmark's, which is taken where no other is named. */
export const UTM_32: Grid = {
  ...gridOf('UTM 32N (EPSG:25832)', '+proj=utm +zone=32 +ellps=GRS80 +units=m'),
  // The two do not overlap, so a swap is always out of range.
  range: { x: [100_000, 1_000_000], y: [4_000_000, 9_400_000] },
};

/** By `EPSG:27700` or `27700`. One that is newer than the list can be given as a PROJ string. */
export function gridNamed(given: string): Grid {
  const code = /^(?:epsg:? ?)?(\d+)$/i.exec(given)?.[1];
  if (code === '25832') return UTM_32;
  const known = load('proj4-list') as typeof definitions;
  const name = code ? `EPSG:${code}` : given;
  const definition = code ? known[name]?.[1] : given;
  try {
    if (definition?.startsWith('+proj=') && converterFor(definition))
      return gridOf(name, definition);
  } catch {
    // proj4 lacks a few of the list's projections.
  }
  throw new Unreadable(
    `Koordinatsystemet ${given} kendes ikke. Angiv en EPSG-kode som EPSG:25833, eller en PROJ-streng, der begynder med +proj=.`,
    `The grid ${given} is not known. Give an EPSG code such as EPSG:27700, or a PROJ string that begins with +proj=.`,
  );
}

/** Of a GeoJSON file's `crs`, such as urn:ogc:def:crs:EPSG::25832. */
export const epsgCodeOf = (crs: string): string | undefined =>
  /epsg\D*?(?:[\d.]+[:/])?(\d{4,6})$/i.exec(crs)?.[1];

const converterFor = (definition: string): proj4.Converter =>
  (load('proj4') as typeof proj4)(definition);

function gridOf(name: string, definition: string): Grid {
  let converter: proj4.Converter | undefined;
  return {
    name,
    isDegrees: definition.includes('proj=longlat'),
    isRough: !HAS_DATUM.test(definition),
    range: /proj=utm .*units=m\b/.test(definition) ? UTM_ZONE : { x: ANYWHERE, y: ANYWHERE },
    toPosition(x, y) {
      converter ??= converterFor(definition);
      try {
        const [lon, lat] = converter.inverse<[number, number]>([x, y]);
        // Far outside its area a projection still gives numbers, so check that they convert back.
        const [backX, backY] = converter.forward<[number, number]>([lon, lat]);
        if (Math.hypot(backX - x, backY - y) < 1)
          return { lat: Number(lat.toFixed(7)) + 0, lon: Number(lon.toFixed(7)) + 0 };
      } catch {
        // Or it gives none at all.
      }
      throw new Unreadable(`ligger uden for ${name}`, `lies outside ${name}`);
    },
  };
}

const BRITISH_SQUARES = 'ABCDEFGHJKLMNOPQRSTUVWXYZ';
let british: Grid | undefined;

/** As SJ 8460 9810. Its letters name a square of 500 km, and one of 100 km in that. Null if it is none. */
export function fromBritishReference(cell: string): Position | null {
  const [, large = '', small = '', digits = ''] =
    /^([HNOST])([A-HJ-Z])((?:\d\d){3,5})$/.exec(cell.toUpperCase().replaceAll(' ', '')) ?? [];
  if (!digits) return null;
  const outer = BRITISH_SQUARES.indexOf(large);
  const inner = BRITISH_SQUARES.indexOf(small);
  const metres = (part: string): number => Number(part.padEnd(5, '0'));
  const east = ((outer % 5) - 2) * 5 + (inner % 5);
  const north = 19 - Math.floor(outer / 5) * 5 - Math.floor(inner / 5);
  return (british ??= gridNamed('27700')).toPosition(
    east * 100_000 + metres(digits.slice(0, digits.length / 2)),
    north * 100_000 + metres(digits.slice(digits.length / 2)),
  );
}
