/** All that is done with a user's file. What is large leaves as JSON text, which is cheap to pass on. */
import type { ImportChoices, RegisterPreview } from '@/domain/api/register';
import type { Mapping } from '@/domain/crossing/register';
import { planImport, presentOf, type StoredRegister, writesOf } from '../files/register/plan';
import { readRegister } from '../files/register/register-file';

export { readGeoJson } from '../files/map/geojson';
export { readRules } from '../files/rules/rules-file';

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

export async function planRegister(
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
