import type { CommandType } from './command-types';

/** §1.4.2: halvbom, helbom, langbom. `none` has lights and bells alone. */
export const BARRIERS = ['half', 'full', 'long', 'none'] as const;
export type Barrier = (typeof BARRIERS)[number];

export const CONTROLLERS = ['relay', 'bues2000', 'electronic'] as const;
export type ControllerKind = (typeof CONTROLLERS)[number];

/** Whose rules the crossing was built to. `atc` is full Norwegian ATC. */
export const RULE_BASES = ['letbane', 'banedanmark', 'atc'] as const;
export const MAX_SPEED_KMH = 250;
/** Either way, in ‰. On a steeper fall the braking formulas give no stop. */
export const GRADIENT_RANGE = 50;

/** For the data sheet. Distances are as installed, and count from the road. */
interface Design {
  ruleBasis: (typeof RULE_BASES)[number];
  speedKmh: number | null;
  /** Takes the place of the time for its barrier type (§1.5.4). */
  securingS: number | null;
  /** In ‰, with a fall toward the crossing negative. */
  gradient: number | null;
  arrowMarkM: number | null;
  activationPointM: number | null;
  mainSignalM: number | null;
  /**
   * For trains toward falling km. If any is set, the four fields above apply toward rising km
   * (§3.4.2).
   */
  gradientFalling: number | null;
  arrowMarkFallingM: number | null;
  activationPointFallingM: number | null;
  mainSignalFallingM: number | null;
  timer1S: number | null;
  lateActivation: boolean;
  haltM: number | null;
  atcBaliseM: number | null;
}

/** A row of the register. */
export interface Crossing extends Design {
  id: string;
  /** The id with its capitals, if it has any. */
  writtenId: string | null;
  name: string;
  line: string | null;
  km: number | null;
  lat: number;
  lon: number;
  barrier: Barrier;
  tracks: number;
  controller: ControllerKind;
  signalDependent: boolean;
  onStation: boolean;
  commands: CommandType[];
  /** The installation itself bars a delayed slukning under a locked route or a train (§1.6.3.1). */
  ownInterlocks: boolean;
  alarmAfterS: number;
  staleAfterS: number;
  releaseDelayS: number;
  notes: string | null;
  cameraUrl: string | null;
  /** The crossings with which it shares its signals (§3.7). */
  coupledWith: string[];
  /** The profile of its gateway. Null if it speaks Ledvogter's own protocol. */
  gateway: string | null;
  gatewayId: string | null;
  /** The list's own columns, by header. Absent if it has none. */
  extra?: Record<string, string>;
  /**
   * False if it was imported as not yet in service, until someone puts it into service. No file has
   * this.
   */
  inService: boolean;
}

export const CROSSING_DEFAULTS = {
  writtenId: null,
  line: null,
  km: null,
  barrier: 'half',
  tracks: 1,
  controller: 'electronic',
  signalDependent: false,
  onStation: false,
  commands: [],
  ownInterlocks: false,
  alarmAfterS: 480, // §7.3.1
  staleAfterS: 30,
  releaseDelayS: 180, // §1.6.3.1
  notes: null,
  cameraUrl: null,
  coupledWith: [],
  gateway: null,
  gatewayId: null,
  inService: true,
  ruleBasis: 'letbane',
  speedKmh: null,
  gradient: null,
  securingS: null,
  arrowMarkM: null,
  activationPointM: null,
  mainSignalM: null,
  gradientFalling: null,
  arrowMarkFallingM: null,
  activationPointFallingM: null,
  mainSignalFallingM: null,
  timer1S: null,
  lateActivation: false,
  haltM: null,
  atcBaliseM: null,
} satisfies Partial<Crossing>;

/** A field that is newer than the stored row takes its default. */
export function readCrossing(data: string): Crossing {
  return Object.assign({}, CROSSING_DEFAULTS, JSON.parse(data) as Crossing);
}

/** On Odderbanen a crossing may time out even under a locked route (§1.6.3, §8.1, SIT §2.4.1). */
export function isOnOdderbanen({ line }: Pick<Crossing, 'line'>): boolean {
  return /\bodder/i.test(line ?? '');
}

export const CROSSING_ID_PATTERN = /^[a-z0-9-]{1,16}$/;

/** Ids are stored in lower case, and people type them either way. */
export function normaliseCrossingId(typed: string): string {
  return typed.trim().toLowerCase();
}

/** Its number as people read it. Topics, addresses and the journal have the id. */
export function numberOf({ id, writtenId }: Pick<Crossing, 'id' | 'writtenId'>): string {
  return writtenId ?? id;
}

export function titleOf(crossing: Pick<Crossing, 'id' | 'writtenId' | 'name'>): string {
  return `${numberOf(crossing)} ${crossing.name}`;
}

const idCollator = new Intl.Collator('en', { numeric: true });

/** Orders as people count: 9, 10, 226, 226a. */
export function byCrossingId(a: { id: string }, b: { id: string }): number {
  return idCollator.compare(a.id, b.id);
}
