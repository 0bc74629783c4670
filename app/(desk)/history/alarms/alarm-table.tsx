import { BellOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { PriorityMark } from '@/components/alarms/priority-mark';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { useFormat } from '@/components/data/format';
import { TimingLink } from '@/components/filters/timing-link';
import { PagedTable } from '@/components/page/paged-list';
import { useTranslate } from '@/components/ui/language';
import type { PastAlarmView } from '@/domain/api/history';
import type { Given } from '@/domain/api/routes';
import { ALARM_NAMES } from '@/domain/events/alarm-names';

export function AlarmTable({
  query,
  empty,
}: {
  query: Given<'GET', '/alarm-history'>;
  empty: string;
}): ReactNode {
  const t = useTranslate();
  return (
    <PagedTable
      path="/alarm-history"
      query={query}
      emptyIcon={BellOff}
      empty={empty}
      columns={[
        t('Udløst', 'Raised'),
        t('Alarm', 'Alarm'),
        t('Varighed', 'Duration'),
        t('Kvittering og årsag', 'Acknowledgement and cause'),
        t('Vis', 'Show'),
      ]}
    >
      {(alarm) => <AlarmHistoryRow key={alarm.id} alarm={alarm} />}
    </PagedTable>
  );
}

function AlarmHistoryRow({ alarm }: { alarm: PastAlarmView }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const {
    crossing,
    kind,
    priority,
    count,
    raisedAt,
    durationMs,
    toAcknowledgeMs,
    acknowledgements,
    repair,
  } = alarm;
  return (
    <tr className="break-inside-avoid">
      <td className="whitespace-nowrap">
        <time dateTime={raisedAt} className="block">
          <span className="text-muted">{format.date(raisedAt)}</span> {format.time(raisedAt)}
        </time>
        <div className="flex max-w-52">{crossing && <CrossingLink id={crossing} />}</div>
      </td>
      <td>
        <div className="flex flex-wrap items-center gap-x-2 font-medium">
          <PriorityMark priority={priority} dim={durationMs !== null} />
          {t(...ALARM_NAMES[kind])}
          <span className="font-normal text-muted">
            {count > 1 && `×${count}`} {alarm.chattering && t('flakker', 'chattering')}
          </span>
        </div>
      </td>
      <td className="whitespace-nowrap">
        {durationMs === null ? t('Står endnu', 'Still active') : format.duration(durationMs)}
        <Occurrences alarm={alarm} />
      </td>
      <td className="wrap-anywhere max-sm:w-full">
        {acknowledgements.length === 0 && (
          <p className="text-muted">{t('Ikke kvitteret', 'Not acknowledged')}</p>
        )}
        {acknowledgements.map(({ user, comment }, index) => (
          <p key={index}>
            <span className="text-muted">
              {user}{' '}
              {index === 0 &&
                toAcknowledgeMs !== null &&
                `${t('efter', 'after')} ${format.duration(toAcknowledgeMs)}`}
            </span>{' '}
            {comment}
          </p>
        ))}
        {repair && (
          <p>
            <span className="text-muted">{t('Årsag', 'Cause')}:</span> {repair.cause}
            {repair.repair && (
              <>
                {' '}
                <span className="text-muted">{t('Udbedring', 'Repair')}:</span> {repair.repair}
              </>
            )}
          </p>
        )}
      </td>
      <td className="sm:w-px sm:py-1!">
        <div className="flex print:hidden">
          {crossing && <TimingLink crossing={crossing} at={raisedAt} />}
        </div>
      </td>
    </tr>
  );
}

const SHOWN_OCCURRENCES = 5;

/** What one duration does not say: when a repeated alarm stood, and when a silence began. */
function Occurrences({
  alarm: { count, raises, raisedAt, occurrences },
}: {
  alarm: PastAlarmView;
}): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const shown = occurrences
    .filter((each) => count > 1 || each.unheardSince)
    .slice(-SHOWN_OCCURRENCES);
  return (
    <div className="text-xs text-muted">
      {raises < count && (
        <p>
          {t(
            `${raises} af ${count} udløst i perioden`,
            `${raises} of ${count} raised in the period`,
          )}
        </p>
      )}
      {count > 1 && raises > shown.length && <p>…</p>}
      {shown.map(({ unheardSince, clearedAt, ...each }, index) => {
        const from = unheardSince ?? each.raisedAt;
        return (
          <p key={index}>
            {unheardSince && t('uden kontakt fra ', 'no contact from ')}
            {format.moment(from, raisedAt)}
            {clearedAt &&
              ` ${t('i', 'for')} ${format.duration(Date.parse(clearedAt) - Date.parse(from))}`}
          </p>
        );
      })}
    </div>
  );
}
