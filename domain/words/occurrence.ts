import type { Format } from '../basics/format';
import type { Translate } from '../basics/phrase';
import { isToldLate } from '../events/alarms';

/** When an alarm's cause happened. Null if that was as it was raised. */
export function describeOccurrence(
  happenedAt: string | null | undefined,
  raisedAt: string,
  t: Translate,
  format: Format,
): string | null {
  if (happenedAt === null)
    return t('Sket tidligere, uvist hvornår', 'Happened earlier, at an unknown time');
  if (!happenedAt || !isToldLate(Date.parse(happenedAt), Date.parse(raisedAt))) return null;
  return `${t('Sket', 'Happened')} ${format.moment(happenedAt, raisedAt)}`;
}
