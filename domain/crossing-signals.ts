import type { Crossing } from './crossing';
import type { CrossingState } from './watch/watch';

type Watched = Pick<Crossing, 'id' | 'km'> & { state: CrossingState };

export interface SignalAspect {
  /** For trains that run toward higher or lower km. */
  direction: 'rising' | 'falling';
  aspect: 'secured' | 'not-secured' | 'unknown';
  /** The coupled crossings that this signal also stands for. */
  covers: string[];
}

/** What a crossing's signals should convey. One also covers the coupled crossings behind it (§3.7.2). */
export function signalAspects(crossing: Watched, coupled: Watched[]): SignalAspect[] {
  return (['rising', 'falling'] as const).map((direction) => {
    const sign = direction === 'rising' ? 1 : -1;
    const behind = coupled.filter(
      ({ km }) => km === null || crossing.km === null || sign * (km - crossing.km) >= 0,
    );
    const states = [crossing, ...behind].map(({ state }) => state);
    const isOpen = states.includes('normal') || states.includes('out-of-normal');
    const aspect = isOpen ? 'not-secured' : states.includes('unknown') ? 'unknown' : 'secured';
    return { direction, aspect, covers: behind.map(({ id }) => id) };
  });
}

/** Coupling holds both ways, whichever of the two rows in the register names it. */
export function areCoupled(a: Crossing, b: Crossing): boolean {
  return a.id !== b.id && (a.coupledWith.includes(b.id) || b.coupledWith.includes(a.id));
}
