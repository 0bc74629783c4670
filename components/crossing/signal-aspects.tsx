import clsx from 'clsx';
import type { ReactNode } from 'react';
import type { CrossingView } from '@/domain/api/crossings';
import { type Aspect, signalAspects } from '@/domain/crossing/crossing-signals';
import { DIRECTION_NAMES } from '@/domain/words/crossing';
import { describeTracks } from '@/domain/words/signals';
import { type Phrase, useTranslate } from '../ui/language';
import { Section } from '../ui/section';
import { useCoupled } from './coupled';

const ASPECT_NAMES: Record<Aspect, Phrase> = {
  secured: ['Sikret', 'Secured'],
  'not-secured': ['Ikke sikret', 'Not secured'],
  'if-its-train': ['Ukendt', 'Unknown'],
  unknown: ['Ukendt', 'Unknown'],
};
/** §2.3.1: behind a main signal, secured is shown by going dark. */
const DARK: Phrase = ['Intet lys', 'Dark'];

/** Worked out from the state. The lamps themselves are detail, which is not for this screen (§7.3.1). */
export function SignalAspects({ crossing }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  const { signalDependent, state, signals } = crossing;
  const aspects = signalAspects(crossing, useCoupled(crossing.id));
  const has = (wanted: Aspect): boolean => aspects.some(({ aspect }) => aspect === wanted);
  const notes = [
    has('if-its-train') &&
      t(
        'Sikret gælder kun togets spor og køreretning, og de meldes ikke.',
        'Secured holds only for the train’s track and direction, which are not reported.',
      ),
    signalDependent &&
      (has('secured') || has('if-its-train')) &&
      t(
        'Uordenssignalet er slukket for toget, og hovedsignalet kan vise kør (§2.3.1, §1.4.3).',
        'The fault signal is dark for the train, and the main signal may clear (§2.3.1, §1.4.3).',
      ),
    ...(state === 'unknown' ? [] : describeTracks(signals?.perTrack ?? {}, t)),
  ].filter((note) => note !== false);

  return (
    <Section
      title={
        signalDependent
          ? t('Uordenssignalet bør vise', 'The fault signal should show')
          : t('Overkørselssignalerne bør vise', 'The crossing signals should show')
      }
    >
      <dl className="grid gap-1 text-[0.8125rem]">
        {aspects.map(({ track, direction, aspect, covers }) => (
          <div key={`${track} ${direction}`} className="flex justify-between gap-2">
            <dt className="text-muted first-letter:uppercase">
              {track && `${t('Spor', 'Track')} ${track}, `}
              {t(...DIRECTION_NAMES[direction])}
              {covers.length > 0 && `, ${t('også for', 'also for')} ${covers.join(', ')}`}
            </dt>
            <dd
              className={clsx(
                'rounded px-1.5 font-medium whitespace-nowrap',
                aspect === 'secured' && 'bg-ink text-surface',
                (aspect === 'unknown' || aspect === 'if-its-train') && 'hatched',
              )}
            >
              {t(...(signalDependent && aspect === 'secured' ? DARK : ASPECT_NAMES[aspect]))}
            </dd>
          </div>
        ))}
      </dl>
      {notes.map((note) => (
        <p key={note} className="text-xs text-muted">
          {note}
        </p>
      ))}
    </Section>
  );
}
