import { statfs } from 'node:fs/promises';
import type { Monitor } from '../monitor/monitor';

export const DEFAULT_MIN_FREE_MB = 500;
/** It ends only with some room to spare, so that a disk at the limit does not chatter. */
const CLEAR_FACTOR = 1.1;

export function diskCheck(
  folder: string,
  minFreeMb: number,
  monitor: Monitor,
): () => Promise<void> {
  let isLow = false;
  return async () => {
    const disk = await statfs(folder);
    isLow = (disk.bavail * disk.bsize) / 2 ** 20 < minFreeMb * (isLow ? CLEAR_FACTOR : 1);
    monitor.setSystemAlarm('disk-low', isLow);
  };
}
