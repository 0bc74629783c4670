import { Braces } from 'lucide-react';
import type { ReactNode } from 'react';
import type { EventView } from '@/domain/api/events';
import { describeEvent, EVENT_TYPE_NAMES } from '@/domain/words/events';
import { CrossingLink } from '../crossing/crossing-link';
import { useFormat } from '../data/format';
import { useMay } from '../data/site';
import { TimingLink } from '../filters/timing-link';
import { VisitorDetails } from '../gate/passage-summary';
import { closeDialog, openDialog } from '../page/action-dialog';
import { PagedTable, type PagedTableProps } from '../page/paged-list';
import { IconButton } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { useLanguage, useTranslate } from '../ui/language';

/** Beyond this, the time of arrival is shown too: the status was late, or the device's clock is off. */
const NOTABLE_LAG_MS = 5000;

export function EventList(
  props: Omit<PagedTableProps<'/events'>, 'path' | 'columns' | 'children'>,
): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const language = useLanguage();
  const withDetail = useMay('seeDetail');
  return (
    <PagedTable
      {...props}
      path="/events"
      query={{ ...props.query, language: props.query?.text ? language : undefined }}
      columns={[
        t('Tid', 'Time'),
        t('Overkørsel', 'Crossing'),
        t('Type', 'Type'),
        t('Hændelse', 'Event'),
        t('Vis', 'Show'),
      ]}
    >
      {(event) => (
        <tr key={event.id} className="break-inside-avoid">
          <td className="whitespace-nowrap sm:w-px">
            <time dateTime={event.at}>
              <span className="text-muted">{format.date(event.at)}</span> {format.time(event.at)}
            </time>
            {Math.abs(Date.parse(event.receivedAt) - Date.parse(event.at)) > NOTABLE_LAG_MS && (
              <div className="text-xs text-muted">
                {t('modtaget', 'received')} {format.moment(event.receivedAt, event.at)}
              </div>
            )}
          </td>
          <td className="sm:w-56">
            <div className="flex max-w-52">
              {event.crossing && <CrossingLink id={event.crossing} />}
            </div>
          </td>
          <td className="text-muted sm:w-px">{t(...EVENT_TYPE_NAMES[event.type])}</td>
          <td className="wrap-anywhere whitespace-pre-line max-sm:w-full">
            {describeEvent(event, t, format, withDetail)}
            {event.type === 'log' && event.action === 'gate-begun' && (
              <VisitorDetails passageId={event.passageId} />
            )}
          </td>
          <td className="sm:w-px sm:py-1!">
            <div className="flex print:hidden">
              {event.crossing && <TimingLink crossing={event.crossing} at={event.at} />}
              <IconButton
                icon={Braces}
                className="ml-auto"
                label={t('Vis rå data', 'Show the raw data')}
                onClick={() => openDialog(<RawEvent event={event} />)}
              />
            </div>
          </td>
        </tr>
      )}
    </PagedTable>
  );
}

function RawEvent({ event }: { event: EventView }): ReactNode {
  const t = useTranslate();
  return (
    <Dialog
      title={t('Rå data', 'Raw data')}
      subtitle={t(
        'Som det står i journalen. Tider i UTC.',
        'As it stands in the journal. Times in UTC.',
      )}
      onClose={closeDialog}
    >
      <samp className="text-xs wrap-anywhere whitespace-pre-wrap">
        {JSON.stringify(event, null, 2)}
      </samp>
    </Dialog>
  );
}
