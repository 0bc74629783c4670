'use client';

import clsx from 'clsx';
import { type ReactNode, useEffect } from 'react';
import { AlarmList } from '@/components/alarms/alarm-list';
import { RunningCommands } from '@/components/commands/running-commands';
import { changeUrl, useUrlState } from '@/components/data/use-url-state';
import { CrossingPanel } from '@/components/desk/crossing-panel';
import { Network } from '@/components/desk/network';
import { Situation } from '@/components/desk/situation';
import { useTags } from '@/components/map/use-tags';
import { useTranslate } from '@/components/ui/language';

const select = (crossing: string | null): void => changeUrl({ crossing });

export default function Overview(): ReactNode {
  const t = useTranslate();
  const [url] = useUrlState();
  const selected = url.get('crossing')?.toLowerCase() ?? null;
  useEffect(() => {
    for (const frame of document.querySelectorAll('main, [data-frame]')) frame.scrollTo(0, 0);
  }, [selected]);
  // With one column, the chosen crossing has it. With two, it takes the network's place.
  return (
    <div className="grid min-h-full grid-cols-1 lg:h-full lg:grid-cols-[clamp(23rem,22vw,27rem)_minmax(0,1fr)] lg:grid-rows-1">
      <h1 className="sr-only">{t('Overblik', 'Overview')}</h1>
      <div
        className={clsx(
          'flex min-h-0 flex-col bg-surface max-lg:max-h-[80dvh] lg:border-r',
          selected && 'max-lg:hidden',
        )}
      >
        <AlarmList />
        <div className="max-h-[40%] shrink-0 overflow-y-auto">
          <RunningCommands />
        </div>
      </div>
      <div
        data-frame
        className="relative grid-cols-[minmax(0,1fr)_clamp(21rem,21vw,26rem)] grid-rows-1 max-xl:bg-surface lg:max-xl:overflow-y-auto xl:grid"
      >
        <div
          className={clsx(
            'min-h-0 max-lg:h-[70dvh] lg:max-xl:h-[calc(100%-3rem)]',
            selected && 'max-xl:hidden',
          )}
        >
          <LiveNetwork selected={selected} />
        </div>
        <div
          data-frame
          className="relative min-h-0 scroll-pt-28 bg-surface xl:overflow-y-auto xl:border-l"
        >
          {selected ? (
            <CrossingPanel key={selected} id={selected} onClose={() => select(null)} />
          ) : (
            <Situation />
          )}
        </div>
      </div>
    </div>
  );
}

/** Apart, so that a passing train redraws the map and nothing else. */
function LiveNetwork({ selected }: { selected: string | null }): ReactNode {
  return <Network tags={useTags()} selected={selected} onSelect={select} fontPx={12} showsTrains />;
}
