import { useQuery } from '@tanstack/react-query';
import { CalendarOff, Pencil, Plus, Trash2 } from 'lucide-react';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { Heading, NameField, RemoveDialog, RowActions } from '@/components/admin/parts';
import { api } from '@/components/data/api';
import { useLive } from '@/components/data/live-store';
import { serverNow } from '@/components/data/server-clock';
import { useSite } from '@/components/data/site';
import { toWallTime } from '@/components/data/wall-time';
import { ActionDialog, openDialog } from '@/components/page/action-dialog';
import { PagedTable } from '@/components/page/paged-list';
import { Button, IconButton } from '@/components/ui/button';
import { Checkbox, RequiredText, TextField } from '@/components/ui/field';
import { FieldGroup } from '@/components/ui/form';
import { useLanguage, useTranslate } from '@/components/ui/language';
import type { RosterView } from '@/domain/api/rosters';
import { toIso } from '@/domain/basics/time';
import { FAULT_NAMES } from '@/domain/events/alarm-names';
import { FAULT_KINDS } from '@/domain/events/faults';
import { DEFAULT_ANSWER_S, DEFAULT_ARRIVE_S } from '@/domain/supervision/rules/call-out';

const WEEKDAYS = [1, 2, 3, 4, 5, 6, 7];
const USUAL_HOURS = { days: [1, 2, 3, 4, 5], from: '07:00', to: '15:00' };

export function Rosters(): ReactNode {
  const t = useTranslate();
  const removal = (name: string): ReactNode => (
    <RemoveDialog
      title={t('Fjern vagtplanen', 'Remove the roster')}
      name={name}
      consequence={t(
        'Den kalder ikke flere, heller ikke til åbne fejl.',
        'It calls nobody more, not even to open faults.',
      )}
      send={() => api.delete('/rosters/:id', { id: name })}
    />
  );
  return (
    <>
      <Heading title={t('Vagtplaner', 'Rosters')}>
        <Button icon={Plus} onClick={() => openDialog(<RosterDialog />)}>
          {t('Ny vagtplan', 'New roster')}
        </Button>
      </Heading>
      <PagedTable
        path="/rosters"
        emptyIcon={CalendarOff}
        empty={t('Ingen kaldes, til der svares', 'Nobody is called until they answer')}
        columns={[
          t('Vagtplan', 'Roster'),
          t('På skift', 'In turn'),
          t('Dækker', 'Covers'),
          t('Ret', 'Edit'),
        ]}
      >
        {(roster) => (
          <tr key={roster.name}>
            <td className="font-medium">
              <Link href="/log/roster" prefetch={false} className="link">
                {roster.name}
              </Link>
            </td>
            <td>{[roster.recipients.join(', '), ...roster.backup].join(' → ')}</td>
            <td>
              {[...roster.kinds.map((kind) => t(...FAULT_NAMES[kind])), ...roster.lines].join(
                ' · ',
              )}
            </td>
            <RowActions>
              <IconButton
                icon={Pencil}
                label={t(`Ret ${roster.name}`, `Edit ${roster.name}`)}
                onClick={() => openDialog(<RosterDialog roster={roster} />)}
              />
              <IconButton
                icon={Trash2}
                label={t(`Fjern ${roster.name}`, `Remove ${roster.name}`)}
                onClick={() => openDialog(removal(roster.name))}
              />
            </RowActions>
          </tr>
        )}
      </PagedTable>
    </>
  );
}

const namesIn = (typed = ''): string[] => typed.split(',').flatMap((name) => name.trim() || []);

/** Without a roster, it adds one. */
function RosterDialog({ roster }: { roster?: RosterView }): ReactNode {
  const t = useTranslate();
  const weekday = new Intl.DateTimeFormat(useLanguage(), { weekday: 'short', timeZone: 'UTC' });
  const today = toWallTime(toIso(serverNow()), useSite().timeZone).slice(0, 10);
  const { data } = useQuery({ queryKey: ['uncalled'], queryFn: () => api.get('/recipients') });
  const crossings = [...useLive((live) => live.crossings).values()];
  const lines = [
    ...new Set([...crossings.flatMap(({ line }) => line ?? []), ...(roster?.lines ?? [])]),
  ].sort();
  const [waits, setWaits] = useState(!!roster?.workingHours);
  const hours = roster?.workingHours ?? USUAL_HOURS;

  function send(values: Record<string, string>): Promise<unknown> {
    const { name = '', startsAt = '', from = '', to = '' } = values;
    return api.post('/rosters', {
      name,
      startsAt,
      recipients: namesIn(values.recipients),
      backup: namesIn(values.backup),
      everyDays: Number(values.everyDays),
      answerWithinS: Math.round(Number(values.answerMinutes) * 60),
      arriveWithinS: Math.round(Number(values.arriveMinutes) * 60),
      kinds: FAULT_KINDS.filter((kind) => values[kind]),
      lines: lines.filter((line) => values[`line ${line}`]),
      workingHours: waits
        ? { days: WEEKDAYS.filter((day) => values[`day ${day}`]), from, to }
        : null,
      expected: roster ?? null,
    });
  }

  const minutes = { type: 'number', step: 'any', min: 0.08, max: 1440, required: true };
  return (
    <ActionDialog
      title={roster?.name ?? t('Ny vagtplan', 'New roster')}
      subtitle={t(
        'Den kalder den vagthavende og så bagvagterne, til én svarer.',
        'It calls the one on duty and then the backups, until one accepts.',
      )}
      submitLabel={t('Gem', 'Save')}
      send={send}
    >
      <NameField label={t('Navn', 'Name')} defaultValue={roster?.name} readOnly={!!roster} />
      <RequiredText
        name="recipients"
        label={t('På skift, med komma imellem', 'In turn, with commas between')}
        hint={`${t('Modtagere', 'Recipients')}: ${data?.items.map(({ name }) => name).join(', ') || '–'}`}
        defaultValue={roster?.recipients.join(', ')}
        maxLength={2100}
      />
      <TextField
        name="backup"
        label={t('Bagvagter, i rækkefølge', 'Backups, in order')}
        defaultValue={roster?.backup.join(', ')}
      />
      <div className="grid gap-3 sm:grid-cols-2">
        <TextField
          name="startsAt"
          type="datetime-local"
          label={t('Første vagt begynder', 'The first turn begins')}
          defaultValue={roster?.startsAt ?? `${today}T07:00`}
          required
        />
        <TextField
          name="everyDays"
          type="number"
          min={1}
          max={366}
          label={t('Skifter efter (døgn)', 'Changes after (days)')}
          defaultValue={roster?.everyDays ?? 7}
          required
        />
        <TextField
          name="answerMinutes"
          {...minutes}
          label={t('Næste kaldes efter (min)', 'Next is called after (min)')}
          defaultValue={(roster?.answerWithinS ?? DEFAULT_ANSWER_S) / 60}
        />
        <TextField
          name="arriveMinutes"
          {...minutes}
          label={t('Ventes fremme efter (min)', 'Expected on site after (min)')}
          defaultValue={(roster?.arriveWithinS ?? DEFAULT_ARRIVE_S) / 60}
        />
      </div>
      <FieldGroup title={t('Kalder ved', 'Calls for')} className="grid-cols-2 gap-y-0!">
        {FAULT_KINDS.map((kind) => (
          <Checkbox
            key={kind}
            name={kind}
            label={t(...FAULT_NAMES[kind])}
            defaultChecked={(roster?.kinds ?? ['major-fault']).includes(kind)}
          />
        ))}
      </FieldGroup>
      {lines.length > 1 && (
        <FieldGroup
          title={t('Kun på disse baner', 'Only on these lines')}
          className="max-h-40 grid-cols-2 gap-y-0! overflow-y-auto"
        >
          {lines.map((line) => (
            <Checkbox
              key={line}
              name={`line ${line}`}
              label={line}
              defaultChecked={roster?.lines.includes(line)}
            />
          ))}
        </FieldGroup>
      )}
      <Checkbox
        label={t('Mindre fejl venter til arbejdstid', 'Lesser faults wait for working hours')}
        checked={waits}
        onChange={() => setWaits(!waits)}
      />
      {waits && (
        <div className="grid grid-cols-2 gap-3">
          <TextField
            name="from"
            type="time"
            label={t('Fra', 'From')}
            defaultValue={hours.from}
            required
          />
          <TextField
            name="to"
            type="time"
            label={t('Til', 'To')}
            defaultValue={hours.to}
            required
          />
          <div className="col-span-full flex flex-wrap gap-x-4">
            {WEEKDAYS.map((day) => (
              // 2024 began on a Monday.
              <Checkbox
                key={day}
                name={`day ${day}`}
                label={weekday.format(Date.UTC(2024, 0, day))}
                defaultChecked={hours.days.includes(day)}
              />
            ))}
          </div>
        </div>
      )}
    </ActionDialog>
  );
}
