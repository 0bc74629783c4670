/** Crossings that fall silent together have one cause, such as a cut fibre. Each keeps its own alarm. */
import { groupBy, Partition } from '../basics/grouping';
import type { Phrase } from '../basics/phrase';
import { type Instant, MINUTE_MS } from '../basics/time';
import { byCrossingId, type Crossing } from '../crossing/crossing';
import { FLOOD } from '../events/alarms';

/** Heartbeats are out of step, so one cut shows gradually. This is counted from the first silence. */
export const TOGETHER_MS = MINUTE_MS;
const MAX_NAMED = 3;

export type Place = Pick<Crossing, 'id' | 'line' | 'km' | 'gateway' | 'gatewayId'>;

export interface Silent {
  place: Place;
  since: Instant;
}

function lineOf({ line }: Place): string | null {
  return line === null ? null : `line ${line}`;
}

function gatewayOf({ gateway, gatewayId }: Place): string | null {
  return gateway === null || gatewayId === null ? null : `gateway ${gateway}#${gatewayId}`;
}

/** What it may have in common with others that fall silent. */
export function causesOf(place: Place): string[] {
  return [lineOf(place), gatewayOf(place)].filter((cause) => cause !== null);
}

/** Each has two or more members, in km order. */
export function findSilences<Member extends Silent>(
  silent: Member[],
  register: Iterable<Place>,
): Member[][] {
  if (silent.length < 2) return [];
  const inTime = [...silent].sort((a, b) => a.since - b.since);
  const lines = groupBy(register, lineOf);
  const silences = new Partition<Member>();

  for (const wave of wavesOf(inTime, lineOf)) {
    const [first, second, third] = wave;
    // Two with working crossings between them are more likely chance.
    if (third || (second && areNeighbours(first, second, lines.get(lineOf(first.place)) ?? [])))
      silences.join(wave);
  }
  for (const wave of wavesOf(inTime, gatewayOf)) silences.join(wave);
  // This many separate silences at once have a common cause nearer to the control centre.
  for (const wave of wavesOf(inTime, () => 'network'))
    if (new Set(wave.map((member) => silences.leadOf(member))).size > FLOOD.over)
      silences.join(wave);

  return [...groupBy(inTime, (member) => silences.leadOf(member)).values()]
    .filter(({ length }) => length > 1)
    .map((members) => members.sort((a, b) => alongTheLine(a.place, b.place)));
}

type Wave<Member> = [Member, ...Member[]];

function wavesOf<Member extends Silent>(
  inTime: Member[],
  causeOf: (place: Place) => string | null,
): Wave<Member>[] {
  const waves: Wave<Member>[] = [];
  const latest = new Map<string, Wave<Member>>();
  for (const member of inTime) {
    const cause = causeOf(member.place);
    if (cause === null) continue;
    const wave = latest.get(cause);
    if (wave && member.since - wave[0].since <= TOGETHER_MS) wave.push(member);
    else {
      const begun: Wave<Member> = [member];
      latest.set(cause, begun);
      waves.push(begun);
    }
  }
  return waves;
}

function areNeighbours({ place: a }: Silent, { place: b }: Silent, line: Place[]): boolean {
  const from = a.km;
  const to = b.km;
  if (from === null || to === null) return false;
  return !line.some(({ km }) => km !== null && (km - from) * (km - to) < 0);
}

export function alongTheLine(
  a: Pick<Place, 'id' | 'line' | 'km'>,
  b: Pick<Place, 'id' | 'line' | 'km'>,
): number {
  if (a.line !== b.line) return (a.line ?? '') < (b.line ?? '') ? -1 : 1;
  return (a.km ?? 0) - (b.km ?? 0) || byCrossingId(a, b);
}

/** As "Grenaabanen km 39,8–68,0". */
export function describeStretch(places: Place[]): Phrase {
  const parts = [...groupBy(places, ({ line, gatewayId }) => line ?? gatewayId)];
  if (parts.length > MAX_NAMED || parts.some(([name]) => name === null))
    return ['Flere steder på banen', 'Several parts of the railway'];
  const inWords = (point: string): string =>
    parts
      .map(([name, own]) => {
        const kms = own.flatMap(({ km }) => km ?? []).sort((a, b) => a - b);
        const ends = new Set([...kms.slice(0, 1), ...kms.slice(-1)].map((km) => km.toFixed(1)));
        if (own[0].line === null) return `Gateway ${name}`;
        return ends.size > 0 ? `${name} km ${[...ends].join('–').replaceAll('.', point)}` : name;
      })
      .join(', ');
  return [inWords(','), inWords('.')];
}

export function countCrossings(count: number): Phrase {
  return count === 1
    ? ['1 overkørsel', '1 crossing']
    : [`${count} overkørsler`, `${count} crossings`];
}
