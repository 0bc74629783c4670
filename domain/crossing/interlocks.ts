import type { CommandType } from './command-types';
import type { Crossing } from './crossing';
import { isActivated, isUnderLocalControl, showsOutOfNormal, type Signals } from './signals';

export const CONDITION_MESSAGES = {
  'not-offered': 'The crossing does not offer this command.',
  'not-commissioned': 'The command has not passed its commissioning test on this wiring.',
  'work-not-marked': 'A commissioning test needs work to be marked on the crossing.',
  'output-stuck': 'An output of the gateway is on that should be off.',
  'already-so': 'The crossing already shows what the command does, so a test would prove nothing.',
  'journal-failing': 'The journal cannot be written, and no command goes unrecorded.',
  'no-contact': 'There is no contact with the crossing.',
  'local-control': 'A switch at the crossing is not in its normal position.',
  busy: 'Another command is under way at the crossing.',
  'route-locked': 'A route is locked through the crossing.',
  occupied: 'A train is on the crossing.',
  'interlocks-unknown': 'The crossing does not report both route locking and occupation.',
  'not-activated': 'The crossing is not activated.',
  'not-lit-from-occ':
    'A BUES 2000 is switched off from the OCC only if it was activated from there.',
} as const;

/** A condition has the name of the refusal that it gives when it is not met. */
export type ConditionCode = keyof typeof CONDITION_MESSAGES;

export interface Condition {
  code: ConditionCode;
  /** Null when it cannot be known. Another condition then refuses, or the crossing checks it. */
  met: boolean | null;
}

type Registered = Pick<
  Crossing,
  'commands' | 'controller' | 'onStation' | 'barrier' | 'gateway' | 'ownInterlocks'
>;

/** An order that the gateway's profile wires. `test` is null until it has passed one. */
type GatewayOrder = { type: CommandType; test: object | null };

export interface Situation {
  crossing: Registered & {
    gatewayOrders: GatewayOrder[];
    outputStuck: boolean;
    work: object | null;
  };
  /** The command is its order's commissioning test. */
  commissioning?: boolean;
  /** Null without contact: a last known signal proves nothing. */
  signals: Signals | null;
  busy: boolean;
  journalFailing: boolean;
}

export function switchesOff(type: CommandType): boolean {
  return type === 'deactivate' || type === 'deactivate-delayed';
}

/** Whether the signals show what each order is to bring about. */
export const SHOWS_EFFECT: Record<CommandType, (signals: Signals) => boolean> = {
  activate: (signals) => isActivated(signals) && !signals.timer2OrBlocked,
  deactivate: (signals) => !showsOutOfNormal(signals),
  'deactivate-delayed': (signals) => !showsOutOfNormal(signals),
  'late-activation-on': (signals) => signals.lateActivation === true,
  'late-activation-off': (signals) => signals.lateActivation === false,
  'same-closure-on': (signals) => signals.sameClosure === true,
  'same-closure-off': (signals) => signals.sameClosure === false,
};

/** For a row of the register, which has no `gatewayOrders`, it tells only what the rulebook allows. */
export function isOffered(
  crossing: Registered & { gatewayOrders?: GatewayOrder[] },
  type: CommandType,
): boolean {
  if (crossing.gateway !== null && crossing.gatewayOrders?.every((each) => each.type !== type))
    return false;
  if (type === 'deactivate' && !crossing.onStation) return false; // §7.1.3
  if (type === 'same-closure-on' && ['half', 'none'].includes(crossing.barrier)) return false; // §5.2.4.2
  return crossing.commands.includes(type);
}

/** The server refuses by this list and the dialog shows it, so the two cannot disagree. */
export function conditionsFor(type: CommandType, situation: Situation): Condition[] {
  const { crossing, signals } = situation;
  const conditions: Condition[] = [
    { code: 'not-offered', met: isOffered(crossing, type) },
    ...wiringConditions(type, situation),
    { code: 'journal-failing', met: !situation.journalFailing },
    { code: 'no-contact', met: signals !== null },
    { code: 'local-control', met: signals && !isUnderLocalControl(signals) },
    { code: 'busy', met: !situation.busy },
  ];
  if (switchesOff(type)) conditions.push(...releaseConditions(type, situation));
  else if (situation.commissioning)
    conditions.push({ code: 'already-so', met: signals && !SHOWS_EFFECT[type](signals) });
  if (type === 'deactivate' && crossing.controller === 'bues2000') {
    conditions.push({ code: 'not-lit-from-occ', met: signals && signals.activatedBy === 'occ' }); // §7.1.3
  }
  return conditions;
}

function wiringConditions(type: CommandType, { crossing, commissioning }: Situation): Condition[] {
  const marked: Condition = { code: 'work-not-marked', met: crossing.work !== null };
  if (crossing.gateway === null) return commissioning ? [marked] : [];
  const hasPassed = crossing.gatewayOrders.some((each) => each.type === type && each.test);
  return [
    commissioning ? marked : { code: 'not-commissioned', met: hasPassed },
    { code: 'output-stuck', met: !crossing.outputStuck },
  ];
}

/** §1.6.3.1 demands the interlocks, but not that the OCC sees them. They are never assumed (§8.1). */
export function restsOnOwnInterlocks(
  type: CommandType,
  { crossing, signals }: Pick<Situation, 'crossing' | 'signals'>,
): boolean {
  const areSeen = signals?.routeLocked !== undefined && signals.occupied !== undefined;
  return type === 'deactivate-delayed' && crossing.ownInterlocks && !areSeen;
}

/** §1.6.3.1 */
function releaseConditions(type: CommandType, situation: Situation): Condition[] {
  const { signals } = situation;
  const { routeLocked, occupied } = signals ?? {};
  const seen: Condition = {
    code: 'interlocks-unknown',
    met: signals && routeLocked !== undefined && occupied !== undefined,
  };
  return [
    { code: 'route-locked', met: routeLocked === undefined ? null : !routeLocked },
    { code: 'occupied', met: occupied === undefined ? null : !occupied },
    ...(restsOnOwnInterlocks(type, situation) ? [] : [seen]),
    { code: 'not-activated', met: signals && isActivated(signals) },
  ];
}

export function firstUnmet(conditions: Condition[]): ConditionCode | null {
  return conditions.find(({ met }) => met === false)?.code ?? null;
}
