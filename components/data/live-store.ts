import { create } from 'zustand';
import type { AlarmView } from '@/domain/api/alarms';
import type { CommandView } from '@/domain/api/commands';
import type { CrossingView } from '@/domain/api/crossings';
import type { LiveView } from '@/domain/api/live';
import { titleOf } from '@/domain/crossing/crossing';
import { isRunning } from '@/domain/events/commands';

const ENDED_COMMANDS_KEPT = 50;

export interface Live {
  connection: 'connecting' | 'live' | 'lost';
  /** The server's time in its last message. */
  heardAt: string | null;
  /** Tells this run of the server from the one before a restart. */
  run: string;
  crossings: ReadonlyMap<string, CrossingView>;
  alarms: ReadonlyMap<string, AlarmView>;
  /** Those under way, and the last that ended while this page was open. */
  commands: ReadonlyMap<string, CommandView>;
  flood: number | null;
  desks: number;
}

const NOTHING_KNOWN: Live = {
  connection: 'connecting',
  heardAt: null,
  run: '',
  crossings: new Map(),
  alarms: new Map(),
  commands: new Map(),
  flood: null,
  desks: 0,
};

export const useLive = create<Live>(() => NOTHING_KNOWN);

/** A large railway is redrawn less often. Commands never wait, and nor do alarms unless there are hundreds. */
const REDRAW = { msPerCrossing: 0.1, longestMs: 500, manyAlarms: 500 };

let waiting: LiveView[] = [];
let pause: ReturnType<typeof setTimeout> | undefined;

export function takeSnapshot(view: LiveView<'snapshot'>): void {
  waiting = [];
  const crossings = new Map(view.crossings.map((crossing) => [crossing.id, crossing]));
  const known = { ...NOTHING_KNOWN, crossings, run: view.run };
  useLive.setState(withUpdates(known, [{ ...view, crossings: [] }]));
}

export function takeUpdate(view: LiveView): void {
  waiting.push(view);
  const areMany = useLive.getState().alarms.size + view.alarms.length > REDRAW.manyAlarms;
  // A redraw then takes so long that updates queue up behind it. They are all taken in before the next.
  if (areMany && view.commands.length === 0) pause ??= setTimeout(showWaiting, REDRAW.longestMs);
  else if (!pause || view.alarms.length + view.commands.length > 0) showWaiting();
}

function showWaiting(): void {
  clearTimeout(pause);
  pause = undefined;
  if (waiting.length === 0) return;
  useLive.setState(withUpdates(useLive.getState(), waiting.splice(0)));
  // A hidden tab may put off a timer that is set from a timer, and alarms are not to wait for one.
  if (useLive.getState().alarms.size > REDRAW.manyAlarms) return;
  pause = setTimeout(
    showWaiting,
    Math.min(REDRAW.longestMs, useLive.getState().crossings.size * REDRAW.msPerCrossing),
  );
}

export function forgetAll(): void {
  waiting = [];
  useLive.setState(NOTHING_KNOWN);
}

/** Done here, once, so that no component can go on showing a state that is no longer known. */
export function loseConnection(): void {
  if (useLive.getState().connection === 'lost') return;
  showWaiting();
  useLive.setState(({ crossings }) => ({
    connection: 'lost',
    crossings: new Map(
      [...crossings].map(([id, crossing]) => [id, { ...crossing, state: 'unknown' }]),
    ),
  }));
}

function withUpdates(live: Live, views: LiveView[]): Live {
  const news = new Map(
    views.flatMap(({ crossings }) => crossings).map((crossing) => [crossing.id, crossing]),
  );
  const crossings = [...news.values()].flatMap((crossing) => {
    const known = live.crossings.get(crossing.id);
    return known ? { ...known, ...crossing } : [];
  });
  return {
    connection: 'live',
    run: live.run,
    heardAt: views.at(-1)?.now ?? null,
    flood: views.at(-1)?.flood ?? null,
    desks: views.at(-1)?.desks ?? 0,
    crossings: merged(live.crossings, crossings),
    alarms: merged(
      live.alarms,
      views.flatMap(({ alarms }) => alarms),
      ({ open }) => open,
    ),
    commands: merged(
      live.commands,
      views.flatMap(({ commands }) => commands),
      ({ state }, newer) => isRunning(state) || newer < ENDED_COMMANDS_KEPT,
    ),
  };
}

function merged<Item extends { id: string }>(
  items: ReadonlyMap<string, Item>,
  changed: Item[],
  keeps?: (item: Item, newer: number) => boolean,
): ReadonlyMap<string, Item> {
  if (changed.length === 0) return items;
  const all = new Map(items);
  for (const item of changed) all.set(item.id, item);
  if (!keeps) return all;
  let newer = all.size;
  for (const item of all.values()) if (!keeps(item, --newer)) all.delete(item.id);
  return all;
}

export function useCrossing(id: string | null): CrossingView | undefined {
  return useLive(({ crossings }) => crossings.get(id ?? ''));
}

export function useCrossingNumber(id: string): string {
  return useLive(({ crossings }) => crossings.get(id)?.writtenId ?? id);
}

export function useCrossingTitle(id: string | null): string {
  return useLive(({ crossings }) => {
    const crossing = crossings.get(id ?? '');
    return crossing ? titleOf(crossing) : (id ?? 'Ledvogter');
  });
}
