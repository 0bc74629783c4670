import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useMemo, useState } from 'react';
import { api } from '@/components/data/api';
import { changeUrl } from '@/components/data/use-url-state';
import type { EventView } from '@/domain/api/events';
import type { ReplayState, ReplayView } from '@/domain/api/history';
import { type Instant, toIso } from '@/domain/basics/time';

const FRAME_MS = 100;

export interface Replay {
  at: Instant;
  /** Null until the moment has been fetched: another moment's picture must not stand in for it. */
  state: (ReplayState & { events: EventView[] }) | null;
  error: Error | null;
  isPlaying: boolean;
  play: (isOn: boolean) => void;
  seek: (at: Instant) => void;
  step: (direction: 1 | -1) => void;
}

/** The server gives a moment and the steps after it, so most moves need no new request.
 * With a crossing to follow, stepping goes by its events alone. */
export function useReplay(startAt: Instant, speed: number, followed: string | null): Replay {
  const [{ base, at }, setPosition] = useState({ base: startAt, at: startAt });
  const [isPlaying, setPlaying] = useState(false);
  const { data, error, isPlaceholderData } = useQuery({
    queryKey: ['replay', base, followed],
    queryFn: () => api.get('/replay', { at: toIso(base), crossing: followed }),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  const start = Date.parse(data?.at ?? '');
  const until = Date.parse(data?.until ?? '');
  // The server does not replay the future, and gives the present instead.
  const shownAt = data && !isPlaceholderData ? Math.min(at, until) : at;
  const isCovered = shownAt >= start && shownAt <= until;
  const times = data?.steps.map((each) => Date.parse(each.at)) ?? [];
  const taken = times.filter((time) => time <= shownAt).length;
  const state = useMemo(
    () => (data && isCovered ? stateAfter(data, taken) : null),
    [data, isCovered, taken],
  );

  const moveTo = (time: Instant): void =>
    setPosition({ base: time > start && time < until ? base : time, at: time });
  function seek(time: Instant): void {
    setPlaying(false);
    moveTo(time);
    changeUrl({ at: toIso(time) }, 'replaceState');
  }

  const advance = useEffectEvent(() => {
    if (!data || isPlaceholderData) return;
    const next = Math.min(until, shownAt + FRAME_MS * speed);
    const hasReachedThePresent = next === until && times.at(-1) !== until;
    if (hasReachedThePresent) seek(next);
    else moveTo(next);
  });
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setInterval(() => advance(), FRAME_MS);
    return () => clearInterval(timer);
  }, [isPlaying]);

  return {
    ...{ at: shownAt, state, error, isPlaying, seek },
    play: (isOn) => (isOn ? setPlaying(true) : seek(shownAt)),
    step(direction) {
      if (!data || isPlaceholderData) return;
      const own = data.steps
        .filter(({ events }) => !followed || events.some(({ crossing }) => crossing === followed))
        .map((each) => Date.parse(each.at));
      const earlier =
        own.findLast((time) => time < shownAt) ??
        (shownAt > start && !data.previousAt ? start : Date.parse(data.previousAt ?? ''));
      const later = own.find((time) => time > shownAt) ?? Date.parse(data.nextAt ?? '');
      const time = direction > 0 ? later : earlier;
      if (time && isCovered) seek(time);
    },
  };
}

function stateAfter(view: ReplayView, taken: number): NonNullable<Replay['state']> {
  const crossings = new Map(view.crossings.map((crossing) => [crossing.id, crossing]));
  let { alarms } = view;
  const steps = view.steps.slice(0, taken);
  for (const step of steps) {
    for (const crossing of step.crossings) crossings.set(crossing.id, crossing);
    // A step holds all the open alarms of whatever it concerns.
    const concerned = new Set([...step.events, ...step.alarms].map(({ crossing }) => crossing));
    alarms = [...alarms.filter(({ crossing }) => !concerned.has(crossing)), ...step.alarms];
  }
  return {
    crossings: [...crossings.values()],
    alarms,
    events: steps.flatMap(({ events }) => events),
  };
}
