import type { Visit } from '../../events/planning';
import { openFault } from '../state/fold-faults';
import type { Moment } from '../state/moment';
import { maintenanceEvent, reportFinding } from './fault-steps';
import type { Rule } from './rule';

/** `finding` tells of its failed items, and is null if there are none. */
export function recordVisit(
  visit: Omit<Visit, 'faultId'>,
  finding: string | null,
  user: string,
): Rule<Moment> {
  const record: Rule<Moment> = (watch, moment) => {
    const faultId = finding === null ? null : (openFault(watch)?.id ?? null);
    return [maintenanceEvent(moment, { action: 'inspected', user, ...visit, faultId })];
  };
  const baseline = { user, comment: visit.inspection, faultsMended: false, newBaseline: true };
  return (_, moment) => [
    ...(visit.driveChanged ? [maintenanceEvent(moment, { action: 'serviced', ...baseline })] : []),
    ...(finding === null ? [] : [reportFinding(finding, user)]),
    record,
  ];
}
