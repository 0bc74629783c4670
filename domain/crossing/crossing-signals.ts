import type { Crossing } from './crossing';
import { isSecured } from './protection';
import { type CrossingState, type Direction, DIRECTIONS, type Signals } from './signals';

type SignalledCrossing = Pick<
  Crossing,
  'id' | 'km' | 'tracks' | 'controller' | 'signalDependent' | 'onStation'
> & {
  state: CrossingState;
  signals: Signals | null;
};

/** Worst first. `if-its-train`: secured for the train's track and direction, which are not reported. */
const ASPECTS = ['not-secured', 'unknown', 'if-its-train', 'secured'] as const;
export type Aspect = (typeof ASPECTS)[number];

export interface SignalAspect {
  /** Null where the tracks are not reported one by one. */
  track: string | null;
  direction: Direction;
  aspect: Aspect;
  /** The coupled crossings that this signal also stands for. */
  covers: string[];
}

/**
 * What a crossing's signals should convey. An overkørselssignal also covers the coupled crossings
 * behind it (§3.7.2), but the uordenssignal behind a main signal tells of its own alone (§2.7).
 */
export function signalAspects(
  crossing: SignalledCrossing,
  coupled: SignalledCrossing[],
): SignalAspect[] {
  const tracks = Object.keys(crossing.signals?.perTrack ?? {});
  return (tracks.length > 0 ? tracks : [null]).flatMap((track) =>
    DIRECTIONS.map((direction) => {
      const sign = direction === 'rising' ? 1 : -1;
      const behind = (crossing.signalDependent ? [] : coupled).filter(
        ({ km }) => km === null || crossing.km === null || sign * (km - crossing.km) >= 0,
      );
      const aspects = [crossing, ...behind].map((each) => aspectOf(each, track, direction));
      const aspect = ASPECTS.find((each) => aspects.includes(each)) ?? 'unknown';
      return { track, direction, aspect, covers: behind.map(({ id }) => id) };
    }),
  );
}

function aspectOf(crossing: SignalledCrossing, name: string | null, direction: Direction): Aspect {
  const { state, signals } = crossing;
  if (state === 'unknown' || !signals) return 'unknown';
  const track = name === null ? undefined : signals.perTrack?.[name];
  const secured = isSecured(signals, track);
  if (secured === false || (track?.direction ?? direction) !== direction) return 'not-secured';
  if (secured === undefined) return 'unknown';
  const isForThisTrack = crossing.tracks === 1 || track?.activated || track?.secured;
  return (track?.direction && isForThisTrack) || signalsBothWays(crossing)
    ? 'secured'
    : 'if-its-train';
}

/** §2.3.1, §3.2: only on single track, and not by a BUES 2000. */
function signalsBothWays({
  tracks,
  controller,
  signalDependent,
  onStation,
}: SignalledCrossing): boolean {
  return tracks === 1 && controller !== 'bues2000' && !(signalDependent && onStation);
}

/** Coupling holds both ways, whichever of the two rows in the register names it. */
export function areCoupled(a: Crossing, b: Crossing): boolean {
  return a.id !== b.id && (a.coupledWith.includes(b.id) || b.coupledWith.includes(a.id));
}
