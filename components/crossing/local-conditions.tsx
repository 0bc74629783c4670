import clsx from 'clsx';
import { Video } from 'lucide-react';
import type { ReactNode } from 'react';
import { areCoupled, signalAspects } from '@/domain/crossing-signals';
import type { CrossingView } from '@/domain/views';
import { describeSignals } from '../events/signal-words';
import { useLive } from '../live/live-store';
import { type Phrase, useTranslate } from '../site/language';
import { Section } from '../ui/section';

const ASPECT_NAMES = {
  secured: ['Sikret', 'Secured'],
  'not-secured': ['Ikke sikret', 'Not secured'],
  unknown: ['Ukendt', 'Unknown'],
} satisfies Record<string, Phrase>;

/** Worked out from the state. The lamps themselves are detail, which is not for this screen (§7.3.1). */
export function SignalAspects({ crossing }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  const coupled = [...useLive((live) => live.crossings).values()].filter((other) =>
    areCoupled(crossing, other),
  );
  return (
    <Section title={t('Overkørselssignalerne bør vise', 'The crossing signals should convey')}>
      <dl className="grid gap-1 text-[0.8125rem]">
        {signalAspects(crossing, coupled).map(({ direction, aspect, covers }) => (
          <div key={direction} className="flex justify-between gap-2">
            <dt className="text-muted">
              {direction === 'rising'
                ? t('Mod stigende km', 'Toward rising km')
                : t('Mod faldende km', 'Toward falling km')}
              {covers.length > 0 && `, ${t('også for', 'also for')} ${covers.join(', ')}`}
            </dt>
            <dd
              className={clsx(
                'rounded px-1.5 font-medium',
                aspect === 'secured' && 'bg-ink text-surface',
                aspect === 'unknown' && 'hatched',
              )}
            >
              {t(...ASPECT_NAMES[aspect])}
            </dd>
          </div>
        ))}
      </dl>
    </Section>
  );
}

const USUAL_MODES = {
  automaticMode: true,
  mainSwitch: 'normal',
  barrierSwitch: 'auto',
  serviceSwitch: false,
  lateActivation: false,
  sameClosure: false,
  activationPointsDisabled: false,
} as const;

export function Modes({ crossing: { signals, state } }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  const reported = Object.entries(USUAL_MODES).filter(([name]) => signals?.[name] !== undefined);
  if (!signals || reported.length === 0) return null;
  return (
    <Section
      title={
        state === 'unknown'
          ? t('Sidst kendte driftsform', 'Last known modes')
          : t('Driftsform', 'Modes')
      }
    >
      <ul className="flex flex-wrap gap-x-3 gap-y-1 text-xs">
        {reported.map(([name, usual]) => (
          <li
            key={name}
            className={
              signals[name] === usual
                ? 'text-muted'
                : 'order-first rounded bg-ink px-1.5 font-semibold text-surface'
            }
          >
            {describeSignals([name], signals, t)}
          </li>
        ))}
      </ul>
    </Section>
  );
}

export function LocalInstructions({
  crossing: { notes, cameraUrl },
}: {
  crossing: CrossingView;
}): ReactNode {
  const t = useTranslate();
  if (!notes && !cameraUrl) return null;
  return (
    <Section
      title={t('Lokale forhold', 'Local instructions')}
      aside={
        cameraUrl && (
          <a
            href={cameraUrl}
            target="_blank"
            rel="noreferrer"
            className="flex items-center gap-1.5 link"
          >
            <Video aria-hidden className="size-4" />
            {t('Åbn kamera', 'Open the camera')}
          </a>
        )
      }
    >
      {notes && <p className="text-[0.8125rem] wrap-anywhere whitespace-pre-line">{notes}</p>}
    </Section>
  );
}
