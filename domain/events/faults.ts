/** The fault record: one crossing's trouble, from the first alarm to the return to service. */
import { type Instant, MINUTE_MS } from '../basics/time';
import type { AlarmKind } from './alarms';
import type { Stamp } from './stamp';

export const FAULT_STAGES = [
  'open',
  'accepted',
  'on-site',
  'repaired',
  'proved',
  'closed',
] as const;
export type FaultStage = (typeof FAULT_STAGES)[number];

/** The alarms that tell of a crossing's equipment, worst first. Each joins its open record. */
export const EQUIPMENT_ALARMS = [
  'major-fault',
  'train-unprotected',
  'opened-early',
  'out-of-service',
  'not-secured',
  'implausible',
  'timing-out',
  'long-closure',
  'output-stuck',
  'two-devices',
  'link-lost',
  'link-unstable',
  'minor-fault',
  'fault-lamp',
] as const satisfies AlarmKind[];

/** What can open a record, worst first: an alarm, the desk's report, or a technician's finding. */
export const FAULT_KINDS = [...EQUIPMENT_ALARMS, 'out-of-order', 'finding'] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

const LESSER_KINDS: FaultKind[] = ['link-unstable', 'minor-fault', 'fault-lamp', 'finding'];

/** A fault that stayed away this long is called out afresh when it returns. */
const STAYED_AWAY_MS = 15 * MINUTE_MS;
/** Of each list, the record keeps the latest. The journal has them all. */
const MAX_LISTED = { alarms: 50, calls: 30, trains: 1000 };

export const CALL_STATES = ['waiting', 'sent', 'failed', 'declined'] as const;

export interface Step {
  at: Instant;
  /** Null if the crossing or the clock did it. */
  by: string | null;
}

export interface UntoldTrain {
  run: string;
  train: string;
  dueAt: Instant;
  /** What the desk says happened. */
  account: (Step & { text: string }) | null;
}

export interface FaultRecord {
  id: string;
  crossing: string;
  /** What it stands for, worst first. */
  kinds: FaultKind[];
  /** Every alarm of the crossing's equipment while it was open. */
  alarms: { id: string; kind: AlarmKind }[];
  steps: { open: Step } & Partial<Record<FaultStage, Step>>;
  /** When it was opened or last grew worse, and the first answer and arrival since. */
  times: { since: Instant; answeredAt: Instant | null; arrivedAt: Instant | null };
  /** It began under marked work, and has not outlasted that. So it is held to no target. */
  isPlanned?: boolean;
  returns: number;
  /** Of the technician who has accepted. */
  phone: string | null;
  eta: Instant | null;
  calls: { to: string; phone: string | null; at: Instant; state: (typeof CALL_STATES)[number] }[];
  callOut: CallOut;
  untoldTrains: UntoldTrain[];
  /** When "I uorden" was last lifted, which forgets the trains that were told. */
  liftedAt: Instant | null;
  /** Detail, for maintenance alone (§7.3.1). */
  finding: string | null;
  causeCode: string | null;
  remedy: string | null;
}

interface CallOut {
  /** Those who have been called in this round. */
  asked: string[];
  /** A whole round has gone by. */
  isUnanswered: boolean;
  /** Why it has been started again. */
  recall: 'desk' | 'overdue' | null;
}

const NOT_CALLING: CallOut = { asked: [], isUnanswered: false, recall: null };

/** Times other than the stamp's are in ISO 8601, as they leave the server. */
export type FaultAction =
  | { action: 'opened' | 'joined'; kind: FaultKind; user: string | null }
  | { action: 'alarm-joined'; kind: AlarmKind; alarmId: string }
  | { action: 'called'; roster: string; to: string; phone: string | null; kind: FaultKind }
  | { action: 'unanswered' | 'proved' | 'returned' }
  /** Without a user, the technician has not arrived in time. */
  | { action: 'recalled' | 'closed'; user: string | null }
  | { action: 'declined'; user: string; by: string }
  | { action: 'accepted'; user: string; by: string; phone: string | null; eta: string | null }
  | { action: 'on-site' | 'repaired'; user: string }
  | { action: 'train-untold'; run: string; train: string; dueAt: string }
  | { action: 'train-accounted'; user: string; run: string; train: string; text: string };

export type FaultEvent = Stamp & FaultAction & { type: 'fault'; crossing: string; faultId: string };

export function stageOf({ steps }: FaultRecord): FaultStage {
  return FAULT_STAGES.findLast((stage) => steps[stage]) ?? 'open';
}

export function isLesser(kind: FaultKind): boolean {
  return LESSER_KINDS.includes(kind);
}

export function isMajor({ kinds }: Pick<FaultRecord, 'kinds'>): boolean {
  return kinds.includes('major-fault');
}

/** Whether a technician is still being sought. */
export function needsAnswer(fault: FaultRecord): boolean {
  const stage = stageOf(fault);
  return stage === 'open' || (stage === 'accepted' && fault.callOut.recall !== null);
}

export function unaccountedTrains({ untoldTrains }: FaultRecord): UntoldTrain[] {
  return untoldTrains.filter(({ account }) => !account);
}

export function newFault(
  event: FaultEvent & { kind: FaultKind; user: string | null },
): FaultRecord {
  return {
    id: event.faultId,
    crossing: event.crossing,
    kinds: [event.kind],
    alarms: [],
    steps: { open: { at: event.at, by: event.user } },
    times: { since: event.at, answeredAt: null, arrivedAt: null },
    returns: 0,
    phone: null,
    eta: null,
    calls: [],
    callOut: NOT_CALLING,
    untoldTrains: [],
    liftedAt: null,
    finding: null,
    causeCode: null,
    remedy: null,
  };
}

export function foldFault(fault: FaultRecord, event: FaultEvent): FaultRecord {
  const { at } = event;
  const { steps, times, callOut } = fault;
  switch (event.action) {
    case 'opened':
    case 'joined':
      return withKind(fault, event.kind, at);
    case 'alarm-joined': {
      const alarms = [...fault.alarms, { id: event.alarmId, kind: event.kind }];
      return { ...fault, alarms: alarms.slice(-MAX_LISTED.alarms) };
    }
    case 'called': {
      const { to, phone } = event;
      const calls = [...fault.calls, { to, phone, at, state: 'waiting' as const }];
      // To call someone a second time is to begin the next round.
      const asked = callOut.asked.includes(to) ? [to] : [...callOut.asked, to];
      return { ...fault, calls: calls.slice(-MAX_LISTED.calls), callOut: { ...callOut, asked } };
    }
    case 'unanswered':
      return { ...fault, callOut: { ...callOut, isUnanswered: true } };
    case 'recalled': {
      const recall = event.user === null ? 'overdue' : (callOut.recall ?? 'desk');
      return { ...fault, callOut: { ...callOut, asked: [], recall } };
    }
    case 'declined': {
      const declined = withCallState(fault, event.by, 'declined');
      if (steps.accepted?.by !== event.by) return declined;
      return { ...reopened(declined), callOut: { ...NOT_CALLING, asked: [event.by] } };
    }
    case 'accepted':
      return {
        ...fault,
        steps: {
          ...steps,
          accepted:
            steps.accepted?.by === event.by && !callOut.recall
              ? steps.accepted
              : { at, by: event.by },
        },
        times: { ...times, answeredAt: times.answeredAt ?? at },
        phone: event.phone,
        eta: event.eta === null ? null : Date.parse(event.eta),
        callOut: NOT_CALLING,
      };
    case 'on-site':
    case 'repaired':
      return {
        ...fault,
        steps: { ...steps, [event.action]: { at, by: event.user } },
        // One who comes or repairs without a word has answered by that.
        times: { ...times, answeredAt: times.answeredAt ?? at, arrivedAt: times.arrivedAt ?? at },
      };
    case 'proved':
      return { ...fault, steps: { ...steps, proved: { at, by: null } } };
    case 'closed':
      return { ...fault, steps: { ...steps, closed: { at, by: event.user } } };
    case 'returned': {
      const { proved, ...earlier } = steps;
      const isBrief =
        proved && !steps.repaired && !fault.causeCode && at - proved.at < STAYED_AWAY_MS;
      return {
        ...(isBrief ? { ...fault, steps: earlier } : reopened(fault)),
        returns: fault.returns + 1,
      };
    }
    case 'train-untold': {
      const { run, train, dueAt } = event;
      const trains = [
        ...fault.untoldTrains,
        { run, train, dueAt: Date.parse(dueAt), account: null },
      ];
      return { ...fault, untoldTrains: trains.slice(-MAX_LISTED.trains) };
    }
    case 'train-accounted': {
      const account = { at, by: event.user, text: event.text };
      const untoldTrains = fault.untoldTrains.map((each) =>
        each.run === event.run ? { ...each, account } : each,
      );
      return { ...fault, untoldTrains };
    }
  }
}

/** Of the latest call to that recipient. A late receipt does not undo a refusal. */
export function withCallState(
  fault: FaultRecord,
  to: string,
  state: FaultRecord['calls'][number]['state'],
): FaultRecord {
  const latest = fault.calls.findLast((call) => call.to === to);
  if (!latest || latest.state === 'declined') return fault;
  return {
    ...fault,
    calls: fault.calls.map((call) => (call === latest ? { ...call, state } : call)),
  };
}

function severityOf(kinds: FaultKind[]): number {
  return Number(!kinds.every(isLesser)) + Number(isMajor({ kinds }));
}

/** A promise to see to a lille fejl on Tuesday is no answer to a stor fejl tonight. */
function withKind(fault: FaultRecord, kind: FaultKind, at: Instant): FaultRecord {
  const kinds = FAULT_KINDS.filter((each) => each === kind || fault.kinds.includes(each));
  if (severityOf(kinds) === severityOf(fault.kinds)) return { ...fault, kinds };
  return { ...reopened(fault), kinds, times: { since: at, answeredAt: null, arrivedAt: null } };
}

function reopened(fault: FaultRecord): FaultRecord {
  return {
    ...fault,
    steps: { open: fault.steps.open },
    phone: null,
    eta: null,
    callOut: NOT_CALLING,
    causeCode: null,
    remedy: null,
  };
}

/** The times that a fault is held to. */
export const FAULT_MEASURES = ['answer', 'arrive', 'restore'] as const;
