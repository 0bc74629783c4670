/** Keeps a crossing's marked work in step with its plans. It remembers nothing, so a restart changes nothing. */
import { logEvent } from './log';
import { endWork } from './quiet';
import type { Rule } from './rule';

export const followPlans: Rule = (record, context) => {
  const { now, plans = [] } = context;
  const { work, workEndedAt = -Infinity } = record;
  const standing = work && now < work.until ? work : null;
  // What a supervisor has marked by hand runs its time.
  if (standing && !standing.planId) return [];
  for (const { id: planId, periods, approval, reason, phone, by: crew, proposedBy } of plans) {
    const period = periods.find(({ from, to }) => from <= now && now < to);
    // Work that was ended by hand at this crossing stays ended until the next night.
    if (!period || !approval || workEndedAt >= Math.max(period.from, approval.at)) continue;
    const wanted = { planId, by: crew ?? proposedBy, phone, reason, until: period.to };
    const names = Object.keys(wanted) as (keyof typeof wanted)[];
    if (names.every((name) => standing?.[name] === wanted[name])) return [];
    return [logEvent(context, { action: 'work-begun', user: approval.user, ...wanted })];
  }
  return standing ? [endWork(null, { planChanged: true })] : [];
};
