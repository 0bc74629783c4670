'use client';

import { useQueryClient } from '@tanstack/react-query';
import { CalendarClock, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { AdminPage, FileButton, Heading, RemoveDialog } from '@/components/admin/parts';
import { api } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useAction } from '@/components/data/use-action';
import { openDialog } from '@/components/page/action-dialog';
import { Failure, Problem, Remarks } from '@/components/page/problem';
import { useTimetable } from '@/components/trains/timetable-notice';
import { Button } from '@/components/ui/button';
import { Figures } from '@/components/ui/figures';
import { useTranslate } from '@/components/ui/language';
import { Callout, Empty, Loading } from '@/components/ui/placeholder';
import type { TimetableView } from '@/domain/api/trains';
import { FeedTable } from './feed-table';
import { ImportProgress } from './import-progress';

const REFRESH_MS = 1000;

export default function TimetablePage(): ReactNode {
  const t = useTranslate();
  const queryClient = useQueryClient();
  const upload = useAction(
    (file: File) => api.post('/timetable', { file, name: file.name }),
    () => void queryClient.invalidateQueries(),
  );
  return (
    <AdminPage
      title={t('Køreplan', 'Timetable')}
      lead={t(
        'Viser trafikoperatøren, hvilke tog der skal underrettes.',
        'Shows the operator which trains to tell.',
      )}
      actions={
        <FileButton accept=".zip" onChoose={upload.mutate}>
          {t('Indlæs GTFS', 'Import GTFS')}
        </FileButton>
      }
    >
      <Problem error={upload.error} />
      <Standing showsImport={!upload.error} />
    </AdminPage>
  );
}

function Standing({ showsImport }: { showsImport: boolean }): ReactNode {
  const t = useTranslate();
  const { data, error } = useTimetable(REFRESH_MS);
  if (error) return <Failure error={error} />;
  if (!data) return <Loading />;
  return (
    <>
      {data.import && (showsImport || data.import.running) && <ImportProgress {...data.import} />}
      {data.timetable ? (
        <Loaded timetable={data.timetable} outlook={data.outlook} upcoming={data.upcoming} />
      ) : (
        <Empty icon={CalendarClock} title={t('Ingen køreplan', 'No timetable')}>
          {t(
            'Indlæs en GTFS-zip på højst 1 GB. Kun togene bruges.',
            'Import a GTFS zip of at most 1 GB. Only its trains are used.',
          )}
        </Empty>
      )}
      {data.upcoming.map((timetable) => (
        <Upcoming key={timetable.id} {...timetable} />
      ))}
      <Heading title={t('Realtid', 'Realtime')} />
      <FeedTable feeds={data.feeds} />
    </>
  );
}

type Label = NonNullable<TimetableView['timetable']>;

function withYear(format: ReturnType<typeof useFormat>, date: string): string {
  return `${format.dayOfDate(date)} ${date.slice(0, 4)}`;
}

function Upcoming({ id, name, firstDay, warnings }: Label): ReactNode {
  const t = useTranslate();
  const day = withYear(useFormat(), firstDay ?? '');
  const removal = (
    <RemoveDialog
      title={t('Fjern den næste køreplan', 'Remove the next timetable')}
      name={name}
      consequence={t('Den nuværende køreplan beholdes.', 'The running timetable is kept.')}
      send={() => api.delete('/timetable/:id', { id })}
    />
  );
  return (
    <>
      <Heading title={t(`Næste: ${name}`, `Next: ${name}`)}>
        <Button icon={Trash2} onClick={() => openDialog(removal)}>
          {t('Fjern næste', 'Remove next')}
        </Button>
      </Heading>
      <p>
        {t(
          `Tager over af sig selv ${day}. Indtil da gælder den nuværende.`,
          `Takes over by itself on ${day}. The running one holds until then.`,
        )}
      </p>
      {warnings.length > 0 && <Remarks remarks={warnings} />}
    </>
  );
}

type LoadedProps = { timetable: Label } & Pick<TimetableView, 'outlook' | 'upcoming'>;

function Loaded({ timetable, outlook, upcoming }: LoadedProps): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { id, name, firstDay, importedAt, trips, tripsWithoutShape, warnings } = timetable;
  const unknown = t('Ukendt', 'Unknown');
  const removal = (
    <RemoveDialog
      title={t('Fjern køreplanen', 'Remove the timetable')}
      name={name}
      consequence={
        upcoming.length > 0
          ? t(
              'Trafikoperatøren ser så ingen tog, før den næste begynder.',
              'The operator is then shown no trains until the next one begins.',
            )
          : t('Trafikoperatøren ser så ingen tog.', 'The operator is then shown no trains.')
      }
      send={() => api.delete('/timetable/:id', { id })}
    />
  );
  return (
    <>
      <Heading title={name}>
        <Button icon={Trash2} onClick={() => openDialog(removal)}>
          {t('Fjern', 'Remove')}
        </Button>
      </Heading>
      <Figures
        figures={[
          {
            name: t('Indlæst', 'Imported'),
            value: format.date(importedAt),
            note: format.time(importedAt),
          },
          {
            name: t('Gælder til og med', 'Valid through'),
            value: outlook?.lastDay ? withYear(format, outlook.lastDay) : unknown,
            note:
              firstDay && outlook?.lastDay
                ? `${t('fra', 'from')} ${withYear(format, firstDay)}`
                : undefined,
            isOff: !!outlook?.runningOut.length,
          },
          {
            name: t('Togture', 'Rail trips'),
            value: format.number(trips),
            note: t(
              `${format.number(tripsWithoutShape)} uden rutens forløb`,
              `${format.number(tripsWithoutShape)} without a shape`,
            ),
          },
          {
            name: t('Overkørsler med tog', 'Crossings with trains'),
            value: outlook ? format.number(outlook.passed) : unknown,
            note: outlook
              ? `${t('af', 'of')} ${format.number(outlook.passed + outlook.notPassed.length)}`
              : undefined,
            isOff: !outlook || outlook.notPassed.length > 0,
          },
        ]}
      />
      {!!outlook?.notPassed.length && (
        <p className="wrap-anywhere">
          <strong className="font-semibold">{t('Ingen tur passerer: ', 'No trip passes: ')}</strong>
          {outlook.notPassed.join(', ')}.{' '}
          <span className="text-muted">
            {t('Kontrollér deres position i registeret.', 'Check their positions in the register.')}
          </span>
        </p>
      )}
      {warnings.length > 0 && (
        <Callout>
          {t('Bemærkninger til filen', 'Remarks on the file')}
          <Remarks remarks={warnings} />
        </Callout>
      )}
    </>
  );
}
