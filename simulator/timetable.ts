/** An illustrative clock-face timetable, the same day and night. */
import { groupBy } from '@/domain/basics/grouping';
import type { Crossing } from '@/domain/crossing/crossing';
import type { Line } from '@/domain/crossing/network';

const HEADWAY_S = 20 * 60;
const DWELL_S = 30;
const BRAKING_AND_STARTING_S = 40;
/** Where trains meet, the road gets its bilisttid between the one and the other. */
const MEETING_WAIT_S = 120;
const ASSUMED_STOP_SPACING_KM = 6;
const LONG_LINE_KM = 40;

export interface Route {
  crossings: Crossing[];
  stopsKm: number[];
  speedKmh: number;
  headwayS: number;
  /** For each direction: when a train reaches each crossing, counted from the top of the cycle. */
  directions: [outbound: Map<string, number>, inbound: Map<string, number>];
}

/** A crossing with no line or no km is given a short line of its own. */
export function planRoutes(crossings: Crossing[], lines: Line[]): Route[] {
  const groups = groupBy(crossings, (each) => (each.km === null ? each : (each.line ?? each)));
  return [...groups].map(([key, group]) =>
    planRoute(
      group,
      stopsAround(
        group,
        lines.find(({ name }) => name === key),
      ),
    ),
  );
}

export function kmOf(crossing: Crossing): number {
  return crossing.km ?? 0;
}

/** The line's stations, and assumed stops where the crossings lie beyond them. */
function stopsAround(crossings: Crossing[], line: Line | undefined): number[] {
  const first = Math.min(...crossings.map(kmOf));
  const last = Math.max(...crossings.map(kmOf));
  const stops = line?.stations.map(({ km }) => km) ?? [first - ASSUMED_STOP_SPACING_KM / 2];
  for (let km = Math.min(...stops); km > first;) stops.unshift((km -= ASSUMED_STOP_SPACING_KM));
  for (let km = Math.max(...stops); km <= last;) stops.push((km += ASSUMED_STOP_SPACING_KM));
  return stops;
}

/**
 * Single track is cut into blocks that each take half the headway, so that the two directions take
 * turns in a block and meet only at its ends.
 */
function planRoute(crossings: Crossing[], stopsKm: number[]): Route {
  const speedKmh = Math.max(...stopsKm) - Math.min(...stopsKm) > LONG_LINE_KM ? 100 : 75;
  const sections = stopsKm.slice(1).map((toKm, index) => {
    const fromKm = stopsKm[index] ?? toKm;
    return { fromKm, toKm, runS: ((toKm - fromKm) / speedKmh) * 3600 + BRAKING_AND_STARTING_S };
  });
  const blockS = Math.max(HEADWAY_S / 2, ...sections.map(({ runS }) => runS + MEETING_WAIT_S));

  const blocks: { lengthS: number; reachedS: Map<string, number> }[] = [];
  for (const { fromKm, toKm, runS } of sections) {
    let block = blocks.at(-1);
    if (!block || block.lengthS + DWELL_S + runS > blockS - MEETING_WAIT_S) {
      blocks.push((block = { lengthS: -DWELL_S, reachedS: new Map() }));
    }
    const departureS = block.lengthS + DWELL_S;
    for (const crossing of crossings) {
      const share = (kmOf(crossing) - fromKm) / (toKm - fromKm);
      if (share >= 0 && share < 1) block.reachedS.set(crossing.id, departureS + share * runS);
    }
    block.lengthS = departureS + runS;
  }

  const directions: Route['directions'] = [new Map(), new Map()];
  const lastBlock = blocks.length * 2 - 1;
  blocks.forEach(({ lengthS, reachedS }, index) => {
    for (const [id, outboundS] of reachedS) {
      directions[0].set(id, index * blockS + outboundS);
      directions[1].set(id, (lastBlock - index) * blockS + lengthS - outboundS);
    }
  });
  return { crossings, stopsKm, speedKmh, headwayS: blockS * 2, directions };
}
