/** The settings at a moment that has passed: today's, with each later change undone. */
import type { Instant } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import { columnOf, toCell } from '@/domain/crossing/register';
import type { AdminEvent, CellChange } from '@/domain/events/events';
import { settingsOf } from '@/domain/rulebook/editing';
import { AARHUS } from '@/domain/rulebook/rule-set';
import { NOT_JOURNALLED, type PastSetting } from '../../files/evidence/evidence';
import { type EventRow, fromEventRow, type Tx } from './rows';
import { rulesInForce } from './rules';
import { loadSettings } from './settings';
import { select, sql } from './sql';

type Setting = [name: string, value: string];

const own = (id: string, column: string): string => `crossings.${id}.${column}`;

function cellsOf({ extra = {}, ...fields }: Crossing): Setting[] {
  const cells = Object.entries(fields).map(([field, value]): Setting => [
    columnOf(field),
    toCell(value),
  ]);
  return [...cells, ...Object.entries(extra)].map(([column, value]) => [
    own(fields.id, column),
    value,
  ]);
}

/** The values that the event replaced. */
function replacedBy(event: AdminEvent): Setting[] {
  const all = (ids: string[], column: string, value: string): Setting[] =>
    ids.map((id) => [own(id, column), value]);
  const undo = (id: string, cells: CellChange[]): Setting[] =>
    cells.map(({ column, from }) => [own(id, column), from]);
  const id = event.crossing ?? '';
  switch (event.action) {
    case 'register-imported':
      return [
        ...all(event.added, 'in_register', 'no'),
        ...all(event.retired, 'in_register', 'yes'),
        ...(event.cells
          ? Object.entries(event.cells).flatMap(([each, cells]) => undo(each, cells))
          : all(event.changed, 'earlier_values', NOT_JOURNALLED)),
      ];
    case 'crossing-added':
    case 'crossing-retired':
      return all([id], 'in_register', toCell(event.action === 'crossing-retired'));
    case 'crossing-changed':
      return undo(id, event.cells);
    case 'put-into-service':
      return all(event.crossings, 'in_service', 'no');
    case 'rules-changed': {
      const before = event.changes.map(({ setting, from }): Setting => [
        setting.replace(/^crossings\..*/, columnOf),
        from,
      ]);
      // A first choice is journalled against nothing, but the shipped rules were in force.
      const isFirst = before.some(([name, value]) => name === 'name' && !value);
      return isFirst ? [...before, ...settingsOf(AARHUS)] : before;
    }
    case 'setting-saved':
    case 'setting-removed':
      return event.kind === 'gateway'
        ? [[`gateways.${event.name}`, event.replaced ?? NOT_JOURNALLED]]
        : [];
    default:
      return [];
  }
}

/** The crossings' rows in the register, the rule set, and their gateways' profiles. */
export async function pastSettings(
  db: Tx,
  crossings: Crossing[],
  { from, to }: { from: Instant; to: Instant },
  withGateways: boolean,
): Promise<PastSetting[]> {
  const ids = crossings.map(({ id }) => id);
  const places = await db.crossing.findMany({ where: { id: { in: ids } } });
  const profiles = [...(await loadSettings(db, 'gateway'))];
  const present: Setting[] = [
    ...crossings.flatMap(cellsOf),
    ...places.map(({ id, retiredAt }): Setting => [own(id, 'in_register'), toCell(!retiredAt)]),
    ...settingsOf(await rulesInForce(db)),
    ...profiles.map(([name, profile]): Setting => [`gateways.${name}`, JSON.stringify(profile)]),
  ];
  const rows = await select<EventRow>(
    db,
    sql`SELECT * FROM "Event" WHERE "type" = 'admin' AND "at" > ${from} ORDER BY "id" + 0 DESC`,
  );
  const changes = rows.map((row) => fromEventRow(row) as AdminEvent);
  const undoing = (events: AdminEvent[]): Map<string, string> =>
    new Map([...present, ...events.flatMap(replacedBy)]);
  const now = undoing([]);
  const atEnd = undoing(changes.filter(({ at }) => at > to));
  const atStart = undoing(changes);

  const gateways = ids.flatMap((id) => [atStart, atEnd].map((all) => all.get(own(id, 'gateway'))));
  return [...atStart].flatMap(([name, start]) => {
    const [group, key = ''] = name.split('.');
    if (group === 'crossings' && !ids.includes(key)) return [];
    const isUsed = withGateways && gateways.some((each) => name === `gateways.${each}`);
    if (group === 'gateways' && !isUsed) return [];
    const end = atEnd.get(name) ?? '';
    const hasChanged = start !== end || end !== (now.get(name) ?? '');
    return { name, atStart: start, atEnd: end, hasChanged };
  });
}
