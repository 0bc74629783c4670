import type { PlanView } from '../api/planned-work';
import type { Format } from '../basics/format';
import type { Phrase, Translate } from '../basics/phrase';
import type { PlanAction, Visit } from '../events/planning';

export const PLAN_STEP_NAMES: Record<PlanAction['step'], Phrase> = {
  proposed: ['Foreslået', 'Proposed'],
  approved: ['Godkendt', 'Approved'],
  changed: ['Ændret', 'Changed'],
  ended: ['Afsluttet', 'Ended'],
};

export const RESULT_NAMES: Record<Visit['results'][number]['result'], Phrase> = {
  passed: ['I orden', 'Passed'],
  failed: ['Fejl', 'Failed'],
  'not-applicable': ['Ikke aktuel', 'Not applicable'],
};

/** Empty if all went well. */
export function failedItems({ results }: Pick<Visit, 'results'>): string {
  return results
    .filter(({ result }) => result === 'failed')
    .map(({ item, note }) => (note ? `${item} (${note})` : item))
    .join('; ');
}

export function describeVisit(visit: Pick<Visit, 'results' | 'comment'>, t: Translate): string {
  const failed = failedItems(visit);
  const outcome = failed ? `${t('Fejl', 'Failed')}: ${failed}` : t('Ingen fejl', 'Nothing failed');
  return visit.comment ? `${outcome}. ${visit.comment}` : outcome;
}

export function describeSchedule(
  { from, to, nights, periods }: PlanView,
  t: Translate,
  format: Format,
): string {
  const clock = (at: string): string => format.time(at).slice(0, 5);
  const first = `${format.day(from)} ${clock(from)} – ${format.day(to)} ${clock(to)}`;
  const last = format.day(periods.at(-1)?.to ?? to);
  return nights === 1
    ? first
    : `${first}, ${t(`hver nat til ${last}`, `each night until ${last}`)}`;
}
