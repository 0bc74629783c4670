import clsx from 'clsx';
import type { ReactNode } from 'react';
import type { CrossingView } from '@/domain/api/crossings';
import { CROSSING_STATES } from '@/domain/crossing/signals';
import { type ShownState, shownState, STATE_NAMES } from '@/domain/words/crossing';
import { isPresent } from '../alarms/alarm-groups';
import { SilenceTitle, StretchName } from '../alarms/silence-summary';
import { useSilences } from '../alarms/silences';
import { CrossingLink } from '../crossing/crossing-link';
import { StateGlyph } from '../crossing/state-glyph';
import { useLive } from '../data/live-store';
import { useMay } from '../data/site';
import { Elapsed } from '../data/times';
import { OpenFaultsSection } from '../faults/desk-fault';
import { NoteButton } from '../log/entry-buttons';
import { STATE_LOOKS } from '../map/crossing-tag';
import { useTranslate } from '../ui/language';
import { Section } from '../ui/section';
import { StandingSection } from './standing';

const MAX_LISTED = 20;

/** The side panel while no crossing is chosen. Its counts double as the map's legend. */
export function Situation(): ReactNode {
  const t = useTranslate();
  const crossings = useLive((live) => live.crossings);
  const stretches = useSilences().filter((alarms) => alarms.some(isPresent));
  const folded = new Set(
    stretches.flat().flatMap((alarm) => (isPresent(alarm) ? alarm.crossing : [])),
  );
  const counts = new Map<ShownState, number>(CROSSING_STATES.map((state) => [state, 0]));
  const unknown: CrossingView[] = [];
  const closed: CrossingView[] = [];
  for (const crossing of crossings.values()) {
    const state = shownState(crossing);
    counts.set(state, (counts.get(state) ?? 0) + 1);
    if (state === 'unknown' && !folded.has(crossing.id)) unknown.push(crossing);
    if (crossing.state !== 'unknown' && crossing.closedSince !== null) closed.push(crossing);
  }
  closed.sort(({ closedSince: a }, { closedSince: b }) =>
    (a ?? '') < (b ?? '') ? -1 : Number(a !== b),
  );

  return (
    <>
      <div className="flex h-12 items-center justify-between border-b pr-3 pl-5">
        <h2 className="text-base font-semibold">{t('Lige nu', 'Right now')}</h2>
        {useMay('operate') && <NoteButton look="quiet" />}
      </div>
      <dl className="grid gap-2 px-5 py-4">
        {[...counts].map(([state, count]) => (
          <div key={state} className="flex items-center justify-between">
            <dt className="flex items-center gap-3">
              <span
                className={clsx(
                  'grid h-6 w-10 place-items-center border text-xs',
                  STATE_LOOKS[state],
                )}
              >
                <StateGlyph state={state} />
              </span>
              {t(...STATE_NAMES[state])}
            </dt>
            <dd className="text-base font-semibold tabular-nums">{count}</dd>
          </div>
        ))}
      </dl>
      <OpenFaultsSection />
      <StandingSection />
      <CrossingAges
        title={t('Lukket for vejen', 'Closed to the road')}
        crossings={closed}
        since="closedSince"
      />
      <CrossingAges title={t('Ikke hørt', 'Not heard')} crossings={unknown} since="lastHeardAt">
        {stretches.map((alarms, index) => (
          <li key={index} className="flex min-h-7 items-center gap-2.5">
            <StateGlyph state="unknown" />
            <p>
              <SilenceTitle alarms={alarms} />
              <span className="block text-muted">
                <StretchName alarms={alarms} />
              </span>
            </p>
          </li>
        ))}
      </CrossingAges>
    </>
  );
}

function CrossingAges({
  title,
  crossings,
  since,
  children = [],
}: {
  title: string;
  crossings: CrossingView[];
  since: 'closedSince' | 'lastHeardAt';
  /** Rows above those of the crossings. */
  children?: ReactNode[];
}): ReactNode {
  const t = useTranslate();
  if (crossings.length + children.length === 0) return null;
  const more = crossings.length - MAX_LISTED;
  return (
    <Section title={title}>
      <ul>
        {children}
        {crossings.slice(0, MAX_LISTED).map((crossing) => (
          <li key={crossing.id} className="flex min-h-7 items-center gap-2.5">
            <StateGlyph state={crossing.state} />
            <CrossingLink id={crossing.id} />
            <span className="ml-auto whitespace-nowrap text-muted">
              {crossing[since] ? <Elapsed since={crossing[since]} /> : '–'}
            </span>
          </li>
        ))}
      </ul>
      {more > 0 && <p className="text-muted">{t(`og ${more} til`, `and ${more} more`)}</p>}
    </Section>
  );
}
