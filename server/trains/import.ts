import { randomUUID } from 'node:crypto';
import type { Instant } from '@/domain/basics/time';
import { dayAt } from '@/domain/timetable/calendar';
import type { Passes, Site } from '@/domain/timetable/passes';
import { validityOf } from '@/domain/timetable/periods';
import { JobProcess, valueOf } from '../imports/job-process';
import type { StoredTimetable } from '../store/queries/timetable';

const IMPORT_LIMIT_S = 30 * 60;
export const LOAD_LIMIT_S = 120;

interface Reading {
  file: string;
  /** What people call the file. */
  name: string;
  sites: Site[];
  now: Instant;
  onProgress: (percent: number) => void;
  stopped?: AbortSignal;
}

/** It is also tried on the crossings, so that one which cannot be used replaces none that can. */
export async function readTimetable(
  reading: Reading,
): Promise<{ stored: StoredTimetable; passes: Passes }> {
  const { file, name, sites, now, onProgress, stopped } = reading;
  const worker = new JobProcess({ onProgress, signal: stopped });
  try {
    const { packed, ...counts } = valueOf(await worker.run(IMPORT_LIMIT_S, 'packGtfs', file));
    const passes = valueOf(await worker.run(LOAD_LIMIT_S, 'load', [packed], sites));
    const importedOn = dayAt(now, passes.timeZone);
    const label = { id: randomUUID(), name, importedAt: now, importedOn, ...counts };
    return { stored: { packed, label: { ...label, ...validityOf(passes, importedOn) } }, passes };
  } finally {
    await worker.end();
  }
}
