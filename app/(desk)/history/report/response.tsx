/** The report's part on how faults were answered. */
import Link from 'next/link';
import type { ReactNode } from 'react';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { RecordLink } from '@/components/faults/checklist';
import { useCauseName, useDuration } from '@/components/faults/fault-table';
import { Fetched } from '@/components/page/fetched';
import { Card } from '@/components/page/page';
import { Figures } from '@/components/ui/figures';
import { useTranslate } from '@/components/ui/language';
import { Table } from '@/components/ui/table';
import type { FaultReport } from '@/domain/api/faults';
import { MEASURE_NAMES } from '@/domain/words/faults';

const MOST_LISTED = 10;

type Query = { crossing: string | null; from: string; to: string };

export function FaultResponse({ query }: { query: Query }): ReactNode {
  return (
    <Fetched path="/reports/faults" query={query}>
      {(report) => report.faults > 0 && <Response report={report} query={query} />}
    </Fetched>
  );
}

function Response({ report, query }: { report: FaultReport; query: Query }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const duration = useDuration();
  const nameOf = useCauseName();
  const { faults, majorFaults, untoldTrains, breaches, causes, repeats } = report;
  const recordsLink = (words: ReactNode, crossing = query.crossing): ReactNode => (
    <Link
      href={withQuery('/history/faults', { ...query, crossing })}
      prefetch={false}
      className="link"
    >
      {words}
    </Link>
  );
  const times = report.measures.map(({ measure, medianS, targetS, breaches: over }) => ({
    name: t(...MEASURE_NAMES[measure]),
    value: duration(medianS),
    note:
      targetS === null
        ? t('intet mål er sat', 'no target is set')
        : `${over} ${t('over målet på', 'over the target of')} ${duration(targetS).replaceAll(' ', '\u00a0')}`,
    isOff: over > 0,
  }));
  const trains = {
    name: t('Tog ikke underrettet', 'Trains not told'),
    value: String(untoldTrains),
    isOff: untoldTrains > 0,
  };
  return (
    <section aria-labelledby="response" className="grid grid-cols-1 gap-3">
      <div className="break-after-avoid">
        <h2 id="response" className="text-lg font-semibold">
          {t('Fejlretning', 'Fault response')}
        </h2>
        <p className="text-muted">
          {recordsLink(
            t(`Fejlsager åbnet i perioden: ${faults}`, `Records opened in the period: ${faults}`),
          )}
          .{' '}
          {t(
            `Tiderne er medianer for dem med stor fejl (${majorFaults}), regnet fra alarmen.`,
            `The times are medians of those with a major fault (${majorFaults}), counted from the alarm.`,
          )}
        </p>
      </div>
      <Figures figures={[...times, trains]} />
      {breaches.length > 0 && (
        <Card>
          <Table
            columns={[
              t('Overskredet mål', 'Target breached'),
              t('Overkørsel', 'Crossing'),
              t('Fejlen opstod', 'The fault began'),
              t('Tog så længe', 'It took'),
            ]}
          >
            {breaches.map(({ faultId, crossing, since, measure, tookS, reached }) => (
              <tr key={faultId + measure}>
                <td>
                  <RecordLink id={faultId}>{t(...MEASURE_NAMES[measure])}</RecordLink>
                </td>
                <td>
                  <CrossingLink id={crossing} />
                </td>
                <td>
                  {format.day(since)} {format.time(since)}
                </td>
                <td>
                  {!reached && t('ikke sket efter ', 'not done after ')}
                  {duration(tookS)}
                </td>
              </tr>
            ))}
          </Table>
        </Card>
      )}
      <div className="grid break-inside-avoid grid-cols-1 items-start gap-3 sm:grid-cols-2">
        {causes && (
          <Card>
            <Table
              labelled
              columns={[t('Hyppigste årsager', 'Commonest causes'), t('Fejlsager', 'Records')]}
            >
              {causes.map(({ causeCode, faults: count }) => (
                <tr key={causeCode}>
                  <td>{nameOf(causeCode)}</td>
                  <td>{count}</td>
                </tr>
              ))}
            </Table>
          </Card>
        )}
        {repeats.length > 0 && (
          <Card>
            <Table
              labelled
              columns={[
                t('Fejler igen', 'Fails again'),
                t('Fejlsager', 'Records'),
                t('Kom igen', 'Returns'),
              ]}
            >
              {repeats.slice(0, MOST_LISTED).map(({ crossing, faults: count, returns }) => (
                <tr key={crossing}>
                  <td>
                    <CrossingLink id={crossing} />
                  </td>
                  <td>{recordsLink(count, crossing)}</td>
                  <td>{returns}</td>
                </tr>
              ))}
            </Table>
          </Card>
        )}
      </div>
    </section>
  );
}
