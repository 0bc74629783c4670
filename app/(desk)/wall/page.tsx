'use client';

import { useRouter } from 'next/navigation';
import { type ReactNode, useEffect, useSyncExternalStore } from 'react';
import { PriorityCounts } from '@/components/alarms/priority-counts';
import { useAlarms } from '@/components/alarms/use-alarms';
import { useFormat } from '@/components/data/format';
import { useNow } from '@/components/data/server-clock';
import { Brand } from '@/components/page/brand';
import { isForThePage } from '@/components/ui/keyboard';
import { useTranslate } from '@/components/ui/language';
import { useShortcut } from '@/components/ui/use-shortcut';
import { WallAlarms } from './wall-alarms';
import { WallBoard } from './wall-board';

function onResize(notify: () => void): () => void {
  addEventListener('resize', notify);
  return () => removeEventListener('resize', notify);
}

/** For a big screen that nobody sits at. It is drawn for 1920 × 1080, and scaled to any other size. */
export default function Wall(): ReactNode {
  const t = useTranslate();
  const router = useRouter();
  const scale = useSyncExternalStore(
    onResize,
    () => Math.min(innerWidth / 1920, innerHeight / 1080),
    () => 1,
  );
  useShortcut(
    (event) => event.key === 'Escape' && !event.defaultPrevented && isForThePage(event),
    () => router.push('/'),
  );
  useEffect(() => {
    const { style } = document.documentElement;
    style.fontSize = `${16 * scale}px`;
    return () => void style.removeProperty('font-size');
  }, [scale]);
  useEffect(() => {
    // A screen saver would hide the alarms. Not every browser offers this.
    const lock = navigator.wakeLock?.request().catch(() => null);
    return () => void lock?.then((held) => held?.release());
  }, []);

  return (
    <div className="grid h-full grid-cols-2 grid-rows-[auto_minmax(0,1fr)] overflow-hidden">
      <h1 className="sr-only">{t('Storskærm', 'Wall display')}</h1>
      <div className="col-span-2 flex items-center gap-10 border-b-2 bg-surface px-8 py-5">
        <p className="flex [zoom:3.5] gap-1.5">
          <PriorityCounts alarms={useAlarms()} isTotal />
        </p>
        <div className="ml-auto [zoom:1.5]">
          <Brand />
        </div>
        <Clock />
      </div>
      <WallAlarms />
      <WallBoard scale={scale} />
    </div>
  );
}

/** Its seconds show that the screen is alive. */
function Clock(): ReactNode {
  return <time className="text-7xl font-medium">{useFormat().time(useNow())}</time>;
}
