import type { Phrase } from '@/domain/basics/phrase';
import type { Instant } from '@/domain/basics/time';
import type { Day } from '@/domain/timetable/calendar';
import { type Validity, withAdded } from '@/domain/timetable/periods';
import { administer, type Author, refuseOver } from './announce';
import type { Db, Tx } from './rows';

const LABEL_KEY = 'timetable/label';
/** 0.2.0 kept its one timetable under this key. Each has its id after it. */
const TRIPS_KEY = 'timetable/trips';
const MAX_TIMETABLES = 5;

/** What can be said of a timetable without unpacking it. */
export interface TimetableLabel extends Partial<Validity> {
  /** New at each import. */
  id: string;
  name: string;
  importedAt: Instant;
  /** The day of the import, in the timetable's zone. Without it and its validity, it replaces all others. */
  importedOn?: Day;
  trips: number;
  tripsWithoutShape: number;
  warnings: Phrase[];
  /** On the first, those that take over from it. */
  later?: TimetableLabel[];
}

export interface StoredTimetable {
  label: TimetableLabel;
  packed: string;
}

export async function loadTimetableLabel(db: Tx): Promise<TimetableLabel | null> {
  const row = await db.setting.findUnique({ where: { key: LABEL_KEY } });
  return row && (JSON.parse(row.data) as TimetableLabel);
}

export async function loadTimetable(db: Db, id: string): Promise<string | null> {
  const row =
    (await db.setting.findUnique({ where: { key: `${TRIPS_KEY}/${id}` } })) ??
    (await db.setting.findUnique({ where: { key: TRIPS_KEY } }));
  return row && (JSON.parse(row.data) as string);
}

export function saveTimetable(
  db: Db,
  { label, packed }: StoredTimetable,
  author: Author,
): Promise<void> {
  return administer(db, author, async (tx, announce) => {
    const before = await loadLabels(tx);
    const after =
      label.importedOn === undefined ? [label] : withAdded(before, label, label.importedOn);
    refuseOver(MAX_TIMETABLES, after.length);
    await keepOnly(tx, before, after);
    await tx.setting.createMany({
      data: { key: `${TRIPS_KEY}/${label.id}`, data: JSON.stringify(packed) },
    });
    await announce({ action: 'setting-saved', kind: 'timetable', name: label.name });
  });
}

/** All of them, unless an `id` is given. False if there is none. */
export function removeTimetable(
  db: Db,
  author: Author,
  id?: string,
  today: Day = 0,
): Promise<boolean> {
  return administer(db, author, async (tx, announce) => {
    const before = await loadLabels(tx);
    const chosen = before.filter((label) => label.id === (id ?? label.id));
    // Those that a running timetable has taken over from must not come back in its place.
    const hasBegun = ({ firstDay = 0 }: TimetableLabel): boolean => firstDay <= today;
    const removed = before.filter(
      (label) => chosen.includes(label) || (hasBegun(label) && chosen.some(hasBegun)),
    );
    await keepOnly(
      tx,
      before,
      before.filter((label) => !removed.includes(label)),
    );
    for (const { name } of removed)
      await announce({ action: 'setting-removed', kind: 'timetable', name });
    return removed.length > 0;
  });
}

async function loadLabels(tx: Tx): Promise<TimetableLabel[]> {
  const first = await loadTimetableLabel(tx);
  return first ? [{ ...first, later: undefined }, ...(first.later ?? [])] : [];
}

async function keepOnly(tx: Tx, before: TimetableLabel[], after: TimetableLabel[]): Promise<void> {
  const dropped = before.filter((label) => !after.includes(label));
  const keys = dropped.map(({ id }) => `${TRIPS_KEY}/${id}`);
  // Only the first can be from 0.2.0.
  if (dropped[0] === before[0]) keys.push(TRIPS_KEY);
  await tx.setting.deleteMany({ where: { key: { in: [LABEL_KEY, ...keys] } } });
  const [first, ...later] = after;
  if (first)
    await tx.setting.create({
      data: { key: LABEL_KEY, data: JSON.stringify({ ...first, later }) },
    });
}
