import type { FaultView } from '../api/fault-record';
import { type Instant, SECOND_MS, toIso } from '../basics/time';
import { type FaultRecord, needsAnswer, stageOf } from '../events/faults';

export function faultView(fault: FaultRecord, withDetail: boolean): FaultView {
  const { id, crossing, kinds, alarms, steps, times, callOut } = fault;
  const calling = needsAnswer(fault);
  const secondsTo = (at: Instant | null = null): number | null =>
    at === null ? null : Math.max(0, at - times.since) / SECOND_MS;
  return {
    id,
    crossing,
    stage: stageOf(fault),
    kinds,
    alarms,
    openedAt: toIso(steps.open.at),
    openedBy: steps.open.by,
    since: toIso(times.since),
    acceptedAt: toIso(steps.accepted?.at ?? null),
    acceptedBy: steps.accepted?.by ?? null,
    phone: fault.phone,
    eta: toIso(fault.eta),
    onSiteAt: toIso(steps['on-site']?.at ?? null),
    onSiteBy: steps['on-site']?.by ?? null,
    repairedAt: toIso(steps.repaired?.at ?? null),
    repairedBy: steps.repaired?.by ?? null,
    provedAt: toIso(steps.proved?.at ?? null),
    closedAt: toIso(steps.closed?.at ?? null),
    closedBy: steps.closed?.by ?? null,
    toAnswerS: secondsTo(times.answeredAt),
    toArriveS: secondsTo(times.arrivedAt),
    toRestoreS: secondsTo(steps.proved?.at),
    planned: fault.isPlanned === true,
    returns: fault.returns,
    calls: fault.calls.map((call) => ({ ...call, at: toIso(call.at) })),
    calling,
    unanswered: calling && callOut.isUnanswered,
    overdue: calling && callOut.recall === 'overdue',
    untoldTrains: fault.untoldTrains.map(({ account, ...train }) => ({
      ...train,
      dueAt: toIso(train.dueAt),
      account: account && { ...account, at: toIso(account.at) },
    })),
    finding: withDetail ? fault.finding : null,
    causeCode: withDetail ? fault.causeCode : null,
    remedy: withDetail ? fault.remedy : null,
  };
}
