/** What a file would do to the register. */
import { createHash } from 'node:crypto';
import type {
  FileReading,
  ImportChoices,
  RegisterChanges,
  RegisterPreview,
} from '@/domain/api/register';
import { type Remark, remark } from '@/domain/basics/remark';
import { byCrossingId, type Crossing, readCrossing } from '@/domain/crossing/crossing';
import { unwiredOrders } from '@/domain/crossing/gateways/outputs';
import { type GatewayProfile, gatewayTrouble } from '@/domain/crossing/gateways/profile';
import {
  columnOf,
  type Mapping,
  MAX_CROSSINGS,
  MAX_EXTRA_COLUMNS,
  toCell,
} from '@/domain/crossing/register';
import type { AdminAction, CellChange } from '@/domain/events/events';
import { alarmTimeProblem, withinLimit } from '@/domain/rulebook/register';
import type { RuleSet } from '@/domain/rulebook/rule-set';
import { FIELDS } from './columns';
import { lossesOf, naming } from './losses';
import type { RegisterFile } from './register-file';

const MAX_REMARKS = 100;
const MAX_SKIPPED = 1000;
/** An import that changes more is journalled as several events, so that a page of the history stays small. */
const CHANGES_PER_EVENT = 500;

interface Present {
  register: Crossing[];
  retired: Crossing[];
  profiles: Map<string, GatewayProfile>;
  rules: RuleSet;
}

/** As the database has it. */
export interface StoredRegister extends Pick<Present, 'profiles' | 'rules'> {
  revision: number;
  rows: { data: string; isRetired: boolean }[];
  /** By the `layoutKey` of the files that they were made for. */
  mappings: Record<string, Mapping>;
}

export function presentOf({ rows, profiles, rules }: StoredRegister): Present {
  const having = (isRetired: boolean): Crossing[] =>
    rows.filter((row) => row.isRetired === isRetired).map(({ data }) => readCrossing(data));
  return { register: having(false).sort(byCrossingId), retired: having(true), profiles, rules };
}

export interface Plan {
  preview: RegisterPreview;
  /** Those that are new or changed. */
  saved: Crossing[];
  retiring: Crossing[];
  /** The ids of retired crossings that come back. */
  returning: string[];
}

export interface Writes extends Omit<Plan, 'preview'> {
  actions: AdminAction[];
  remembered?: Pick<FileReading, 'layoutKey' | 'mapping'>;
}

/** Null if the plan changes nothing. */
export function writesOf({ preview, ...rows }: Plan, reading?: FileReading): Writes | null {
  if (rows.saved.length + rows.retiring.length === 0) return null;
  const idsOf = (crossings: { id: string }[]): string[] => crossings.map(({ id }) => id);
  const actions: AdminAction[] = [];
  for (let at = 0; at === 0 || at < preview.changed.length; at += CHANGES_PER_EVENT) {
    const changed = preview.changed.slice(at, at + CHANGES_PER_EVENT);
    actions.push({
      action: 'register-imported',
      added: at === 0 ? idsOf(preview.added) : [],
      changed: idsOf(changed),
      retired: at === 0 ? idsOf(preview.retired) : [],
      cells: Object.fromEntries(changed.map(({ id, cells }) => [id, cells])),
    });
  }
  const remembered = reading && { layoutKey: reading.layoutKey, mapping: reading.mapping };
  return { ...rows, actions, remembered };
}

export function planImport(file: RegisterFile, present: Present, choices: ImportChoices): Plan {
  const { bad = [] } = file;
  const register = new Map(present.register.map((crossing) => [crossing.id, crossing]));
  const known = new Map([...present.retired, ...present.register].map((each) => [each.id, each]));
  const crossings = withKeptFields(file, known, present.rules, choices);
  // A crossing whose row is bad stays as it is.
  const listed = new Set([...crossings, ...bad].map(({ id }) => id));
  const unlisted = choices.add ? [] : present.register.filter(({ id }) => !listed.has(id));
  const count =
    register.size - unlisted.length + crossings.filter(({ id }) => !register.has(id)).length;

  const faults = bad.flatMap(({ problems }) => problems);
  const isSkipping = choices.skipBadRows === true && crossings.length > 0;
  const problems = [
    ...file.problems,
    ...(isSkipping ? [] : faults),
    ...problemsOf(crossings, count, present.rules),
    ...badCouplings(
      crossings,
      known,
      (id) => listed.has(id) || (!!choices.add && register.has(id)),
    ),
  ];
  const [taken, retiring] = problems.length === 0 ? [crossings, unlisted] : [[], []];

  const changes: RegisterChanges = {
    added: [],
    changed: [],
    retired: retiring.map(({ id, name }) => ({ id, name })),
  };
  const saved: Crossing[] = [];
  for (const crossing of taken) {
    const { id, writtenId, name, line, km, lat, lon } = crossing;
    const placed = { id, writtenId, name, line, km, lat, lon };
    const before = register.get(id);
    const cells = before && changedCells(before, crossing);
    if (cells?.length === 0) continue;
    if (cells) changes.changed.push({ ...placed, cells });
    else changes.added.push(placed);
    saved.push(crossing);
  }

  const returning = changes.added.map(({ id }) => id).filter((id) => known.has(id));
  const untyped = file.fields?.includes('barrier') === false ? changes.added : [];
  const warnings = [
    ...naming(returning, [
      'er udgået og kommer tilbage, men enheden skal have en ny adgangskode',
      'retired, and back with this file, but the device needs a new password',
    ]),
    ...naming(
      untyped.map(({ id }) => id).filter((id) => !known.has(id)),
      [
        'filen giver ingen bomtype, så disse får halvbomme',
        'the file gives no barrier type, so these get half barriers',
      ],
    ),
    ...file.warnings,
    ...taken.flatMap((crossing) => {
      const trouble =
        gatewayTrouble(crossing, present.profiles) ?? unwiredOrders(crossing, present.profiles);
      return trouble ? remark(trouble, null, 'gateway') : [];
    }),
  ];
  const more = warnings.splice(MAX_REMARKS).length;
  if (more > 0) warnings.push(remark([`og ${more} til`, `and ${more} more`]));
  const preview = {
    ...changes,
    total: crossings.length + (isSkipping ? 0 : bad.length),
    problems: problems.slice(0, MAX_REMARKS),
    moreProblems: Math.max(0, problems.length - MAX_REMARKS),
    badRows: bad.length,
    skipped: isSkipping ? faults.slice(0, MAX_SKIPPED) : [],
    losses: lossesOf(changes),
    warnings,
    digest: createHash('sha256').update(JSON.stringify(changes)).digest('hex'),
    reading: file.reading,
  };
  return { preview, saved, retiring, returning };
}

/**
 * Keeps the fields that the file lacks. A crossing stays in service, even if it is retired and
 * returns.
 */
function withKeptFields(
  { crossings, fields = FIELDS, extraColumns = [] }: RegisterFile,
  known: Map<string, Crossing>,
  rules: RuleSet,
  choices: ImportChoices,
): Crossing[] {
  return crossings.map((crossing) => {
    const before = known.get(crossing.id);
    if (!before) return choices.notInService ? { ...crossing, inService: false } : crossing;
    const given = Object.fromEntries(fields.map((field) => [field, crossing[field]]));
    const extra = [
      ...Object.entries(before.extra ?? {}).filter(([name]) => !extraColumns.includes(name)),
      ...Object.entries(crossing.extra ?? {}),
    ];
    return {
      ...withinLimit(before, rules),
      ...given,
      extra: extra.length > 0 ? Object.fromEntries(extra) : undefined,
    };
  });
}

/** Only a new coupling is checked, so that retiring one crossing bars no change of another. */
function badCouplings(
  crossings: Crossing[],
  known: Map<string, Crossing>,
  exists: (id: string) => boolean,
): Remark[] {
  return crossings.flatMap(({ id, coupledWith }) =>
    coupledWith
      .filter(
        (other) => (other === id || !exists(other)) && !known.get(id)?.coupledWith.includes(other),
      )
      .map((other) =>
        remark(
          other === id
            ? [`${id} kan ikke kobles med sig selv`, `${id} cannot be coupled with itself`]
            : [
                `${id} nævner ${other}, som ikke er i registeret`,
                `${id} names ${other}, which is not in the register`,
              ],
          null,
          'coupled_with',
        ),
      ),
  );
}

/** The problems that depend on the present register, and not on the file alone. */
function problemsOf(crossings: Crossing[], count: number, rules: RuleSet): Remark[] {
  if (count > MAX_CROSSINGS)
    return [
      remark([
        `registeret ville få ${count} overkørsler; grænsen er ${MAX_CROSSINGS}`,
        `the register would have ${count} crossings; the limit is ${MAX_CROSSINGS}`,
      ]),
    ];
  return crossings.flatMap((crossing) => {
    const { id, extra = {} } = crossing;
    if (Object.keys(extra).length > MAX_EXTRA_COLUMNS)
      return remark([
        `${id} ville få over ${MAX_EXTRA_COLUMNS} ekstra kolonner`,
        `${id} would have over ${MAX_EXTRA_COLUMNS} extra columns`,
      ]);
    const [danish, english] = alarmTimeProblem(crossing, rules) ?? [];
    return danish ? remark([`${id}: ${danish}`, `${id}: ${english}`], null, 'alarm_after_s') : [];
  });
}

function changedCells(before: Crossing, after: Crossing): CellChange[] {
  const was = new Map(Object.entries(before.extra ?? {}));
  const is = new Map(Object.entries(after.extra ?? {}));
  return [
    ...FIELDS.map((field) => [field, toCell(before[field]), toCell(after[field])] as const)
      .filter(([, from, to]) => from !== to)
      .map(([field, from, to]) => ({ column: columnOf(field), from, to })),
    ...[...new Set([...was.keys(), ...is.keys()])]
      .map((column) => ({ column, from: was.get(column) ?? '', to: is.get(column) ?? '' }))
      .filter(({ from, to }) => from !== to),
  ];
}
