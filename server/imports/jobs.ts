/** All that is done with a user's file or a feed. What is large leaves as JSON text, which is cheap to pass on. */
import type { ImportChoices, RegisterPreview } from '@/domain/api/register';
import type { Phrase } from '@/domain/basics/phrase';
import type { Mapping } from '@/domain/crossing/register';
import { readGeoJson } from '../files/map/geojson';
import { planImport, presentOf, type StoredRegister, writesOf } from '../files/register/plan';
import { readRegister } from '../files/register/register-file';
import { readRules } from '../files/rules/rules-file';
import { Unreadable } from '../files/text/cells';
import { FeedIsBusy } from '../trains/fetch-feed';
import { load, packGtfs, readFeed } from '../trains/jobs';

export interface RegisterRequest extends ImportChoices {
  /** Null asks for the one that is remembered, or else a guess. */
  mapping: Mapping | null;
  remember?: boolean;
}

export interface PlannedImport extends Pick<RegisterPreview, 'problems' | 'digest'> {
  previewJson: string;
  /** Null if there is nothing to change. */
  writesJson: string | null;
}

async function planRegister(
  bytes: Buffer,
  stored: StoredRegister,
  { mapping, remember, ...choices }: RegisterRequest,
): Promise<PlannedImport> {
  const file = await readRegister(bytes, mapping ?? { remembered: stored.mappings }, stored.rules);
  const plan = planImport(file, presentOf(stored), choices);
  const writes = writesOf(plan, remember ? file.reading : undefined);
  return {
    problems: plan.preview.problems,
    digest: plan.preview.digest,
    previewJson: JSON.stringify(plan.preview),
    writesJson: writes && JSON.stringify(writes),
  };
}

const JOBS = {
  planRegister,
  readGeoJson,
  readRules,
  load,
  readFeed,
  readGtfs: (file: string) => packGtfs(file, (percent) => void process.send?.({ percent })),
};
export type Jobs = typeof JOBS;
export type Answer<Value> = { value: Value } | { problem: Phrase; retryAfterS?: number };

/** What is wrong with the input comes as an answer, since an error loses its class between processes. */
export async function runJob(name: keyof Jobs, args: unknown[]): Promise<Answer<unknown>> {
  try {
    return { value: await (JOBS[name] as (...args: unknown[]) => unknown)(...args) };
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    const retryAfterS = error instanceof FeedIsBusy ? error.retryAfterS : undefined;
    return { problem: error.phrase, retryAfterS };
  }
}
