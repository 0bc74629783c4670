import type { ReactNode } from 'react';
import { useFormat } from '@/components/data/format';
import { usePart } from '@/components/data/site';
import { changeUrl } from '@/components/data/use-url-state';
import { useUrlTime } from '@/components/filters/filters';
import { type Period, TimeField } from '@/components/filters/period-filter';
import { Fetched } from '@/components/page/fetched';
import { Card } from '@/components/page/page';
import { type Phrase, useTranslate } from '@/components/ui/language';
import { Section } from '@/components/ui/section';
import type { ClosureStatistics } from '@/domain/api/maintenance';
import { toIso } from '@/domain/basics/time';
import { classOfIncrease } from '@/domain/design/distances';
import { Columns } from '../charts';

const MAX_BINS = 24;

const CLASS_NAMES: Record<ReturnType<typeof classOfIncrease>, Phrase> = {
  acceptable: [
    'Forøgelse under 10 s: acceptabel (§1.3)',
    'An increase under 10 s: acceptable (§1.3)',
  ],
  'to-assess': [
    'Forøgelse på 10–19 s: skal vurderes (§1.3)',
    'An increase of 10–19 s: to be assessed (§1.3)',
  ],
  significant: [
    'Forøgelse over 20 s: signifikant (§1.3)',
    'An increase over 20 s: significant (§1.3)',
  ],
};

const INCREASE: Phrase = ['Forøgelse', 'An increase'];

interface ComparisonProps {
  id: string;
  period: Period;
  present: ClosureStatistics;
}

/** Against the period just before, unless another is given. */
export function ClosureComparison({ id, period, present }: ComparisonProps): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const hasClasses = usePart('data-sheet');
  const start = Date.parse(period.from);
  const end = Date.parse(period.to);
  const other = {
    from: useUrlTime('thenFrom', 'start') ?? toIso(2 * start - end),
    to: useUrlTime('thenTo', 'end') ?? toIso(start - 1),
  };
  const series = [t('Perioden', 'This period'), t('Sammenligning', 'Comparison')];

  return (
    <Fetched path="/crossings/:id/statistics" query={{ id, ...other }}>
      {(past) => {
        const increaseS =
          present.meanS !== null && past.meanS !== null ? present.meanS - past.meanS : null;
        return (
          <>
            <div className="grid grid-cols-1 gap-5 lg:grid-cols-2">
              <Columns
                title={t(
                  'Spærretid: procent af lukningerne',
                  'Closure time: per cent of the closures',
                )}
                series={series}
                rows={distribution([present, past])}
              />
              <Columns
                title={t(
                  'Spærretid: middel i sekunder, time for time',
                  'Closure time: mean in seconds, by hour',
                )}
                series={series}
                rows={present.byHour.map(({ hour, meanS }) => ({
                  name: String(hour).padStart(2, '0'),
                  values: [meanS, past.byHour[hour]?.meanS ?? null],
                }))}
              />
            </div>
            <Card>
              <Section
                className="break-inside-avoid"
                title={t('Spærretid mod en anden periode', 'Closure time against another period')}
              >
                <div className="grid grid-cols-2 items-end gap-3 lg:grid-cols-[13rem_13rem_1fr]">
                  <TimeField
                    key={other.from}
                    label={t('Sammenlign fra', 'Compare from')}
                    value={other.from}
                    edge="start"
                    onChange={(thenFrom) => changeUrl({ thenFrom })}
                  />
                  <TimeField
                    key={other.to}
                    label={t('Sammenlign til', 'Compare to')}
                    value={other.to}
                    edge="end"
                    onChange={(thenTo) => changeUrl({ thenTo })}
                  />
                  <p className="max-lg:col-span-2 lg:pl-3">
                    {increaseS === null ? (
                      t('Ikke målt i begge perioder', 'Not measured in both periods')
                    ) : (
                      <>
                        <strong className="block text-base font-semibold">
                          {format.seconds((past.meanS ?? 0) * 1000)} →{' '}
                          {format.seconds((present.meanS ?? 0) * 1000)}
                        </strong>
                        {increaseS > 0
                          ? t(...(hasClasses ? CLASS_NAMES[classOfIncrease(increaseS)] : INCREASE))
                          : t('Ingen forøgelse', 'No increase')}
                      </>
                    )}
                  </p>
                </div>
              </Section>
            </Card>
          </>
        );
      }}
    </Fetched>
  );
}

/** The bins span all but the longest 2 %, so that one stuck closure does not flatten the rest. */
function distribution(periods: ClosureStatistics[]): { name: string; values: number[] }[] {
  const all = periods.flatMap(({ histogram }) => histogram).sort((a, b) => a.seconds - b.seconds);
  let left = 0.98 * periods.reduce((total, { measured }) => total + measured, 0);
  const lowS = all[0]?.seconds ?? 0;
  const highS = all.find(({ closures }) => (left -= closures) <= 0)?.seconds ?? 0;
  const widthS = Math.max(1, Math.ceil((highS - lowS + 1) / MAX_BINS));
  const last = Math.floor((highS - lowS) / widthS) + 1;
  return Array.from({ length: last + 1 }, (_, bin) => ({
    name: `${bin === last ? '≥' : ''}${lowS + bin * widthS} s`,
    values: periods.map(({ histogram, measured }) => {
      const own = histogram.filter(
        ({ seconds }) => Math.min(last, Math.floor((seconds - lowS) / widthS)) === bin,
      );
      return (100 * own.reduce((total, { closures }) => total + closures, 0)) / (measured || 1);
    }),
  }));
}
