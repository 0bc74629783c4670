'use client';

import clsx from 'clsx';
import { ArrowLeftRight, CalendarOff, Download, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Heading, RemoveDialog } from '@/components/admin/parts';
import { api } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useMinute } from '@/components/data/server-clock';
import { useMay, useSite } from '@/components/data/site';
import { calendarWeeks, type Day, fromWallTime, toWallTime } from '@/components/data/wall-time';
import { PrintButton } from '@/components/filters/export-links';
import { ActionDialog, openDialog } from '@/components/page/action-dialog';
import { DayGrid } from '@/components/page/day-grid';
import { Fetched } from '@/components/page/fetched';
import { Page } from '@/components/page/page';
import { Button, buttonLook, IconButton } from '@/components/ui/button';
import { SelectField, TextField } from '@/components/ui/field';
import { useTranslate } from '@/components/ui/language';
import { Callout, Empty } from '@/components/ui/placeholder';
import type { RosterCalendar } from '@/domain/api/rosters';
import { DAY_MS, toIso } from '@/domain/basics/time';

const WEEKS = 6;

export default function RosterPage(): ReactNode {
  const t = useTranslate();
  const days = calendarWeeks(useMinute(), useSite().timeZone, WEEKS);
  return (
    <Page
      title={t('Vagtplan', 'Roster')}
      lead={t('Hvem der kaldes ud til en fejl.', 'Who is called out to a fault.')}
      actions={<PrintButton />}
    >
      <Fetched
        path="/shifts"
        query={{ from: days[0]?.from ?? '', to: days.at(-1)?.to ?? '' }}
        refreshMs={30_000}
      >
        {({ items }) =>
          items.length > 0 ? (
            items.map((roster) => <Calendar key={roster.name} roster={roster} days={days} />)
          ) : (
            <Empty icon={CalendarOff} title={t('Der er ingen vagtplan', 'There is no roster')}>
              {t(
                'En administrator opretter den under Tilkald.',
                'An admin makes one under Call-outs.',
              )}
            </Empty>
          )
        }
      </Fetched>
    </Page>
  );
}

function Calendar({ roster, days }: { roster: RosterCalendar; days: Day[] }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const mayOverride = useMay('commission');
  const now = toIso(useMinute());
  const { name, backup, shifts } = roster;
  const clock = (at: string): string => format.time(at).slice(0, 5);
  const when = (at: string): string => `${format.day(at)} ${clock(at)}`;
  const nobody = t('Ingen', 'Nobody');
  const coming = shifts.filter(({ to }) => to > now);
  const [present] = coming;
  const gaps = coming.filter(({ recipient }) => !recipient);
  const removal = (override: string, who: string): ReactNode => (
    <RemoveDialog
      title={t('Fjern ændringen', 'Remove the override')}
      name={who}
      consequence={t('Vagten går tilbage til planen.', 'The duty goes back to the rota.')}
      send={() => api.post('/rosters/:id/overrides/remove', { id: name, override })}
    />
  );
  return (
    <section className="grid break-inside-avoid grid-cols-1 gap-3">
      <Heading title={name}>
        <div className="flex gap-2 print:hidden">
          <a
            href={`/api/v1/rosters/${encodeURIComponent(name)}/calendar.ics`}
            download
            className={buttonLook('quiet')}
          >
            <Download aria-hidden className="size-4" />
            iCalendar
          </a>
          {mayOverride && (
            <Button
              icon={ArrowLeftRight}
              onClick={() => openDialog(<OverrideDialog roster={roster} now={now} />)}
            >
              {t('Bytte eller sygdom', 'Swap or sick day')}
            </Button>
          )}
        </div>
      </Heading>
      <p>
        {t('På vagt nu', 'On duty now')}:{' '}
        <strong className="font-semibold">{present?.recipient ?? nobody}</strong> {present?.phone}
        {backup.length > 0 && (
          <span className="text-muted">
            {' '}
            · {t('Bagvagt', 'Backup')}: {backup.join(', ')}
          </span>
        )}
      </p>
      {gaps.length > 0 && (
        <Callout>
          {t('Ingen har vagten', 'Nobody is on duty')}:{' '}
          {gaps.map(({ from, to }) => `${when(from)} – ${when(to)}`).join('; ')}
        </Callout>
      )}
      <DayGrid days={days}>
        {(day) =>
          shifts
            .filter(({ from, to }) => from < day.to && to > day.from)
            .map(({ from, to, recipient, override }) => (
              <p
                key={from}
                className={clsx(
                  'flex items-center justify-between wrap-anywhere',
                  override && 'italic',
                  !recipient && 'font-semibold',
                )}
              >
                <span>
                  {from > day.from && <span className="text-muted">{clock(from)} </span>}
                  {recipient ?? nobody}
                </span>
                {mayOverride && override && to > now && (
                  <IconButton
                    icon={X}
                    label={t('Fjern ændringen', 'Remove the override')}
                    className="-my-1 -mr-2 print:hidden"
                    onClick={() => openDialog(removal(override, recipient ?? nobody))}
                  />
                )}
              </p>
            ))
        }
      </DayGrid>
    </section>
  );
}

function OverrideDialog({ roster, now }: { roster: RosterCalendar; now: string }): ReactNode {
  const t = useTranslate();
  const { timeZone } = useSite();
  const local = (at: string): string => toWallTime(at, timeZone).slice(0, 16).replace(' ', 'T');
  const instant = (typed = ''): string =>
    fromWallTime(typed, { timeZone, dayBeginsHour: 0 }, 'start', Date.parse(now)) ?? typed;
  return (
    <ActionDialog
      title={t('Bytte eller sygdom', 'Swap or sick day')}
      subtitle={`${roster.name}, ${timeZone}`}
      submitLabel={t('Gem', 'Save')}
      send={({ from, to, recipient }) =>
        api.post('/rosters/:id/overrides', {
          id: roster.name,
          from: instant(from),
          to: instant(to),
          recipient: recipient || null,
        })
      }
    >
      <SelectField name="recipient" label={t('Hvem har vagten', 'Who is on duty')} autoFocus>
        {roster.recipients.map((name) => (
          <option key={name}>{name}</option>
        ))}
        <option value="">{t('Ingen', 'Nobody')}</option>
      </SelectField>
      <TextField
        name="from"
        type="datetime-local"
        label={t('Fra', 'From')}
        defaultValue={local(now)}
        required
      />
      <TextField
        name="to"
        type="datetime-local"
        label={t('Til', 'To')}
        defaultValue={local(toIso(Date.parse(now) + DAY_MS))}
        required
      />
    </ActionDialog>
  );
}
