import { Video } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CrossingView } from '@/domain/api/crossings';
import { describeSignals } from '@/domain/words/signals';
import { useTranslate } from '../ui/language';
import { Section } from '../ui/section';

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
