'use client';

import Link from 'next/link';
import type { ReactNode } from 'react';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { Filters } from '@/components/filters/filters';
import { PeriodFilter, usePeriod } from '@/components/filters/period-filter';
import { Fetched } from '@/components/page/fetched';
import { Card, Page } from '@/components/page/page';
import { type Figure, Figures } from '@/components/ui/figures';
import { useTranslate } from '@/components/ui/language';
import { Table } from '@/components/ui/table';
import { DAY_MS, MAX_DAYS } from '@/domain/basics/time';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { Columns } from '../charts';

export default function AlarmFiguresPage(): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const period = usePeriod(30 * DAY_MS);
  const against = (name: string, value: string, target: string, isOff: boolean): Figure => ({
    ...{ name, value, isOff },
    note: `${isOff ? t('for højt', 'too high') : t('i orden', 'within target')}, ${t('målet er', 'the target is')} ${target}`,
  });

  return (
    <Page
      title={t('Alarmtal', 'Alarm figures')}
      lead={t(
        'Belastningen på trafikoperatøren mod de gængse mål (ISA-18.2).',
        'The load on the operator against the usual targets (ISA-18.2).',
      )}
    >
      <Filters period={period}>
        <PeriodFilter shown={period} maxDays={MAX_DAYS.statistics} />
      </Filters>
      <Fetched path="/alarm-figures" query={{ ...period }}>
        {({ perTenMinutes, floodShare, chattering, standing, byDay, mostFrequent }) => (
          <>
            <Figures
              figures={[
                against(
                  t('Alarmer pr. 10 minutter', 'Alarms per 10 minutes'),
                  format.number(perTenMinutes, 2),
                  t('omkring 1', 'about 1'),
                  perTenMinutes >= 1.5,
                ),
                against(
                  t('Tid i alarmbyge', 'Time in flood'),
                  `${format.number(100 * floodShare, 2)} %`,
                  t('under 1 %', 'under 1 %'),
                  floodShare >= 0.01,
                ),
                against(
                  t('Flakkende alarmer', 'Chattering alarms'),
                  format.number(chattering),
                  '0',
                  chattering > 0,
                ),
                against(
                  t('Har nu stået over et døgn', 'Now standing for over a day'),
                  format.number(standing),
                  t('under 5', 'under 5'),
                  standing >= 5,
                ),
              ]}
            />
            <Columns
              title={t('Alarmer pr. døgn', 'Alarms per day')}
              series={[t('Alarmer', 'Alarms')]}
              rows={byDay.map(({ day, alarms }) => ({
                name: format.dayOfDate(day),
                values: [alarms],
              }))}
            />
            <Card>
              <Table
                columns={[
                  t('De ti hyppigste', 'The ten most frequent'),
                  t('Overkørsel', 'Crossing'),
                  t('Gange udløst', 'Times raised'),
                ]}
              >
                {mostFrequent.map(({ crossing, kind, raises }) => (
                  <tr key={`${crossing} ${kind}`}>
                    <td>
                      <Link
                        href={withQuery('/history/alarms', { crossing, kind, ...period })}
                        prefetch={false}
                        className="link"
                      >
                        {t(...ALARM_NAMES[kind])}
                      </Link>
                    </td>
                    <td>{crossing ? <CrossingLink id={crossing} /> : 'Ledvogter'}</td>
                    <td className="w-2/5 max-sm:w-full">
                      <div className="flex items-center gap-2">
                        <span
                          className="h-2.5 rounded-xs bg-muted"
                          style={{ width: `${(80 * raises) / (mostFrequent[0]?.raises ?? 1)}%` }}
                        />
                        {format.number(raises)}
                      </div>
                    </td>
                  </tr>
                ))}
              </Table>
            </Card>
          </>
        )}
      </Fetched>
    </Page>
  );
}
