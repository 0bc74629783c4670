'use client';

import { Pencil, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { AdminPage, Heading, NameField, RemoveDialog, RowActions } from '@/components/admin/parts';
import { api } from '@/components/data/api';
import { useLive } from '@/components/data/live-store';
import { ActionDialog, openDialog } from '@/components/page/action-dialog';
import { Fetched } from '@/components/page/fetched';
import { PagedTable } from '@/components/page/paged-list';
import { Button, IconButton } from '@/components/ui/button';
import { Checkbox, SelectField, TextArea, TextField } from '@/components/ui/field';
import { FieldGroup } from '@/components/ui/form';
import { useLanguage, useTranslate } from '@/components/ui/language';
import type { Answer } from '@/domain/api/routes';
import type { InspectionKind } from '@/domain/planning/inspections';

type Mail = Answer<'GET', '/review-mail'>;

/** 1 January 2024 was a Monday. */
const weekdayName = (day: number, language: string): string =>
  new Date(2024, 0, day).toLocaleDateString(language, { weekday: 'long' });

export default function PlanningPage(): ReactNode {
  const t = useTranslate();
  const language = useLanguage();
  const removal = (name: string): ReactNode => (
    <RemoveDialog
      title={t('Fjern eftersynet', 'Remove the inspection')}
      name={name}
      consequence={t(
        'Det forfalder ikke mere. De udførte eftersyn bliver stående.',
        'It no longer falls due. The visits that were made stay.',
      )}
      send={() => api.delete('/inspection-kinds/:id', { id: name })}
    />
  );
  return (
    <AdminPage
      title={t('Planlægning', 'Planning')}
      lead={t(
        'Banens egne eftersyn, og hvem der får ugerapporten.',
        'The railway’s own inspections, and who gets the weekly review.',
      )}
    >
      <Heading title={t('Eftersyn', 'Inspections')}>
        <Button icon={Plus} onClick={() => openDialog(<KindDialog />)}>
          {t('Nyt eftersyn', 'New inspection')}
        </Button>
      </Heading>
      <PagedTable
        path="/inspection-kinds"
        emptyIcon={Plus}
        empty={t(
          'Ingen endnu. Banen fastsætter selv intervallerne',
          'None yet. The railway sets its own intervals',
        )}
        columns={[
          t('Navn', 'Name'),
          t('Interval', 'Interval'),
          t('Tjekliste', 'Checklist'),
          t('Handling', 'Action'),
        ]}
      >
        {(kind) => (
          <tr key={kind.name}>
            <td className="font-semibold">{kind.name}</td>
            <td>{[`${kind.everyDays} ${t('dage', 'days')}`, ...kind.lines].join(', ')}</td>
            <td className="wrap-anywhere text-muted">{kind.checklist.join(' · ')}</td>
            <RowActions>
              <IconButton
                icon={Pencil}
                label={t('Ret', 'Edit')}
                onClick={() => openDialog(<KindDialog kind={kind} />)}
              />
              <IconButton
                icon={Trash2}
                label={t('Fjern', 'Remove')}
                onClick={() => openDialog(removal(kind.name))}
              />
            </RowActions>
          </tr>
        )}
      </PagedTable>
      <Fetched path="/review-mail">
        {(mail) => (
          <>
            <Heading title={t('Ugerapport på e-mail', 'The weekly review by e-mail')}>
              <Button icon={Pencil} onClick={() => openDialog(<MailDialog mail={mail} />)}>
                {t('Vælg dag og modtagere', 'Choose the day and recipients')}
              </Button>
            </Heading>
            <p>
              {mail.recipients.length > 0
                ? `${t('Hver', 'Each')} ${weekdayName(mail.weekday, language)} ${mail.hour}:00: ${mail.recipients.join(', ')}`
                : t('Den sendes ikke til nogen.', 'It is sent to nobody.')}
            </p>
          </>
        )}
      </Fetched>
    </AdminPage>
  );
}

/** The values of the ticked boxes whose names begin with `prefix`. */
const ticked = (values: Record<string, string>, prefix: string): string[] =>
  Object.keys(values).flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []));

function KindDialog({ kind }: { kind?: InspectionKind }): ReactNode {
  const t = useTranslate();
  const crossings = [...useLive.getState().crossings.values()];
  const lines = [...new Set(crossings.flatMap(({ line }) => line ?? []))];
  return (
    <ActionDialog
      title={kind?.name ?? t('Nyt eftersyn', 'New inspection')}
      subtitle={t(
        'Fristen regnes fra det seneste eftersyn.',
        'It falls due counted from the last visit.',
      )}
      submitLabel={t('Gem', 'Save')}
      send={({ name = '', everyDays, firstDueOn = '', checklist = '', ...boxes }) =>
        api.post('/inspection-kinds', {
          ...{ name, firstDueOn, everyDays: Number(everyDays), lines: ticked(boxes, 'line ') },
          checklist: checklist.split('\n').filter((item) => item.trim()),
          expected: kind ? { ...kind } : null,
        })
      }
    >
      <NameField
        label={t('Navn', 'Name')}
        defaultValue={kind?.name}
        readOnly={!!kind}
        autoFocus={!kind}
      />
      <TextField
        name="everyDays"
        type="number"
        label={t('Dage imellem', 'Days between')}
        min={1}
        max={3660}
        defaultValue={kind?.everyDays}
        required
      />
      <TextField
        name="firstDueOn"
        type="date"
        label={t('Frist for det første', 'The first is due on')}
        defaultValue={kind?.firstDueOn}
        required
      />
      <TextArea
        name="checklist"
        label={t('Tjekliste, et punkt på hver linje', 'Checklist, an item on each line')}
        rows={6}
        defaultValue={kind?.checklist.join('\n')}
        required
      />
      {lines.length > 1 && (
        <FieldGroup title={t('Kun på disse baner', 'Only on these lines')}>
          {lines.map((line) => (
            <Checkbox
              key={line}
              name={`line ${line}`}
              label={line}
              defaultChecked={kind?.lines.includes(line)}
            />
          ))}
        </FieldGroup>
      )}
    </ActionDialog>
  );
}

function MailDialog({ mail }: { mail: Mail }): ReactNode {
  const t = useTranslate();
  const language = useLanguage();
  return (
    <ActionDialog
      title={t('Ugerapport på e-mail', 'The weekly review by e-mail')}
      subtitle={t('Den dækker de syv døgn før dagen.', 'It covers the seven days before that day.')}
      submitLabel={t('Gem', 'Save')}
      send={({ weekday, hour, ...boxes }) =>
        api.post('/review-mail', {
          weekday: Number(weekday),
          hour: Number(hour),
          recipients: ticked(boxes, 'to '),
        })
      }
    >
      <SelectField name="weekday" label={t('Dag', 'Day')} defaultValue={mail.weekday}>
        {[1, 2, 3, 4, 5, 6, 7].map((day) => (
          <option key={day} value={day}>
            {weekdayName(day, language)}
          </option>
        ))}
      </SelectField>
      <TextField
        name="hour"
        type="number"
        label={t('Klokken', 'Hour')}
        min={0}
        max={23}
        defaultValue={mail.hour}
        required
      />
      <FieldGroup
        title={t(
          'Modtagere, som oprettes under Tilkald',
          'Recipients, who are added under Call-outs',
        )}
      >
        <Fetched path="/recipients">
          {({ items }) =>
            items
              .filter(({ channel }) => channel === 'email')
              .map(({ name }) => (
                <Checkbox
                  key={name}
                  name={`to ${name}`}
                  label={name}
                  defaultChecked={mail.recipients.includes(name)}
                />
              ))
          }
        </Fetched>
      </FieldGroup>
    </ActionDialog>
  );
}
