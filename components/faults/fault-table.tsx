import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FaultView } from '@/domain/api/fault-record';
import type { Given } from '@/domain/api/routes';
import { SECOND_MS } from '@/domain/basics/time';
import { causeName } from '@/domain/rulebook/fault-causes';
import { faultTitle, stageName } from '@/domain/words/faults';
import { CrossingLink } from '../crossing/crossing-link';
import { useFormat } from '../data/format';
import { useMay, useRules } from '../data/site';
import { PagedTable } from '../page/paged-list';
import { useLanguage, useTranslate } from '../ui/language';
import { RecordLink } from './checklist';

export function useCauseName(): (code: string | null) => string {
  const t = useTranslate();
  const language = useLanguage();
  const { faultCauses } = useRules();
  return (code) =>
    code ? causeName(code, faultCauses, language) : t('Årsag mangler', 'No cause yet');
}

export function useDuration(): (seconds: number | null) => string {
  const format = useFormat();
  return (seconds) => (seconds === null ? '–' : format.duration(seconds * SECOND_MS));
}

export function FaultTable({
  query,
  empty,
}: {
  query: Given<'GET', '/faults'>;
  empty: string;
}): ReactNode {
  const t = useTranslate();
  const columns = [
    t('Åbnet', 'Opened'),
    t('Fejl', 'Fault'),
    t('Status', 'Stage'),
    t('I drift efter', 'Restored after'),
  ];
  return (
    <PagedTable
      path="/faults"
      query={query}
      emptyIcon={CircleCheck}
      empty={empty}
      columns={columns}
    >
      {(fault) => <FaultRow key={fault.id} fault={fault} />}
    </PagedTable>
  );
}

function FaultRow({ fault }: { fault: FaultView }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const duration = useDuration();
  const nameOf = useCauseName();
  const withDetail = useMay('seeDetail');
  const { openedAt, untoldTrains, returns } = fault;
  const remarks = [
    fault.acceptedBy,
    returns > 0 && `${t('Kom igen', 'Returned')} ×${returns}`,
    untoldTrains.length > 0 &&
      `${t('Tog ikke underrettet', 'Trains not told')}: ${untoldTrains.length}`,
  ];
  return (
    <tr className="break-inside-avoid">
      <td className="whitespace-nowrap max-sm:w-full">
        <time dateTime={openedAt} className="block">
          <span className="text-muted">{format.date(openedAt)}</span> {format.time(openedAt)}
        </time>
        <CrossingLink id={fault.crossing} />
      </td>
      <td className="wrap-anywhere max-sm:w-full">
        <RecordLink id={fault.id}>{faultTitle(fault, t)}</RecordLink>
        {withDetail && (
          <p className="text-muted">
            {[nameOf(fault.causeCode), fault.remedy].filter(Boolean).join(': ')}
          </p>
        )}
      </td>
      <td>
        {t(...stageName(fault))}
        <p className="text-muted">{remarks.filter(Boolean).join(' · ')}</p>
      </td>
      <td className="whitespace-nowrap max-sm:ml-auto">{duration(fault.toRestoreS)}</td>
    </tr>
  );
}
