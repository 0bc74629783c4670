/** The review's two tables. Each figure is a link to the rows that it is counted from. */
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { type Query, withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { timingHref } from '@/components/filters/timing-link';
import { Card } from '@/components/page/page';
import { type Phrase, useTranslate } from '@/components/ui/language';
import { Section } from '@/components/ui/section';
import { Switcher } from '@/components/ui/switcher';
import { Table } from '@/components/ui/table';
import type { ReviewView, WeekView } from '@/domain/api/review';
import { figureInWords } from '@/domain/availability/words';
import { rankRoad, ROAD_MEASURES } from '@/domain/views/review';
import { REVIEW_WORDS, WEEK_FIGURES, type WeekFigure } from '@/domain/words/review';

/** The others are among the report's rows. */
const PAGES: Partial<Record<WeekFigure, string>> = {
  availability: '/history/report',
  faults: '/history/faults',
  breaches: '/history/report',
  untoldTrains: '/history/faults',
  alarms: '/history/alarms',
  findings: '/maintenance/findings',
};

export function rowsHref(figure: WeekFigure, { from, to }: WeekView, more: Query = {}): string {
  const page = PAGES[figure];
  return withQuery(page ?? '/history/report/rows', {
    figure: page ? null : figure,
    from,
    to,
    ...more,
  });
}

export function RowsLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <Link href={href} prefetch={false} className="link">
      {children}
    </Link>
  );
}

function Amount(props: { figure: WeekFigure; value: number | null; href: string }): ReactNode {
  const { figure, value, href } = props;
  const words = figureInWords(figure, value, useTranslate(), useFormat());
  return (
    <td className="tabular-nums">
      {value ? (
        <RowsLink href={href}>{words}</RowsLink>
      ) : (
        <span className="text-muted">{words}</span>
      )}
    </td>
  );
}

export function WeekTable({ weeks }: Pick<ReviewView, 'weeks'>): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const shown = weeks.filter((week, index) => index === 0 || week.availability !== null);
  const figures = (Object.keys(WEEK_FIGURES) as WeekFigure[]).filter(
    (name) => name !== 'findings' || weeks[0]?.findings !== null,
  );
  const heading = ({ from, isWhole }: WeekView): string =>
    `${t('Fra', 'From')} ${format.day(from)}${isWhole ? '' : t(', delvis i drift', ', partly in service')}`;
  return (
    <Card>
      <Table labelled columns={[t('Uge', 'Week'), ...shown.map(heading)]}>
        {figures.map((figure) => (
          <tr key={figure} className="*:nth-2:font-semibold print:*:py-0.5!">
            <td>{t(...WEEK_FIGURES[figure])}</td>
            {shown.map((week) => (
              <Amount
                key={week.from}
                figure={figure}
                value={week[figure]}
                href={rowsHref(figure, week)}
              />
            ))}
          </tr>
        ))}
      </Table>
    </Card>
  );
}

type Measure = keyof typeof ROAD_MEASURES;
const MEASURE_NAMES: Record<Measure, Phrase> = {
  closedS: ['I alt', 'Total'],
  longest: ['Længste', 'Longest'],
  emptyClosures: ['Uden tog', 'With no train'],
};

export function RoadTable({
  road,
  week,
}: Pick<ReviewView, 'road'> & { week: WeekView }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const [by, setBy] = useState<Measure>('closedS');
  const choices = Object.entries(MEASURE_NAMES).map(([measure, name]): [Measure, string] => [
    measure as Measure,
    t(...name),
  ]);
  return (
    <div className="break-inside-avoid">
      <Card>
        <Section
          title={t(...REVIEW_WORDS.road)}
          className="pb-0! max-sm:*:flex-col"
          aside={
            <Switcher
              label={t('Sortér efter', 'Rank by')}
              value={by}
              choices={choices}
              onChange={setBy}
              className="print:hidden"
            />
          }
        />
        <Table
          labelled
          columns={[t('De ti værste', 'The ten worst'), ...choices.map(([, name]) => name)]}
        >
          {rankRoad(road, ROAD_MEASURES[by]).map(
            ({ crossing, closedS, longest, emptyClosures }) => (
              <tr key={crossing} className="print:*:py-0.5!">
                <td>
                  <CrossingLink id={crossing} />
                </td>
                <Amount
                  figure="closedS"
                  value={closedS}
                  href={rowsHref('closedS', week, { crossing })}
                />
                <td>
                  {longest && (
                    <RowsLink
                      href={timingHref(
                        crossing,
                        longest.at,
                        new Date(Date.parse(longest.at) + longest.seconds * 1000).toISOString(),
                      )}
                    >
                      {format.duration(longest.seconds * 1000)}
                    </RowsLink>
                  )}
                </td>
                {emptyClosures === null ? (
                  <td className="text-muted">{t('Ikke målt', 'Not measured')}</td>
                ) : (
                  <Amount
                    figure="emptyClosures"
                    value={emptyClosures}
                    href={rowsHref('emptyClosures', week, { crossing })}
                  />
                )}
              </tr>
            ),
          )}
        </Table>
      </Card>
    </div>
  );
}
