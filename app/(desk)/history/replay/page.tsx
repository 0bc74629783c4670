'use client';

import { History, Pause, Play, StepBack, StepForward } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useMemo, useState } from 'react';
import { groupByCrossing, isUnacknowledged } from '@/components/alarms/alarm-groups';
import { useAlarms } from '@/components/alarms/use-alarms';
import { useFormat } from '@/components/data/format';
import { serverNow } from '@/components/data/server-clock';
import { changeUrl, useUrlState } from '@/components/data/use-url-state';
import { Network } from '@/components/desk/network';
import { useFilters, useUrlTime } from '@/components/filters/filters';
import { TimeField } from '@/components/filters/period-filter';
import { tagsOf } from '@/components/map/use-tags';
import { Failure } from '@/components/page/problem';
import { Button, buttonLook, IconButton } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import { Loading } from '@/components/ui/placeholder';
import { Switcher } from '@/components/ui/switcher';
import { HOUR_MS, toIso } from '@/domain/basics/time';
import { ReplayPanel } from './replay-panel';
import { type Replay, useReplay } from './use-replay';

const SPEEDS = [1, 5, 20, 60];
const select = (crossing: string): void => changeUrl({ crossing });

/** It shares no state with the live pages, so nothing past can leak into them, and it offers no action. */
export default function ReplayPage(): ReactNode {
  const t = useTranslate();
  const [url] = useUrlState();
  const at = useUrlTime('at', 'start');
  const { from } = useFilters();
  const [startAt] = useState(() => Date.parse(at ?? from ?? '') || serverNow() - HOUR_MS);
  const selected = url.get('crossing');
  const [speed, setSpeed] = useState(5);
  const replay = useReplay(startAt, speed, selected);
  const { state, error } = replay;
  const tags = useMemo(() => {
    const groups = groupByCrossing(state?.alarms.filter(({ quiet }) => !quiet) ?? []);
    // Flashing and ages belong to the present.
    return tagsOf(state?.crossings ?? [], groups, t).map((tag) => ({
      ...tag,
      flashing: false,
      lastHeardAt: null,
    }));
  }, [state, t]);

  return (
    <div className="flex flex-col border-8 border-t-0 border-ink lg:h-full">
      <Banner replay={replay} />
      <Controls replay={replay} speed={speed} onSpeed={setSpeed} />
      {error && <Failure error={error} />}
      {!error && !state && <Loading />}
      {!error && state && (
        <div className="grid min-h-0 flex-1 grid-cols-1 lg:grid-cols-[minmax(0,1fr)_25rem] lg:grid-rows-1">
          <div className="max-lg:h-[60dvh]">
            <Network tags={tags} selected={selected} onSelect={select} fontPx={12} />
          </div>
          <ReplayPanel state={state} at={replay.at} selected={selected} />
        </div>
      )}
    </div>
  );
}

/** It stays in sight while the panel is read on a phone. */
function Banner({ replay: { at, isPlaying, play, step } }: { replay: Replay }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const unseen = useAlarms().filter(isUnacknowledged).length;
  return (
    <div className="sticky top-0 z-20 flex flex-wrap items-center gap-x-2 gap-y-1.5 bg-ink py-2.5 text-surface sm:gap-x-5 sm:px-3">
      <h1 className="flex items-center gap-2 text-base font-semibold sm:text-xl">
        <History aria-hidden className="size-6" />
        {t('Afspilning af fortiden', 'Replay of the past')}
      </h1>
      <time dateTime={toIso(at)} className="text-base tabular-nums max-sm:order-1 sm:text-xl">
        {format.date(at)} {format.time(at)}
      </time>
      <div className="flex gap-1 text-ink max-sm:order-1 max-sm:ml-auto">
        <IconButton
          look="plain"
          icon={StepBack}
          label={t('Forrige hændelse', 'Previous event')}
          onClick={() => step(-1)}
        />
        <Button icon={isPlaying ? Pause : Play} className="w-24" onClick={() => play(!isPlaying)}>
          {isPlaying ? t('Pause', 'Pause') : t('Afspil', 'Play')}
        </Button>
        <IconButton
          look="plain"
          icon={StepForward}
          label={t('Næste hændelse', 'Next event')}
          onClick={() => step(1)}
        />
      </div>
      <Link href="/" className={`${buttonLook('plain')} ml-auto text-ink`}>
        {unseen > 0
          ? t(`Til nu: ${unseen} uden kvittering`, `Back to live: ${unseen} unacknowledged`)
          : t('Tilbage til nu', 'Back to live')}
      </Link>
    </div>
  );
}

function Controls({
  replay,
  speed,
  onSpeed,
}: {
  replay: Replay;
  speed: number;
  onSpeed: (speed: number) => void;
}): ReactNode {
  const t = useTranslate();
  const { at, isPlaying, seek } = replay;
  return (
    <div className="flex flex-wrap items-end gap-x-5 gap-y-2 border-b bg-surface px-3 py-2">
      <TimeField
        key={isPlaying ? 'playing' : at}
        label={t('Gå til', 'Go to')}
        value={isPlaying ? null : toIso(at)}
        edge="start"
        onChange={(time) => time && seek(Date.parse(time))}
      />
      <Switcher
        label={t('Hastighed', 'Speed')}
        value={speed}
        choices={SPEEDS.map((each) => [each, `${each}×`])}
        onChange={onSpeed}
      />
    </div>
  );
}
