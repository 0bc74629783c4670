import { create } from 'zustand';
import { isRunning } from '@/domain/commands';
import type { AlarmView, CommandView, CrossingView, LiveView } from '@/domain/views';

const ENDED_COMMANDS_KEPT = 50;

export interface Live {
  connection: 'connecting' | 'live' | 'lost';
  /** The server's time in its last message. */
  heardAt: string | null;
  crossings: ReadonlyMap<string, CrossingView>;
  alarms: ReadonlyMap<string, AlarmView>;
  /** Those under way, and the last that ended while this page was open. */
  commands: ReadonlyMap<string, CommandView>;
  flood: number | null;
}

const NOTHING_KNOWN: Live = {
  connection: 'connecting',
  heardAt: null,
  crossings: new Map(),
  alarms: new Map(),
  commands: new Map(),
  flood: null,
};

export const useLive = create<Live>(() => NOTHING_KNOWN);

export function takeSnapshot(view: LiveView): void {
  useLive.setState(withUpdate(NOTHING_KNOWN, view));
}

export function takeUpdate(view: LiveView): void {
  useLive.setState((live) => withUpdate(live, view));
}

export function forgetAll(): void {
  useLive.setState(NOTHING_KNOWN);
}

/** Done here, once, so that no component can go on showing a state that is no longer known. */
export function loseConnection(): void {
  if (useLive.getState().connection === 'lost') return;
  useLive.setState(({ crossings }) => ({
    connection: 'lost',
    crossings: new Map(
      [...crossings].map(([id, crossing]) => [id, { ...crossing, state: 'unknown' }]),
    ),
  }));
}

function withUpdate(live: Live, view: LiveView): Live {
  return {
    connection: 'live',
    heardAt: view.now,
    flood: view.flood,
    crossings: merged(live.crossings, view.crossings, (all) => all),
    alarms: merged(live.alarms, view.alarms, (all) => all.filter(({ open }) => open)),
    commands: merged(live.commands, view.commands, (all) =>
      all.filter(
        ({ state }, index) => isRunning(state) || index >= all.length - ENDED_COMMANDS_KEPT,
      ),
    ),
  };
}

function merged<Item extends { id: string }>(
  items: ReadonlyMap<string, Item>,
  changed: Item[],
  keep: (all: Item[]) => Item[],
): ReadonlyMap<string, Item> {
  if (changed.length === 0) return items;
  const all = new Map(items);
  for (const item of changed) all.set(item.id, item);
  return new Map(keep([...all.values()]).map((item) => [item.id, item]));
}

export function useCrossing(id: string | null): CrossingView | undefined {
  return useLive(({ crossings }) => crossings.get(id ?? ''));
}

export function useCrossingTitle(id: string | null): string {
  return useLive(({ crossings }) =>
    id === null ? 'Ledvogter' : `${id} ${crossings.get(id)?.name ?? ''}`,
  );
}
