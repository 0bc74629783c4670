'use client';

import { Wrench } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { api, withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useCrossing, useCrossingTitle } from '@/components/data/live-store';
import { usePart, useRules } from '@/components/data/site';
import { ExportLinks, PrintButton } from '@/components/filters/export-links';
import { ChooseCrossing, CrossingFilter, Filters, useFilters } from '@/components/filters/filters';
import { type Period, PeriodFilter, usePeriod } from '@/components/filters/period-filter';
import { ActionDialog, openDialog } from '@/components/page/action-dialog';
import { Fetched } from '@/components/page/fetched';
import { Card, Page } from '@/components/page/page';
import { Button } from '@/components/ui/button';
import { Checkbox, RequiredText } from '@/components/ui/field';
import { Figures } from '@/components/ui/figures';
import { useTranslate } from '@/components/ui/language';
import { Table } from '@/components/ui/table';
import type { CrossingView } from '@/domain/api/crossings';
import { DAY_MS, MAX_DAYS } from '@/domain/basics/time';
import { titleOf } from '@/domain/crossing/crossing';
import { type Check, CHECKS, VERDICTS } from '@/domain/inspection/checks';
import { BASELINE_CLOSURES, isSlowing } from '@/domain/inspection/drift';
import { motoristTimeS, securingLimitS } from '@/domain/rulebook/limits';
import { CHECK_NAMES, VERDICT_NAMES } from '@/domain/words/maintenance';
import { AlarmTable } from '../../history/alarms/alarm-table';
import { LoweringChart } from '../charts';
import { CrossingNeeds } from '../crossing-needs';
import { ClosureComparison } from './closure-comparison';
import { DataSheet } from './data-sheet';

export default function CrossingPage(): ReactNode {
  const t = useTranslate();
  const crossing = useCrossing(useFilters().crossing);
  const period = usePeriod(3 * DAY_MS);
  return (
    <Page
      title={crossing ? titleOf(crossing) : t('Overkørsel', 'Crossing')}
      lead={t(
        'Bliver det værre? Målte tider mod regler og beregning.',
        'Is it getting worse? Measured times against the rules and the design.',
      )}
      actions={
        crossing && (
          <>
            <ExportLinks table="closures" query={{ crossing: crossing.id, ...period }} />
            <PrintButton />
            <Button icon={Wrench} onClick={() => openDialog(<ServicedDialog id={crossing.id} />)}>
              {t('Eftersyn udført', 'Record a visit')}
            </Button>
          </>
        )
      }
    >
      <Filters period={period}>
        <CrossingFilter required />
        <PeriodFilter shown={period} maxDays={MAX_DAYS.statistics} />
      </Filters>
      {crossing?.extra && (
        <p className="text-muted">
          {Object.entries(crossing.extra)
            .map(([name, value]) => `${name}: ${value}`)
            .join(' · ')}
        </p>
      )}
      {crossing && <CrossingNeeds id={crossing.id} />}
      {crossing && (
        <AlarmTable
          query={{ crossing: crossing.id, limit: 5 }}
          empty={t('Overkørslen har ikke haft alarmer', 'The crossing has had no alarms')}
        />
      )}
      {crossing ? (
        <Measurements key={crossing.id} crossing={crossing} period={period} />
      ) : (
        <ChooseCrossing />
      )}
    </Page>
  );
}

function Measurements({ crossing, period }: { crossing: CrossingView; period: Period }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { limits } = useRules();
  const hasDataSheet = usePart('data-sheet');
  const limitS = securingLimitS(crossing, limits);
  const limitsS: Partial<Record<Check, number | null>> = {
    securing: limitS,
    warning: limits.warningS,
    'motorist-time': motoristTimeS(crossing, limits),
  };
  const seconds = (value: number | null): string =>
    value === null ? t('Ikke målt', 'Not measured') : format.seconds(value * 1000);
  return (
    <Fetched path="/crossings/:id/statistics" query={{ id: crossing.id, ...period }}>
      {({ drift, ...statistics }) => {
        const hasBaseline = drift.closures >= BASELINE_CLOSURES;
        const changeMs = 100 * Math.round((drift.recentMs - drift.baselineMs) / 100);
        return (
          <>
            <Figures
              figures={[
                {
                  name: t('Lukninger', 'Closures'),
                  value: format.number(statistics.closures),
                  note: t(
                    `${statistics.measured} set fra ende til anden`,
                    `${statistics.measured} seen from end to end`,
                  ),
                },
                {
                  name: t('Spærretid, median', 'Closure time, median'),
                  value: seconds(statistics.medianS),
                  note:
                    statistics.meanS === null
                      ? undefined
                      : `${t('middel', 'mean')} ${seconds(statistics.meanS)}`,
                },
                {
                  name: t('Sikringstid, median', 'Time to secure, median'),
                  value: seconds(statistics.medianSecuringS),
                  note: `${t('grænse', 'limit')} ${seconds(limitS)}`,
                  isOff: (statistics.medianSecuringS ?? 0) > limitS,
                },
                {
                  name: t('Bommene mod udgangspunktet', 'Barriers against the baseline'),
                  value: hasBaseline
                    ? `${changeMs < 0 ? '−' : '+'}${format.seconds(Math.abs(changeMs))}`
                    : '–',
                  note: !hasBaseline
                    ? t(
                        `lærer: ${drift.closures} af ${BASELINE_CLOSURES} lukninger`,
                        `learning: ${drift.closures} of ${BASELINE_CLOSURES} closures`,
                      )
                    : isSlowing(drift)
                      ? t('bliver langsommere', 'getting slower')
                      : t('stabile', 'steady'),
                  isOff: isSlowing(drift),
                },
              ]}
            />
            <LoweringChart
              points={statistics.lowering}
              limitS={limitS}
              baselineS={hasBaseline ? drift.baselineMs / 1000 : null}
            />
            <ClosureComparison id={crossing.id} period={period} present={statistics} />
            <Card>
              <Table
                labelled
                columns={[
                  t('Regel', 'Rule'),
                  ...VERDICTS.map((verdict) => t(...VERDICT_NAMES[verdict])),
                ]}
              >
                {CHECKS.filter((check) => hasDataSheet || check !== 'arrow-mark').map((check) => (
                  <tr key={check}>
                    <td>
                      {t(...CHECK_NAMES[check])}{' '}
                      {limitsS[check] && (
                        <span className="whitespace-nowrap text-muted">
                          ({t('nu', 'now')} {limitsS[check]} s)
                        </span>
                      )}
                    </td>
                    {VERDICTS.map((verdict) => {
                      const count = statistics.verdicts[check][verdict];
                      const href = withQuery('/maintenance/findings', {
                        crossing: crossing.id,
                        kind: check,
                        ...period,
                      });
                      return (
                        <td key={verdict} className={count === 0 ? 'text-muted' : undefined}>
                          {verdict === 'fail' && count > 0 ? (
                            <Link href={href} className="font-semibold link">
                              {count}
                            </Link>
                          ) : (
                            format.number(count)
                          )}
                        </td>
                      );
                    })}
                  </tr>
                ))}
              </Table>
            </Card>
            {hasDataSheet && <DataSheet crossing={crossing} measured={statistics} />}
          </>
        );
      }}
    </Fetched>
  );
}

function ServicedDialog({ id }: { id: string }): ReactNode {
  const t = useTranslate();
  return (
    <ActionDialog
      title={t('Eftersyn udført', 'Record a visit')}
      subtitle={useCrossingTitle(id)}
      submitLabel={t('Gem', 'Save')}
      send={({ comment = '', faultsMended, newBaseline }) =>
        api.post('/crossings/:id/serviced', {
          id,
          comment,
          faultsMended: !!faultsMended,
          newBaseline: !!newBaseline,
        })
      }
    >
      <RequiredText name="comment" label={t('Hvad er gjort', 'What was done')} autoFocus />
      <p className="text-muted">
        {t(
          'Et almindeligt eftersyn bliver kun noteret. Sæt kryds, hvis der er gjort mere.',
          'A routine visit is only noted. Tick a box if more was done.',
        )}
      </p>
      <Checkbox
        name="faultsMended"
        label={t(
          'Fejlene er udbedret, så afvigelser og alarmer indtil nu ikke længere kræver tilsyn',
          'The faults are repaired, so the findings and alarms so far need no more attention',
        )}
      />
      <Checkbox
        name="newBaseline"
        label={t(
          'Bomdrevet er skiftet eller justeret, så bommene skal have et nyt udgangspunkt',
          'The drive is changed or adjusted, so the barriers need a new baseline',
        )}
      />
    </ActionDialog>
  );
}
