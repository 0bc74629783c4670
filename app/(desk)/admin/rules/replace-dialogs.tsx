/** The whole set is replaced only after the admin has seen what that changes. */
import { type ReactNode, useState } from 'react';
import { api } from '@/components/data/api';
import { useLive } from '@/components/data/live-store';
import { useRules } from '@/components/data/site';
import { ActionDialog } from '@/components/page/action-dialog';
import { Card } from '@/components/page/page';
import { useTranslate } from '@/components/ui/language';
import { Callout } from '@/components/ui/placeholder';
import { Switcher } from '@/components/ui/switcher';
import { Table } from '@/components/ui/table';
import type { RulesOutcome } from '@/domain/api/rules';
import type { RuleChange } from '@/domain/events/events';
import { changesBetween, settingsOf } from '@/domain/rulebook/editing';
import { alarmTimeChanges } from '@/domain/rulebook/register';
import { type RuleSet, STARTING_SETS, STARTS } from '@/domain/rulebook/rule-set';
import { some } from '@/domain/words/admin';
import { ruleChangeInWords } from '@/domain/words/rules';

export function StartAgainDialog(): ReactNode {
  const t = useTranslate();
  const [from, setFrom] = useState<(typeof STARTS)[number]>('neutral');
  const [opened] = useState(useRules());
  const following = useFollowing(STARTING_SETS[from]);
  return (
    <ActionDialog
      title={t('Begynd forfra', 'Start again')}
      subtitle={t('Hele regelsættet afløses', 'The whole set is replaced')}
      submitLabel={t('Gennemfør', 'Apply')}
      wide
      send={() => api.post('/rules', { from, expected: Object.fromEntries(settingsOf(opened)) })}
    >
      <Switcher
        label={t('Regelsæt', 'Rule set')}
        value={from}
        choices={STARTS.map((start) => [start, STARTING_SETS[start].name])}
        onChange={setFrom}
      />
      <FollowingCrossings crossings={following} />
      <Changes changes={changesBetween(opened, STARTING_SETS[from])} />
    </ActionDialog>
  );
}

export function ImportDialog({
  file,
  changes,
  crossings,
  digest,
}: { file: File } & RulesOutcome): ReactNode {
  const t = useTranslate();
  return (
    <ActionDialog
      title={t('Indlæs regelsæt', 'Import a rule set')}
      subtitle={file.name}
      submitLabel={t('Gennemfør', 'Apply')}
      wide
      send={() => api.post('/rules/import', { file, digest })}
    >
      <FollowingCrossings crossings={crossings} />
      <Changes changes={changes} />
    </ActionDialog>
  );
}

export function useFollowing(after: RuleSet): RulesOutcome['crossings'] {
  return alarmTimeChanges([...useLive(({ crossings }) => crossings).values()], useRules(), after);
}

export function FollowingCrossings({ crossings }: Pick<RulesOutcome, 'crossings'>): ReactNode {
  const t = useTranslate();
  if (crossings.length === 0) return null;
  const named = some(
    crossings.map(({ id, fromS, toS }) => `${id} (${fromS} → ${toS} s)`),
    t,
  );
  return (
    <Callout role="status">
      {t(`»Lukket for længe« ændres for ${named}.`, `“Closed too long” changes for ${named}.`)}
    </Callout>
  );
}

function Changes({ changes }: { changes: RuleChange[] }): ReactNode {
  const t = useTranslate();
  if (changes.length === 0)
    return <p>{t('Det er de regler, der gælder nu.', 'Those are the rules that hold now.')}</p>;
  return (
    <Card>
      <Table labelled columns={[t('Regel', 'Rule'), t('Nu', 'Now'), t('Bliver', 'Becomes')]}>
        {changes.map((change) => {
          const [name, from, to] = ruleChangeInWords(change, t);
          return (
            <tr key={change.setting} className="*:w-1/3 *:wrap-anywhere">
              <td>{name}</td>
              <td className="text-muted">{from}</td>
              <td className="font-medium">{to}</td>
            </tr>
          );
        })}
      </Table>
    </Card>
  );
}
