'use client';

import { MapPinOff } from 'lucide-react';
import dynamic from 'next/dynamic';
import type { ReactNode } from 'react';
import { AlarmList } from '../alarms/alarm-list';
import { RunningCommands } from '../commands/running-commands';
import { CrossingPanel } from '../crossing/crossing-panel';
import { useTags } from '../crossing/use-tags';
import { useLive } from '../live/live-store';
import { useTranslate } from '../site/language';
import { changeUrl, useUrlState } from '../site/use-url-state';
import { Empty, Loading } from '../ui/placeholder';
import { Situation } from './situation';

// Leaflet needs a window as soon as it is imported.
const NetworkMap = dynamic(() => import('../map/network-map'), {
  ssr: false,
  loading: () => <Loading />,
});

const select = (crossing: string | null): void => changeUrl({ crossing });

export function Overview(): ReactNode {
  const t = useTranslate();
  const [url] = useUrlState();
  const selected = url.get('crossing')?.toLowerCase() ?? null;
  return (
    <div className="grid grid-cols-1 lg:h-full lg:grid-cols-[clamp(20rem,22vw,27rem)_minmax(0,1fr)_clamp(21rem,21vw,26rem)] lg:grid-rows-1">
      <h1 className="sr-only">{t('Overblik', 'Overview')}</h1>
      <div className="flex min-h-0 flex-col bg-surface max-lg:max-h-[60dvh] lg:border-r">
        <AlarmList />
        <div className="max-h-[45%] shrink-0 overflow-y-auto">
          <RunningCommands />
        </div>
      </div>
      <div className="min-h-0 max-lg:h-[70dvh]">
        <Network selected={selected} />
      </div>
      <div className="relative min-h-0 overflow-y-auto bg-surface lg:border-l">
        {selected ? (
          <CrossingPanel key={selected} id={selected} onClose={() => select(null)} />
        ) : (
          <Situation />
        )}
      </div>
    </div>
  );
}

function Network({ selected }: { selected: string | null }): ReactNode {
  const t = useTranslate();
  const tags = useTags();
  const isLoading = useLive(({ heardAt }) => heardAt === null);
  if (isLoading) return <Loading />;
  if (tags.length === 0) {
    return (
      <Empty icon={MapPinOff} title={t('Registeret er tomt', 'The register is empty')}>
        {t(
          'Indlæs overkørslerne på serveren. De vises her med det samme.',
          'Load the crossings on the server. They appear here at once.',
        )}
        <code>npx ledvogter register import {t('FIL', 'FILE')}</code>
      </Empty>
    );
  }
  return <NetworkMap tags={tags} selected={selected} onSelect={select} fontPx={12} />;
}
