import type { Visit } from '../../events/planning';
import type { RuleContext } from '../state/context';
import { openFault } from '../state/fold-faults';
import { maintenanceEvent, reportFinding } from './fault-steps';
import type { Rule } from './rule';

/** `finding` tells of its failed items, and is null if there are none. */
export function recordVisit(
  visit: Omit<Visit, 'faultId'>,
  finding: string | null,
  user: string,
): Rule<RuleContext> {
  const record: Rule<RuleContext> = (record, context) => {
    const faultId = finding === null ? null : (openFault(record)?.id ?? null);
    return [maintenanceEvent(context, { action: 'inspected', user, ...visit, faultId })];
  };
  const baseline = { user, comment: visit.inspection, faultsMended: false, newBaseline: true };
  return (_, context) => [
    ...(visit.driveChanged ? [maintenanceEvent(context, { action: 'serviced', ...baseline })] : []),
    ...(finding === null ? [] : [reportFinding(finding, user)]),
    record,
  ];
}
