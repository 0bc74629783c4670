/** Each sends only what was changed, so that another admin's change to another setting stands. */
import { type ReactNode, useState } from 'react';
import { api } from '@/components/data/api';
import { useRules } from '@/components/data/site';
import { ActionDialog } from '@/components/page/action-dialog';
import { Checkbox, RequiredText, TextArea, TextField } from '@/components/ui/field';
import { FieldGroup } from '@/components/ui/form';
import { useLanguage, useTranslate } from '@/components/ui/language';
import { LANGUAGES } from '@/domain/basics/phrase';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import type { AlarmKind } from '@/domain/events/alarms';
import { changesBetween, edited, type RulesEdit } from '@/domain/rulebook/editing';
import {
  type Instruction,
  MAX_INSTRUCTION_LENGTH,
  STANDARD_INSTRUCTIONS,
} from '@/domain/rulebook/instructions';
import { LIMIT_NAMES, LIMIT_RANGES, type Limits } from '@/domain/rulebook/limits';
import { hasPart, MAX_NAME_LENGTH, PARTS, type RuleSet } from '@/domain/rulebook/rule-set';
import { splitForms } from '@/domain/rulebook/train-numbers';
import { LANGUAGE_NAMES, LIMIT_WORDS, PART_NAMES, RULE_WORDS } from '@/domain/words/rules';
import { FollowingCrossings, useFollowing } from './replace-dialogs';

function changedFrom<Settings extends object>(before: Settings, typed: object): Partial<Settings> {
  const differs = ([key, value]: [string, unknown]): boolean =>
    String(value) !== String(before[key as keyof Settings]);
  return Object.fromEntries(Object.entries(typed).filter(differs)) as Partial<Settings>;
}

function EditDialog(props: {
  title: string;
  wide?: boolean;
  editOf: (values: Record<string, string>) => RulesEdit;
  children: ReactNode;
}): ReactNode {
  const t = useTranslate();
  const { editOf, ...dialog } = props;
  const [opened] = useState(useRules());
  function send(values: Record<string, string>): Promise<unknown> {
    const edit = editOf(values);
    const changes = changesBetween(opened, edited(opened, edit));
    const expected = Object.fromEntries(changes.map(({ setting, from }) => [setting, from]));
    return api.post('/rules', { ...edit, expected });
  }
  return (
    <ActionDialog
      subtitle={t(
        'Gælder straks og skrives i journalen',
        'Takes effect at once, and is journalled',
      )}
      submitLabel={t('Gem', 'Save')}
      send={send}
      {...dialog}
    />
  );
}

export function RailwayDialog({ rules }: { rules: RuleSet }): ReactNode {
  const t = useTranslate();
  const { name, trainNumbers } = rules;
  return (
    <EditDialog
      title={t('Banen', 'The railway')}
      editOf={({ name, forms = '', radioPrefix, ...ticks }) => ({
        ...changedFrom(rules, { name, parts: PARTS.filter((part) => ticks[part]) }),
        trainNumbers: changedFrom(trainNumbers, {
          forms: splitForms(forms),
          radioPrefix,
        }),
      })}
    >
      <RequiredText
        name="name"
        label={t(...RULE_WORDS.name)}
        defaultValue={name}
        maxLength={MAX_NAME_LENGTH}
        autoFocus
      />
      <RequiredText
        name="forms"
        label={t(...RULE_WORDS.forms)}
        hint={t(
          '* tager alle numre. Ellers intervaller som 100-999 eller masker som #@##, hvor # er et ciffer og @ et bogstav. Sæt komma imellem.',
          '* takes any number. Or give ranges such as 100-999, or masks such as #@##, where # is a digit and @ a letter. Put commas between.',
        )}
        defaultValue={trainNumbers.forms.join(', ')}
      />
      <TextField
        name="radioPrefix"
        label={t(...RULE_WORDS.radioPrefix)}
        hint={t(
          'De fjernes, hvis nummeret så passer.',
          'They are dropped if the number then fits.',
        )}
        defaultValue={trainNumbers.radioPrefix}
        inputMode="numeric"
        pattern="\d{0,4}"
      />
      {/* Folded away from a railway that has none of them. */}
      <details open={rules.parts.length > 0}>
        <summary className="mb-1.5 w-fit font-medium">{t(...RULE_WORDS.parts)}</summary>
        <FieldGroup title={t('Fra Aarhus Letbane', 'From Aarhus Letbane')} className="gap-y-0!">
          {PARTS.map((part) => (
            <Checkbox
              key={part}
              name={part}
              label={t(...PART_NAMES[part])}
              defaultChecked={hasPart(rules, part)}
            />
          ))}
        </FieldGroup>
      </details>
    </EditDialog>
  );
}

export function CausesDialog({ rules }: { rules: RuleSet }): ReactNode {
  const t = useTranslate();
  const causesIn = (lines = ''): RuleSet['faultCauses'] =>
    lines
      .split('\n')
      .filter((line) => line.trim())
      .map((line) => {
        const [code = '', da = '', en = da] = line.split('|').map((cell) => cell.trim());
        return { code, da, en };
      });
  return (
    <EditDialog
      title={t(...RULE_WORDS.faultCauses)}
      wide
      editOf={({ lines }) => changedFrom(rules, { faultCauses: causesIn(lines) })}
    >
      <TextArea
        name="lines"
        label={t(
          'Én årsag på hver linje: kode | dansk | engelsk',
          'One cause a line: code | Danish | English',
        )}
        hint={t('Gamle fejlsager beholder deres kode.', 'Old records keep their code.')}
        defaultValue={rules.faultCauses
          .map(({ code, da, en }) => `${code} | ${da} | ${en}`)
          .join('\n')}
        rows={14}
        required
      />
    </EditDialog>
  );
}

export function LimitsDialog({ limits }: { limits: Limits }): ReactNode {
  const t = useTranslate();
  const [typed, setTyped] = useState<Partial<Limits>>({});
  const following = useFollowing(edited(useRules(), { limits: typed }));
  const numbers = (values: Record<string, string>): object =>
    Object.fromEntries(LIMIT_NAMES.map((name) => [name, values[name] ? +values[name] : null]));
  return (
    <EditDialog
      title={t('Tider og grænser', 'Times and limits')}
      wide
      editOf={(values) => ({ limits: changedFrom(limits, numbers(values)) })}
    >
      <div className="grid gap-x-4 gap-y-3 sm:grid-cols-3">
        {LIMIT_NAMES.map((name, index) => {
          const [min, max, orNone] = LIMIT_RANGES[name];
          const words = LIMIT_WORDS[name];
          return (
            <TextField
              key={name}
              type="number"
              {...{ name, min, max }}
              label={t(...words.name)}
              hint={words.hint && t(...words.hint)}
              defaultValue={limits[name] ?? ''}
              placeholder={orNone && t('Ingen', 'None')}
              required={!orNone}
              onChange={({ target: { value, validity } }) =>
                validity.valid && setTyped({ ...typed, [name]: value ? +value : null })
              }
              autoFocus={index === 0}
            />
          );
        })}
      </div>
      <FollowingCrossings crossings={following} />
      <p className="text-muted">
        {t(
          'Det, der allerede er målt, beholder den grænse, det blev målt efter.',
          'What has already been measured keeps the limit that it was measured by.',
        )}
      </p>
    </EditDialog>
  );
}

export function InstructionDialog(props: { kind: AlarmKind; own?: Instruction }): ReactNode {
  const t = useTranslate();
  const own = { da: '', en: '', ...props.own };
  const { kind } = props;
  const first = useLanguage();
  return (
    <EditDialog
      title={t(...ALARM_NAMES[kind])}
      editOf={(values) => ({ instructions: { [kind]: changedFrom(own, values) } })}
    >
      <p className="text-muted">
        {t('Uden en egen instruks står der:', 'Without an instruction of your own, it says:')}{' '}
        <q>{t(...STANDARD_INSTRUCTIONS[kind])}</q>
      </p>
      {[first, ...LANGUAGES.filter((each) => each !== first)].map((language) => (
        <TextArea
          key={language}
          name={language}
          label={t(...LANGUAGE_NAMES[language])}
          hint={
            language === first
              ? undefined
              : t('Er den ene tom, vises den anden.', 'If one is empty, the other is shown.')
          }
          defaultValue={own[language]}
          maxLength={MAX_INSTRUCTION_LENGTH}
          rows={3}
          autoFocus={language === first}
        />
      ))}
    </EditDialog>
  );
}
