import clsx from 'clsx';
import type { ReactNode } from 'react';
import type { CrossingView } from '@/domain/api/crossings';
import { type Flag, REQUIRED_FLAGS } from '@/domain/crossing/signals';
import { signalName } from '@/domain/words/signals';
import { useTranslate } from '../ui/language';
import { Section } from '../ui/section';

const INDICATIONS: Flag[] = [
  'noMajorFault',
  'noMinorFault',
  'outOfNormal',
  'lateActivation',
  'secured',
  'timer2OrBlocked',
  'barriersDown',
  'manualRelease',
  'faultLamp',
  'motoristTime',
  'routeLocked',
  'occupied',
];

/** What the crossing reports. S1–S3 are always listed, since every crossing must have them. */
export function Indications({ crossing }: { crossing: CrossingView }): ReactNode {
  const { state, signals } = crossing;
  const t = useTranslate();
  const isStale = state === 'unknown';
  const nameOf = (signal: Flag): string => signalName(signal, t);
  const isListed = (signal: Flag): boolean =>
    signals?.[signal] !== undefined || REQUIRED_FLAGS.some((required) => required === signal);
  const others = INDICATIONS.filter((signal) => !isListed(signal));
  return (
    <Section
      title={
        isStale
          ? t('Sidst kendte indikeringer', 'Last known indications')
          : t('Indikeringer', 'Indications')
      }
      aside={
        others.length > 0 && (
          <span title={others.map(nameOf).join(', ')} className="text-xs text-muted">
            {t(`${others.length} meldes ikke`, `${others.length} not reported`)}
          </span>
        )
      }
    >
      <dl className="grid grid-cols-1 gap-y-1 text-[0.8125rem]">
        {INDICATIONS.filter(isListed).map((signal) => {
          const value = signals?.[signal];
          // S1 and S2 are on while all is well, and "Ej stor fejl: Nej" is easily misread.
          const isInverted = signal === 'noMajorFault' || signal === 'noMinorFault';
          const isNotable = value === !isInverted;
          const off = isInverted ? t('Fejl', 'Fault') : t('Nej', 'No');
          return (
            <div key={signal} className="flex items-center justify-between gap-1">
              <dt className={isNotable ? 'font-semibold' : 'text-muted'}>{nameOf(signal)}</dt>
              <dd
                className={clsx(
                  'min-w-9 shrink-0 rounded px-1 text-center text-xs leading-5',
                  isNotable && !isStale ? 'bg-ink font-semibold text-surface' : 'text-muted',
                  (isStale || value === undefined) && 'hatched text-ink!',
                )}
              >
                {value === undefined ? t('Ukendt', 'Unknown') : value ? t('Ja', 'Yes') : off}
              </dd>
            </div>
          );
        })}
      </dl>
    </Section>
  );
}
