/** Turns a crossing's events into the lanes of a timing diagram. */
import type { Span, TimingView } from '../api/history';
import { unheardSince } from '../availability/spans';
import { joined, type ReportPeriod, type Stretch } from '../availability/stretches';
import { type Instant, toIso } from '../basics/time';
import type { AlarmKind } from '../events/alarms';
import type { JournalEvent, StatusEvent } from '../events/events';
import { eventView, visibleSignals } from './live';

const MAX_LANES = 64;

export interface TimingInput {
  from: Instant;
  to: Instant;
  /** Before this, the statuses are no longer kept. */
  keptSince: Instant;
  /** How things stood at `from`. */
  status: Pick<StatusEvent, 'signals' | 'detail'> | null;
  hasContact: boolean;
  activeAlarms: AlarmKind[];
  /** The period, as the report counts it. */
  stretches: Stretch[];
  /** In order, each with its time on the chosen clock. */
  events: { id: number; time: Instant; event: JournalEvent }[];
  withDetail: boolean;
}

type Value = boolean | string;

export function timingOf(input: TimingInput): Omit<TimingView, 'isCut'> {
  const { from, to, events, withDetail } = input;
  const offset = (time: Instant): number => Math.max(0, Math.min(to, time) - from);
  const lanes = new Lanes<string, Value>();
  const alarms = new Lanes<AlarmKind, true>();
  let values = input.status ? valuesOf(input.status, withDetail) : {};
  let lastStatus = 0;
  let isHeard = false;

  const keptFrom = offset(input.keptSince);
  const spansOf = (periods: ReportPeriod[]): Span[] =>
    joined(periods).map((each) => [offset(each.from), offset(each.to)]);
  const unknown = spansOf([
    ...(keptFrom > 0 ? [{ from, to: input.keptSince }] : []),
    ...input.stretches.filter((stretch) => !stretch.isHeard),
  ]);
  const lose = (at: number): void => {
    if (isHeard) lanes.show(Math.max(lastStatus, at), {});
    isHeard = false;
  };
  const hear = (at: number): void => {
    isHeard = true;
    lanes.show(Math.max(at, keptFrom), values);
  };
  if (input.hasContact && (keptFrom > 0 || input.stretches[0]?.isHeard)) hear(0);
  for (const kind of input.activeAlarms) alarms.set(0, kind, true);

  for (const { time, event } of events) {
    const at = offset(time);
    if (event.type === 'link' && event.outdated) continue;
    if (event.type === 'status' && event.arrival !== 'retained' && at >= keptFrom) {
      // A late status may tell of only one signal, while the others stood as they were.
      values = { ...(event.arrival === 'late' && values), ...valuesOf(event, withDetail) };
      lanes.show((lastStatus = at), values);
    } else if (event.type === 'link' && event.action === 'heard') hear(at);
    else if (event.type === 'link' || event.type === 'system') lose(offset(unheardSince(event)));
    else if (event.type === 'alarm' && (event.action === 'raised' || event.action === 'cleared')) {
      alarms.set(at, event.kind, event.action === 'raised' || undefined);
    }
  }

  const end = to - from;
  // A silence that was noticed only after the period has no event in it.
  const [silentFrom = 0, silentTo] = unknown.at(-1) ?? [];
  if (silentTo === end) lose(silentFrom);
  return {
    from: toIso(from),
    to: toIso(to),
    lanes: lanes.close(end).map(([signal, spans]) => ({ signal, spans })),
    unknown,
    outOfOrder: spansOf(input.stretches.filter(({ state }) => state === 'out-of-order')),
    alarms: alarms
      .close(end)
      .flatMap(([kind, spans]) =>
        spans.map(([start, stop]) => ({ kind, span: [start, stop] as Span })),
      ),
    marks: events
      .filter(
        ({ event }) => event.type === 'command' || event.type === 'gap' || event.type === 'log',
      )
      .map(({ id, time, event }) => ({
        offsetMs: offset(time),
        event: eventView(id, event, withDetail),
      })),
  };
}

function valuesOf(
  status: NonNullable<TimingInput['status']>,
  withDetail: boolean,
): Record<string, Value> {
  const { lamps, perTrack = {}, ...signals } = visibleSignals(status, withDetail);
  const lampEntries = Object.entries((lamps ?? {}) as Record<string, string>).map(
    ([name, aspect]) => [`lamps.${name}`, aspect] as const,
  );
  const trackEntries = Object.entries(perTrack).flatMap(([track, own]) =>
    Object.entries(own).map(([name, value]) => [`perTrack.${track}.${name}`, value] as const),
  );
  const entries = [...Object.entries(signals), ...trackEntries, ...lampEntries].slice(0, MAX_LANES);
  return Object.fromEntries(
    entries.map(([name, value]) => [
      name,
      typeof value === 'boolean' || typeof value === 'string' ? value : JSON.stringify(value),
    ]),
  );
}

/** Values over time, by name. Where a name has no value, it has no span. */
class Lanes<Name extends string, Held> {
  private readonly open = new Map<Name, { since: number; value: Held }>();
  private readonly closed = new Map<Name, [...Span, Held][]>();

  set(at: number, name: Name, value: Held | undefined): void {
    const open = this.open.get(name);
    if (open?.value === value) return;
    const spans = this.closed.get(name) ?? [];
    if (open) spans.push([open.since, Math.max(open.since, at), open.value]);
    if (this.closed.size < MAX_LANES) this.closed.set(name, spans);
    if (value === undefined) this.open.delete(name);
    else this.open.set(name, { since: at, value });
  }

  /** The whole picture: what it leaves out has no value from here on. */
  show(at: number, values: Partial<Record<Name, Held>>): void {
    for (const name of this.open.keys())
      if (!Object.hasOwn(values, name)) this.set(at, name, undefined);
    for (const name of Object.keys(values) as Name[]) this.set(at, name, values[name]);
  }

  close(at: number): [Name, [...Span, Held][]][] {
    this.show(at, {});
    return [...this.closed];
  }
}
