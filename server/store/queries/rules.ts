import { createHash } from 'node:crypto';
import type { RulesOutcome } from '@/domain/api/rules';
import { byCrossingId, type Crossing, readCrossing } from '@/domain/crossing/crossing';
import type { RuleChange } from '@/domain/events/events';
import { changesBetween, edited, type RulesEdit } from '@/domain/rulebook/editing';
import { alarmTimeChanges } from '@/domain/rulebook/register';
import { AARHUS, NEUTRAL, type RuleSet } from '@/domain/rulebook/rule-set';
import { administer, type Author } from './announce';
import type { Db, Tx } from './rows';
import { replaceRows } from './writing';

const KEY = 'rules/chosen';

/** Null until a set is chosen. A setting that is newer than the stored set is neutral. */
export async function loadRules(db: Tx): Promise<RuleSet | null> {
  const row = await db.setting.findFirst({ where: { key: KEY } });
  return row && edited(NEUTRAL, JSON.parse(row.data) as RuleSet);
}

export async function rulesInForce(db: Tx): Promise<RuleSet> {
  return (await loadRules(db)) ?? AARHUS;
}

async function planRules(
  db: Tx,
  given: RulesEdit,
): Promise<{ outcome: RulesOutcome; rules: RuleSet; told: RuleChange[]; following: Crossing[] }> {
  const chosen = await loadRules(db);
  const present = chosen ?? AARHUS;
  const edit: RulesEdit = given.isFile && !chosen ? { from: 'neutral', ...given } : given;
  const rules = edited(present, edit);
  const changes = changesBetween(present, rules);
  const touchesAlarms = changes.some(({ setting }) => /alarmAfterS/i.test(setting));
  const rows = touchesAlarms ? await db.crossing.findMany({ where: { retiredAt: null } }) : [];
  const register = new Map(rows.map(({ id, data }) => [id, readCrossing(data)]));
  const crossings = alarmTimeChanges([...register.values()].sort(byCrossingId), present, rules);
  const digest = createHash('sha256')
    .update(JSON.stringify([changes, crossings]))
    .digest('hex');
  return {
    outcome: { changes, crossings, digest },
    rules,
    // A first choice is journalled whole, and not against rules that the railway never chose.
    told: !chosen && edit.from ? changesBetween(null, rules) : changes,
    following: crossings.map(({ id, toS }) => ({ ...register.get(id)!, alarmAfterS: toS })),
  };
}

export async function previewRules(db: Tx, edit: RulesEdit): Promise<RulesOutcome> {
  return (await planRules(db, edit)).outcome;
}

/** Edits what is stored now, so that another admin's change to another setting stands. */
export function editRules(db: Db, edit: RulesEdit, author: Author): Promise<RulesOutcome> {
  return administer(db, author, async (tx, announce) => {
    const { outcome, rules, told, following } = await planRules(tx, edit);
    if (told.length === 0) return outcome;
    await replaceRows(tx.setting, 'key', [{ key: KEY, data: JSON.stringify(rules) }]);
    const rows = following.map((row) => ({
      id: row.id,
      retiredAt: null,
      data: JSON.stringify(row),
    }));
    await replaceRows(tx.crossing, 'id', rows);
    const moved = outcome.crossings.map(({ id, fromS, toS }) => ({
      setting: `crossings.${id}.alarmAfterS`,
      from: String(fromS),
      to: String(toS),
    }));
    await announce({ action: 'rules-changed', name: rules.name, changes: [...told, ...moved] });
    return outcome;
  });
}
