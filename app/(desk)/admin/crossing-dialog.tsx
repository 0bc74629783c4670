import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { api, ApiError } from '@/components/data/api';
import { usePart, useRules } from '@/components/data/site';
import { ActionDialog, NoticeDialog } from '@/components/page/action-dialog';
import { Remarks } from '@/components/page/problem';
import { Checkbox, SelectField, TextArea, TextField } from '@/components/ui/field';
import { FieldGroup } from '@/components/ui/form';
import { type Phrase, useTranslate } from '@/components/ui/language';
import type { RegisterPreview } from '@/domain/api/register';
import { COMMAND_TYPES } from '@/domain/crossing/command-types';
import { type Crossing, CROSSING_DEFAULTS, titleOf } from '@/domain/crossing/crossing';
import { columnOf, toCell } from '@/domain/crossing/register';
import { COMMAND_NAMES } from '@/domain/words/commands';
import { FORM_FIELDS, GROUP_NAMES, isRequired } from './crossing-fields';
import { labelled } from './import/mapping';

type Field = keyof typeof FORM_FIELDS;
type Cell = Field | 'notes' | 'commands';

/** Without a crossing, it adds one. */
export function CrossingDialog({ crossing }: { crossing?: Crossing }): ReactNode {
  const t = useTranslate();
  const { alarmAfterS } = useRules().limits;
  const hasDataSheet = usePart('data-sheet');
  const given: Partial<Crossing> = crossing ?? { ...CROSSING_DEFAULTS, alarmAfterS };
  const groups = Object.entries(GROUP_NAMES).filter(
    ([group]) => hasDataSheet || (group !== 'design' && group !== 'falling'),
  );
  const cellOf = (field: Cell): string => toCell(given[field] ?? null);
  const profiles = useQuery({
    queryKey: ['profiles'],
    queryFn: () => api.get('/gateways'),
  });
  const profileNames = [
    given.gateway ?? [],
    profiles.data?.items.map(({ name }) => name) ?? [],
  ].flat();
  const gatewayChoices = {
    '': ['Ledvogters JSON', 'Ledvogter’s JSON'] satisfies Phrase,
    ...Object.fromEntries(profileNames.map((name): [string, Phrase] => [name, [name, name]])),
  };

  const extra = Object.entries(crossing?.extra ?? {});

  async function send(values: Record<string, string>): Promise<RegisterPreview> {
    const commands = [...new Set([...(given.commands ?? []), ...COMMAND_TYPES])].filter(
      (type) => values[type],
    );
    const fields = [...Object.keys(FORM_FIELDS), 'notes'] as Cell[];
    // Only what was changed, so that another admin's change to another field stands.
    const changed = [
      ...fields.map((field) => ({
        column: columnOf(field),
        from: cellOf(field),
        to: values[field],
      })),
      { column: 'commands', from: cellOf('commands'), to: commands.join(' ') },
      ...extra.map(([column, from]) => ({ column, from, to: values[`extra ${column}`] })),
    ].filter(({ from, to = from }) => !crossing || to !== from);
    const cells = Object.fromEntries(changed.map(({ column, from, to = from }) => [column, to]));
    const expected = Object.fromEntries(changed.map(({ column, from }) => [column, from]));
    try {
      return await (crossing
        ? api.post('/crossings/:id/cells', { id: crossing.id, cells, expected })
        : api.post('/crossings', { cells, notInService: !!values.notInService }));
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      throw new ApiError(error.code, error.message, error.problems.map(labelled));
    }
  }

  function control(field: Field): ReactNode {
    const [, label, choices = field === 'gateway' ? gatewayChoices : undefined] =
      FORM_FIELDS[field];
    const common = { name: field, label: t(...label), defaultValue: cellOf(field) };
    if (!choices)
      return (
        <TextField
          key={field}
          {...common}
          required={isRequired(field)}
          readOnly={field === 'id' && !!crossing}
          autoFocus={field === (crossing ? 'name' : 'id')}
        />
      );
    return (
      <SelectField key={field} {...common}>
        {Object.entries<Phrase>(choices).map(([value, name]) => (
          <option key={value} value={value}>
            {t(...name)}
          </option>
        ))}
      </SelectField>
    );
  }

  return (
    <ActionDialog
      title={crossing ? titleOf(crossing) : t('Ny overkørsel', 'New crossing')}
      subtitle={t(
        'Gælder straks og skrives i journalen',
        'Takes effect at once, and is journalled',
      )}
      submitLabel={t('Gem', 'Save')}
      wide
      send={send}
      next={({ warnings }) =>
        warnings.length > 0 && (
          <NoticeDialog>
            <Remarks remarks={warnings.map(labelled)} />
          </NoticeDialog>
        )
      }
    >
      {groups.map(([group, name]) => (
        <FieldGroup key={group} title={t(...name)} className="grid-cols-2 sm:grid-cols-4">
          {(Object.keys(FORM_FIELDS) as Field[])
            .filter((field) => FORM_FIELDS[field][0] === group)
            .map(control)}
        </FieldGroup>
      ))}
      <FieldGroup
        title={t('Ordrer, som overkørslen tilbyder', 'Commands that the crossing offers')}
        className="gap-y-0! sm:grid-cols-3"
      >
        {COMMAND_TYPES.map((type) => (
          <Checkbox
            key={type}
            name={type}
            label={t(...COMMAND_NAMES[type])}
            defaultChecked={given.commands?.includes(type)}
          />
        ))}
      </FieldGroup>
      {extra.length > 0 && (
        <FieldGroup
          title={t('Listens egne kolonner', 'The list’s own columns')}
          className="grid-cols-2 wrap-anywhere sm:grid-cols-4"
        >
          {extra.map(([column, cell]) => (
            <TextField key={column} name={`extra ${column}`} label={column} defaultValue={cell} />
          ))}
        </FieldGroup>
      )}
      {!crossing && (
        <Checkbox
          name="notInService"
          label={t(
            'Endnu ikke i drift: ingen alarm, før den er hørt',
            'Not in service yet: no alarm until it is heard',
          )}
          defaultChecked
        />
      )}
      <TextArea
        name="notes"
        label={t('Lokale forhold', 'Local instructions')}
        defaultValue={cellOf('notes')}
        rows={2}
        maxLength={2000}
      />
    </ActionDialog>
  );
}
