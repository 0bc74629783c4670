'use client';

import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { AdminPage } from '@/components/admin/parts';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useMinute } from '@/components/data/server-clock';
import { useSite } from '@/components/data/site';
import { useUrlState } from '@/components/data/use-url-state';
import { RecordLink } from '@/components/faults/checklist';
import { useCauseName } from '@/components/faults/fault-table';
import { PrintButton } from '@/components/filters/export-links';
import { PlanSummary } from '@/components/log/plan-summary';
import { Fetched } from '@/components/page/fetched';
import { Card } from '@/components/page/page';
import { IconButton } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import { Section } from '@/components/ui/section';
import type { ReviewView, WeekView } from '@/domain/api/review';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { addDays, dayOf } from '@/domain/planning/days';
import { MEASURE_NAMES } from '@/domain/words/faults';
import { describeWeek, describeWorse, REVIEW_WORDS, WEEK_FIGURES } from '@/domain/words/review';
import { Columns } from '../charts';
import { RoadTable, rowsHref, RowsLink, WeekTable } from './figures';

const MOST_LISTED = 20;

export default function ReviewPage(): ReactNode {
  const t = useTranslate();
  const [url] = useUrlState();
  return (
    <AdminPage
      needs="review"
      title={t(...REVIEW_WORDS.title)}
      lead={t(
        'Syv døgn holdt op mod de fire uger før. Klik på et tal for at se, hvad det dækker.',
        'Seven days against the four weeks before. Click a figure to see its rows.',
      )}
      actions={<PrintButton />}
    >
      <Fetched path="/reports/week" query={{ day: url.get('day') }}>
        {(review) => review.weeks[0] && <Review review={review} week={review.weeks[0]} />}
      </Fetched>
    </AdminPage>
  );
}

function Review({ review, week }: { review: ReviewView; week: WeekView }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const [, changeUrl] = useUrlState();
  const causeName = useCauseName();
  const today = dayOf(useMinute(), format.timeZone);
  const { day, weeks, worse, breaches, causes, untold, nuisances, overdue, overdueCount } = review;
  const step = (days: number) => () =>
    changeUrl({ day: addDays(day, days) < today ? addDays(day, days) : null });
  const lasting = (seconds: number): string => format.duration(seconds * 1000);
  return (
    <>
      <div className="flex items-center gap-1">
        <h2 className="mr-2 text-xl font-semibold">
          {describeWeek(day, format)} {day.slice(0, 4)}
          {useSite().demo && t(' – simulerede data', ' – simulated data')}
        </h2>
        <IconButton
          icon={ChevronLeft}
          label={t('Ugen før', 'The week before')}
          className="print:hidden"
          onClick={step(-7)}
        />
        <IconButton
          icon={ChevronRight}
          label={t('Ugen efter', 'The week after')}
          className="print:hidden"
          disabled={day >= today}
          onClick={step(7)}
        />
      </div>
      <Card>
        <Part
          title={
            weeks[1]?.isWhole
              ? t(...REVIEW_WORDS.worse)
              : t(
                  'Ugens værste, uden en hel uge at holde op mod',
                  'The week’s worst, with no whole week to compare',
                )
          }
          rows={worse.map((each) => [
            each.crossing,
            <RowsLink
              key={each.figure}
              href={rowsHref(each.figure, week, { crossing: each.crossing })}
            >
              {describeWorse(each, t, format)}
            </RowsLink>,
          ])}
        />
      </Card>
      <WeekTable weeks={weeks} />
      <Card>
        <Part
          title={t(...WEEK_FIGURES.untoldTrains)}
          rows={untold.map(({ faultId, crossing, train, dueAt, account }) => [
            crossing,
            <RecordLink key={faultId} id={faultId}>
              {t('Tog', 'Train')} {train}, {format.day(dueAt)} {format.time(dueAt)}:{' '}
              {account ?? t('ikke redegjort for', 'not accounted for')}
            </RecordLink>,
          ])}
        />
        <Part
          title={t(...WEEK_FIGURES.breaches)}
          total={week.breaches}
          rows={breaches.map(({ faultId, crossing, since, measure, tookS, targetS }) => [
            crossing,
            <RecordLink key={faultId} id={faultId}>
              {format.day(since)} · {t(...MEASURE_NAMES[measure])}: {lasting(tookS)},{' '}
              {t('målet er', 'the target is')} {lasting(targetS)}
            </RecordLink>,
          ])}
        />
        {causes && causes.length > 0 && (
          <Section title={t('Fejlenes årsager', 'The faults’ causes')}>
            <RowsLink href={rowsHref('faults', week)}>
              {causes
                .map(({ causeCode, faults }) => `${causeName(causeCode)}: ${faults}`)
                .join(' · ')}
            </RowsLink>
          </Section>
        )}
        <Part
          title={t(...REVIEW_WORDS.nuisances)}
          rows={nuisances.map(({ crossing, kind, raises }) => [
            crossing,
            <RowsLink key={kind} href={rowsHref('alarms', week, { crossing, kind })}>
              {t(...ALARM_NAMES[kind])}: {raises} {t('gange', 'times')}
            </RowsLink>,
          ])}
        />
        <Part
          title={`${t(...REVIEW_WORDS.overdue)}, ${t('i dag', 'today')}`}
          total={overdueCount}
          rows={overdue.map(({ crossing, kind, dueOn }) => [
            crossing,
            <RowsLink key={kind} href={withQuery('/maintenance/inspections', { crossing })}>
              {kind}, {t('frist', 'due')} {format.dayOfDate(dueOn)} {dueOn.slice(0, 4)}
            </RowsLink>,
          ])}
        />
        <Section title={t(...REVIEW_WORDS.work)} className="break-inside-avoid">
          {review.work.map((plan) => (
            <PlanSummary key={plan.id} plan={plan} />
          ))}
          {review.work.length === 0 && <p className="text-muted">{t(...REVIEW_WORDS.none)}</p>}
        </Section>
      </Card>
      <RoadTable road={review.road} week={week} />
      <Columns
        title={t(
          'Lukket for vejen efter time på døgnet, minutter i alt',
          'Closed to the road by hour of the day, minutes in all',
        )}
        series={[t('Minutter', 'Minutes')]}
        rows={review.closedSByHour.map((seconds, hour) => ({
          name: String(hour).padStart(2, '0'),
          values: [Math.round(seconds / 60)],
        }))}
      />
    </>
  );
}

interface PartProps {
  title: string;
  rows: [crossing: string | null, what: ReactNode][];
  /** If there are more than the rows. */
  total?: number;
}

function Part({ title, rows, total = rows.length }: PartProps): ReactNode {
  const t = useTranslate();
  const shown = rows.slice(0, MOST_LISTED);
  const more = total - shown.length;
  return (
    <Section title={title} className="break-inside-avoid print:py-2">
      <ul className="grid gap-1 empty:hidden print:gap-0">
        {shown.map(([crossing, what], index) => (
          <li key={index} className="grid gap-x-4 sm:grid-cols-[11rem_minmax(0,1fr)]">
            <span>{crossing ? <CrossingLink id={crossing} /> : 'Ledvogter'}</span>
            <span className="wrap-anywhere">{what}</span>
          </li>
        ))}
      </ul>
      {total === 0 && <p className="text-muted">{t(...REVIEW_WORDS.none)}</p>}
      {more > 0 && <p className="text-muted">{t(`og ${more} til`, `and ${more} more`)}</p>}
    </Section>
  );
}
