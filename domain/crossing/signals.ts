/** S1–S3 (§7.3.2). A crossing is unknown without each of them. */
export const REQUIRED_FLAGS = ['noMajorFault', 'noMinorFault', 'outOfNormal'] as const;

export const OPTIONAL_FLAGS = [
  'lateActivation',
  'secured',
  'timer2OrBlocked',
  'barriersDown',
  'manualRelease',
  'faultLamp',
  'longClosure',
  'activated',
  'activationStored',
  'timer1Running',
  'motoristTime',
  'routeLocked',
  'occupied',
  'sameClosure',
  'activationPointsDisabled',
  'automaticMode',
  'serviceSwitch',
] as const;

/** S1–S4 and H1–H4 (§7.3.2). */
export const CONTACTS = [...REQUIRED_FLAGS, ...OPTIONAL_FLAGS.slice(0, 5)];

export const DETAIL_FLAGS = [
  'mainsOk',
  'batteryOk',
  'rectifierOk',
  'activationEquipmentOk',
  'releaseEquipmentOk',
  'noReserveFilament',
  'barrierLights',
  'releaseInitiated',
  'releaseCompleted',
] as const;

export const SOURCES = ['train', 'b1', 'b2', 'occ', 'timer'] as const;
export type Source = (typeof SOURCES)[number];

export const CHOICES = {
  activatedBy: SOURCES,
  deactivatedBy: SOURCES,
  // §7.1.2
  mainSwitch: ['normal', 'off', 'no-barriers'],
  barrierSwitch: ['auto', 'down', 'up'],
} as const;

export const LAMP_ASPECTS = ['yellow', 'white', 'dark'] as const;

/** Toward higher or lower km. */
export const DIRECTIONS = ['rising', 'falling'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** §1.4.4, §1.6.3: what a double-track crossing keeps apart for each track. */
export const TRACK_FLAGS = ['activated', 'occupied', 'timer1Running', 'secured'] as const;
export type TrackSignals = Partial<Record<(typeof TRACK_FLAGS)[number], boolean>> & {
  direction?: Direction;
};

export type Flag = (typeof REQUIRED_FLAGS)[number] | (typeof OPTIONAL_FLAGS)[number];
export type Choice = keyof typeof CHOICES;
export type DetailFlag = (typeof DETAIL_FLAGS)[number];

/** What the control room may see. An absent signal is not reported, which is not false. */
export type Signals = Partial<Record<Flag, boolean>> & {
  [Name in Choice]?: (typeof CHOICES)[Name][number];
} & { perTrack?: Record<string, TrackSignals> };

/** All other signals, for maintenance only (§7.3.1). They are a separate type so that none leaks. */
export type Detail = Record<string, unknown>;

const CONTROL_ROOM_SIGNALS: ReadonlySet<string> = new Set([
  ...REQUIRED_FLAGS,
  ...OPTIONAL_FLAGS,
  ...Object.keys(CHOICES),
  'perTrack',
]);

export function isDetail(name: string): boolean {
  return !CONTROL_ROOM_SIGNALS.has(name);
}

export function isWhole({ noMajorFault, noMinorFault, outOfNormal }: Signals): boolean {
  return noMajorFault !== undefined && noMinorFault !== undefined && outOfNormal !== undefined;
}

/** Tændt (§1.4.5.3). A relay crossing reports only that it is out of normal. */
export function isActivated(signals: Signals): boolean {
  return signals.activated ?? signals.outOfNormal ?? false;
}

/** Whether a signal rules out "sikret" (§1.4.5.2, §8.2). */
export function rulesOutSecured(signals: Signals): boolean {
  return (
    signals.noMajorFault === false ||
    signals.outOfNormal === false ||
    signals.serviceSwitch === true ||
    signals.barriersDown === false ||
    signals.timer2OrBlocked === true
  );
}

/** §1.4.5.1: activated, or not all barriers up. */
export function showsOutOfNormal(signals: Signals): boolean {
  return [signals.outOfNormal, signals.activated, signals.barriersDown, signals.secured].includes(
    true,
  );
}

/** A white lamp says secured, as H1 does (§3.2). A blocked crossing has stor fejl (§1.4.5.4). */
export function isContradictory(signals: Signals, { lamps }: Detail): boolean {
  const isWhite = Object.values(lamps ?? {}).includes('white');
  const isBlocked = signals.timer2OrBlocked === true && signals.noMajorFault === true;
  return (
    ((signals.secured === true || isWhite) && rulesOutSecured(signals)) ||
    (isWhite && signals.secured === false) ||
    (signals.outOfNormal === false && (showsOutOfNormal(signals) || isBlocked))
  );
}

/** One of the B1 box's switches is out of its normal position (§7.1.2). */
function hasTurnedSwitch({ mainSwitch = 'normal', barrierSwitch = 'auto' }: Signals): boolean {
  return mainSwitch !== 'normal' || barrierSwitch !== 'auto';
}

/** §7.1.2, §8.2 */
export function isUnderLocalControl(signals: Signals): boolean {
  return hasTurnedSwitch(signals) || signals.serviceSwitch === true;
}

/** The names whose values differ. The order of keys means nothing, at any depth. */
export function changedNames(before: object, after: object): string[] {
  const [old, fresh] = [before, after] as [Detail, Detail];
  const names: string[] = [];
  for (const name in fresh) if (!isSameValue(old[name], fresh[name])) names.push(name);
  for (const name in old) if (!Object.hasOwn(fresh, name)) names.push(name);
  return names;
}

function isSameValue(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return a === b;
  return changedNames(a, b).length === 0;
}

export const CROSSING_STATES = ['normal', 'out-of-normal', 'secured', 'unknown'] as const;
export type CrossingState = (typeof CROSSING_STATES)[number];
