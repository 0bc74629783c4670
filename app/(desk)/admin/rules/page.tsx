'use client';

import { Download, Pencil, RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import { AdminPage, FileButton, Heading, RowActions } from '@/components/admin/parts';
import { PriorityMark } from '@/components/alarms/priority-mark';
import { api } from '@/components/data/api';
import { useRules, useSite } from '@/components/data/site';
import { useAction } from '@/components/data/use-action';
import { openDialog } from '@/components/page/action-dialog';
import { Fetched } from '@/components/page/fetched';
import { Card } from '@/components/page/page';
import { Problem } from '@/components/page/problem';
import { Button, buttonLook, IconButton } from '@/components/ui/button';
import { useLanguage, useTranslate } from '@/components/ui/language';
import { Callout } from '@/components/ui/placeholder';
import { Table } from '@/components/ui/table';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { ALARM_KINDS, ALARM_PRIORITY } from '@/domain/events/alarms';
import { ownInstruction, STANDARD_INSTRUCTIONS } from '@/domain/rulebook/instructions';
import { LIMIT_NAMES } from '@/domain/rulebook/limits';
import { describeNumbers, LIMIT_WORDS, PART_NAMES, RULE_WORDS } from '@/domain/words/rules';
import { LocaleForm } from '../start/locale-form';
import { CausesDialog, InstructionDialog, LimitsDialog, RailwayDialog } from './edit-dialogs';
import { ImportDialog, StartAgainDialog } from './replace-dialogs';

export default function RulesPage(): ReactNode {
  const t = useTranslate();
  const rules = useRules();
  const language = useLanguage();
  const isChosen = useSite().rules !== null;
  const preview = useAction(async (file: File) => {
    const outcome = await api.post('/rules/preview', { file });
    openDialog(<ImportDialog file={file} {...outcome} />);
  });

  return (
    <AdminPage
      title={t('Regler', 'Rules')}
      lead={t(
        'Banens egne tognumre, tider og instrukser. En ændring gælder straks og skrives i journalen.',
        'The railway’s own train numbers, times and instructions. A change holds at once, and is journalled.',
      )}
      actions={
        <>
          <Button icon={RotateCcw} onClick={() => openDialog(<StartAgainDialog />)}>
            {t('Begynd forfra', 'Start again')}
          </Button>
          <a href="/api/v1/rules" download="ledvogter-rules.json" className={buttonLook('plain')}>
            <Download aria-hidden className="size-4" />
            {t('Hent fil', 'Download')}
          </a>
          <FileButton accept=".json" onChoose={preview.mutate}>
            {t('Indlæs fil', 'Import a file')}
          </FileButton>
        </>
      }
    >
      <Problem error={preview.error} />
      {!isChosen && (
        <Callout>
          {t(
            'Intet regelsæt er valgt, så Aarhus Letbanes gælder. En anden bane bør begynde forfra fra det neutrale.',
            'No set has been chosen, so Aarhus Letbane’s holds. Another railway should start again from the neutral one.',
          )}
        </Callout>
      )}
      <Settings
        title={t('Banen', 'The railway')}
        dialog={<RailwayDialog rules={rules} />}
        values={[
          [t(...RULE_WORDS.name), rules.name],
          [t(...RULE_WORDS.forms), describeNumbers(rules.trainNumbers, t)],
          [
            t(...RULE_WORDS.parts),
            rules.parts.map((part) => t(...PART_NAMES[part])).join(', ') || t('Ingen', 'None'),
          ],
        ]}
      />
      <Settings
        title={t('Tider og grænser', 'Times and limits')}
        dialog={<LimitsDialog limits={rules.limits} />}
        values={LIMIT_NAMES.map((name) => [
          t(...LIMIT_WORDS[name].name),
          String(rules.limits[name] ?? t('Ingen', 'None')),
        ])}
      />
      <Settings
        title={t(...RULE_WORDS.faultCauses)}
        dialog={<CausesDialog rules={rules} />}
        values={rules.faultCauses.map((cause) => [
          <code key={cause.code}>{cause.code}</code>,
          cause[language],
        ])}
      />
      <Heading title={t('Sprog og tidszone', 'Language and time zone')} />
      <Fetched path="/setup">
        {({ fixedTimeZone }) => <LocaleForm fixedTimeZone={fixedTimeZone} />}
      </Fetched>
      <Heading title={t('Instruks ved hver alarm', 'The instruction for each alarm')} />
      <Instructions />
    </AdminPage>
  );
}

function Settings(props: { title: string; dialog: ReactNode; values: ReactNode[][] }): ReactNode {
  const t = useTranslate();
  const { title, dialog, values } = props;
  return (
    <>
      <Heading title={title}>
        <Button
          icon={Pencil}
          aria-label={`${t('Ret', 'Edit')}: ${title}`}
          onClick={() => openDialog(dialog)}
        >
          {t('Ret', 'Edit')}
        </Button>
      </Heading>
      <Card>
        <dl className="grid grid-cols-2 gap-x-6 gap-y-3 p-4 md:auto-cols-fr md:grid-cols-4">
          {values.map(([name, value], index) => (
            <div key={index} className="md:last:col-span-2">
              <dt className="text-muted">{name}</dt>
              <dd className="font-medium wrap-anywhere tabular-nums">{value}</dd>
            </div>
          ))}
        </dl>
      </Card>
    </>
  );
}

function Instructions(): ReactNode {
  const t = useTranslate();
  const { instructions } = useRules();
  const language = useLanguage();
  return (
    <Card>
      <Table columns={[t('Alarm', 'Alarm'), t('Instruks', 'Instruction'), t('Ret', 'Edit')]}>
        {ALARM_KINDS.map((kind) => {
          const name = t(...ALARM_NAMES[kind]);
          const own = ownInstruction(instructions[kind], language);
          return (
            <tr key={kind} className="max-sm:pr-7!">
              <td className="font-medium whitespace-nowrap max-sm:grow">
                <span className="flex items-center gap-2">
                  <PriorityMark priority={ALARM_PRIORITY[kind]} dim />
                  {name}
                </span>
              </td>
              <td className="wrap-anywhere max-sm:order-last max-sm:w-full">
                {own ? (
                  <>
                    <strong className="mr-2 rounded bg-ink px-1.5 text-xs font-semibold text-surface">
                      {t('Egen', 'Custom')}
                    </strong>
                    {own}
                  </>
                ) : (
                  <span className="text-muted">{t(...STANDARD_INSTRUCTIONS[kind])}</span>
                )}
              </td>
              <RowActions>
                <IconButton
                  icon={Pencil}
                  label={`${t('Ret', 'Edit')}: ${name}`}
                  onClick={() =>
                    openDialog(<InstructionDialog kind={kind} own={instructions[kind]} />)
                  }
                />
              </RowActions>
            </tr>
          );
        })}
      </Table>
    </Card>
  );
}
