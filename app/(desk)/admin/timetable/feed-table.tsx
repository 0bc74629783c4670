import type { ReactNode } from 'react';
import { Moment } from '@/components/data/times';
import { Card } from '@/components/page/page';
import { type Phrase, useTranslate } from '@/components/ui/language';
import { Table } from '@/components/ui/table';
import type { TimetableView } from '@/domain/api/trains';
import { countUnmatched, type Doubt, type FeedState } from '@/domain/timetable/realtime';

const STATE_WORDS: Record<FeedState, Phrase> = {
  fresh: ['I brug', 'In use'],
  old: ['Forældet', 'Out of date'],
  away: ['Kan ikke bruges', 'Cannot be used'],
  foreign: ['Følger ingen af køreplanens tog', 'Follows none of the timetable’s trains'],
  waiting: ['Ikke hentet endnu', 'Not fetched yet'],
};

const DOUBT_WORDS: Record<Doubt, Phrase> = {
  'unknown-trip': [
    'står ikke i køreplanen, som kan være en anden udgave',
    'not in the timetable, which may be another edition',
  ],
  'several-trips': ['passer på flere ture', 'fitting several trips'],
  'unknown-run': ['dag eller afgang er usikker', 'day or departure uncertain'],
  'unknown-stop': ['stop, der ikke passer til turen', 'stops that do not fit the trip'],
  'not-tracked': [
    'kilden følger ikke toget, eller meldingen er gammel',
    'not tracked by the feed, or the report is old',
  ],
  implausible: ['usandsynlig tid eller position', 'implausible time or position'],
  'no-way': [
    'ekstratog uden tider ved kendte stationer',
    'extra train without times at known stations',
  ],
};

export function FeedTable({ feeds }: Pick<TimetableView, 'feeds'>): ReactNode {
  const t = useTranslate();
  if (feeds.length === 0) {
    return (
      <p className="text-muted">
        {t(
          'Ingen kilde, så forsinkelser kendes ikke. GTFS-Realtime eller SIRI-ET vælges, når serveren startes, med',
          'No feed, so delays are not known. GTFS-Realtime or SIRI-ET is chosen when the server is started, with',
        )}{' '}
        <code>--realtime-url</code>
      </p>
    );
  }
  return (
    <Card>
      <Table
        columns={[
          t('Kilde', 'Feed'),
          t('Tilstand', 'State'),
          t('Data fra', 'Data from'),
          t('Togture', 'Rail journeys'),
        ]}
      >
        {feeds.map(({ name, state, problem, madeAt, ...tally }, index) => (
          <tr key={index}>
            <td className="font-medium">{name}</td>
            <td>
              {t(...STATE_WORDS[state])}
              {problem && (
                <span className="block text-xs text-muted">
                  {t(problem.danish, problem.message)}
                </span>
              )}
            </td>
            <td>{madeAt ? <Moment at={madeAt} /> : '–'}</td>
            <td className="tabular-nums">{madeAt ? <Tally {...tally} /> : '–'}</td>
          </tr>
        ))}
      </Table>
    </Card>
  );
}

function Tally({
  trips,
  journeys,
  unmatched,
}: Pick<TimetableView['feeds'][number], 'trips' | 'journeys' | 'unmatched'>): ReactNode {
  const t = useTranslate();
  const count = countUnmatched({ unmatched });
  return (
    <>
      {t(
        `${journeys} i alt, ${trips} følges forbi overkørsler`,
        `${journeys} in all, ${trips} followed past crossings`,
      )}
      {count > 0 && (
        <strong className="block font-semibold">
          {t(
            `${count} uden sikkert match: køreplanen gælder`,
            `${count} unmatched: the timetable holds`,
          )}
        </strong>
      )}
      {unmatched.map(({ reason, count, example }) => (
        <span key={reason} className="block text-xs wrap-anywhere text-muted">
          {count} × {t(...DOUBT_WORDS[reason])} ({t('fx', 'e.g.')} {example})
        </span>
      ))}
    </>
  );
}
