import type { ImportChoices, RegisterPreview, RetiredCrossing } from '@/domain/api/register';
import type { Phrase } from '@/domain/basics/phrase';
import { remark } from '@/domain/basics/remark';
import { type Instant, toIso } from '@/domain/basics/time';
import { byCrossingId, type Crossing, readCrossing, titleOf } from '@/domain/crossing/crossing';
import { type Mapping, MAX_CROSSINGS } from '@/domain/crossing/register';
import { EMPTY_RECORD, isInService } from '@/domain/supervision/state/record';
import type { Plan, StoredRegister, Writes } from '../../files/register/plan';
import type { RegisterFile } from '../../files/register/register-file';
import { administer, type Announce, type Author, refuseOver } from './announce';
import { loadRecords } from './records';
import type { Db, Tx } from './rows';
import { rulesInForce } from './rules';
import { loadSettings } from './settings';
import { replaceRows } from './writing';

const MAPPINGS_KEY = 'import/mappings';
const MAX_MAPPINGS = 20;
const IDS_A_QUERY = 500;

/** With `since`, also those that were retired after it. */
export async function listCrossings(db: Tx, since = Number.MAX_SAFE_INTEGER): Promise<Crossing[]> {
  const rows = await db.crossing.findMany({
    where: { OR: [{ retiredAt: null }, { retiredAt: { gt: since } }] },
  });
  return rows.map(({ data }) => readCrossing(data)).sort(byCrossingId);
}

export async function listRetired(db: Db): Promise<RetiredCrossing[]> {
  const rows = await db.crossing.findMany({ where: { retiredAt: { not: null } } });
  return rows
    .map(({ data, retiredAt }) => {
      const { id, writtenId, name } = readCrossing(data);
      return { id, writtenId, name, retiredAt: toIso(Number(retiredAt)) };
    })
    .sort(byCrossingId);
}

const revisionOf = async (db: Tx): Promise<number> =>
  (await db.installation.findFirst())?.directoryRevision ?? 0;

/** All that an import is planned against. The revision is read first, so that a change meanwhile outdates it. */
export async function loadRegister(db: Tx): Promise<StoredRegister> {
  const revision = await revisionOf(db);
  const rows = await db.crossing.findMany();
  return {
    revision,
    rows: rows.map(({ data, retiredAt }) => ({ data, isRetired: retiredAt !== null })),
    profiles: await loadSettings(db, 'gateway'),
    rules: await rulesInForce(db),
    mappings: await loadMappings(db),
  };
}

async function plan(tx: Tx, file: RegisterFile, choices: ImportChoices): Promise<Plan> {
  // On demand, since it brings all the readers along.
  const { planImport, presentOf } = await import('../../files/register/plan');
  return planImport(file, presentOf(await loadRegister(tx)), choices);
}

function store(tx: Tx, crossings: Crossing[], retiredAt: number | null = null): Promise<void> {
  const rows = crossings.map((row) => ({ id: row.id, retiredAt, data: JSON.stringify(row) }));
  return replaceRows(tx.crossing, 'id', rows);
}

/** Whoever holds a retired device must not get in when its number is used again. */
async function endDevicePasswords(tx: Tx, ids: string[]): Promise<void> {
  const data = { passwordHash: null, oldPasswordHash: null, oldUntil: null };
  for (let at = 0; at < ids.length; at += IDS_A_QUERY)
    await tx.device.updateMany({
      where: { crossing: { in: ids.slice(at, at + IDS_A_QUERY) } },
      data,
    });
}

async function write(tx: Tx, announce: Announce, writes: Writes, now: Instant): Promise<void> {
  const { saved, retiring, returning, remembered, actions } = writes;
  await store(tx, saved);
  await store(tx, retiring, now);
  await endDevicePasswords(tx, returning);
  if (remembered) await rememberMapping(tx, remembered.layoutKey, remembered.mapping);
  for (const action of actions) await announce(action);
}

/** Writes what was planned against `revision`. False, with nothing changed, if that is outdated. */
export function writeImport(
  db: Db,
  writesJson: string,
  revision: number,
  author: Author,
): Promise<boolean> {
  const writes = JSON.parse(writesJson) as Writes;
  return administer(db, author, async (tx, announce) => {
    if ((await revisionOf(tx)) !== revision) return false;
    await write(tx, announce, writes, author.now);
    return true;
  });
}

/** Plans and writes in one step, for a register that is no user's file, such as the demo's. */
export function replaceRegister(
  db: Db,
  file: RegisterFile,
  author: Author,
  choices: ImportChoices = {},
): Promise<RegisterPreview> {
  return administer(db, author, async (tx, announce) => {
    const planned = await plan(tx, file, choices);
    const writes = (await import('../../files/register/plan')).writesOf(planned);
    if (writes) await write(tx, announce, writes, author.now);
    return planned.preview;
  });
}

async function loadMappings(db: Tx): Promise<Record<string, Mapping>> {
  const row = await db.setting.findUnique({ where: { key: MAPPINGS_KEY } });
  return JSON.parse(row?.data ?? '{}') as Record<string, Mapping>;
}

async function rememberMapping(tx: Tx, layoutKey: string, mapping: Mapping): Promise<void> {
  const others = Object.entries(await loadMappings(tx)).filter(([key]) => key !== layoutKey);
  const latest = [...others, [layoutKey, mapping]].slice(-MAX_MAPPINGS);
  await replaceRows(tx.setting, 'key', [
    { key: MAPPINGS_KEY, data: JSON.stringify(Object.fromEntries(latest)) },
  ]);
}

/** Adds or changes the file's one crossing, and leaves the others. */
export function saveCrossing(
  db: Db,
  file: RegisterFile,
  { isNew, notInService }: { isNew: boolean; notInService?: boolean },
  author: Author,
): Promise<RegisterPreview> {
  return administer(db, author, async (tx, announce) => {
    const id = file.crossings[0]?.id ?? '';
    const holder = isNew ? await tx.crossing.findUnique({ where: { id } }) : null;
    const problems = holder
      ? [...file.problems, remark(takenBy(holder), null, 'id')]
      : file.problems;
    const { preview, saved } = await plan(tx, { ...file, problems }, { add: true, notInService });
    if (saved.length === 0) return preview;
    await store(tx, saved);
    const [change] = preview.changed;
    await announce(
      change ? { action: 'crossing-changed', cells: change.cells } : { action: 'crossing-added' },
      id,
    );
    return preview;
  });
}

function takenBy({ data, retiredAt }: { data: string; retiredAt: bigint | null }): Phrase {
  if (retiredAt === null) return ['findes allerede', 'is taken'];
  const title = titleOf(readCrossing(data));
  return [
    `tilhører ${title}, som er udgået; genindsæt den, eller vælg et andet nummer`,
    `belongs to ${title}, which is retired; reinstate it, or choose another number`,
  ];
}

/** False if no retired crossing has the id. */
export function reinstateCrossing(
  db: Db,
  id: string,
  keepPassword: boolean,
  author: Author,
): Promise<boolean> {
  return administer(db, author, async (tx, announce) => {
    const where = { id, retiredAt: { not: null } };
    if ((await tx.crossing.updateMany({ where, data: { retiredAt: null } })).count === 0)
      return false;
    refuseOver(MAX_CROSSINGS, await tx.crossing.count({ where: { retiredAt: null } }));
    if (!keepPassword) await endDevicePasswords(tx, [id]);
    await announce({ action: 'crossing-added' }, id);
    return true;
  });
}

/** For the command line. A running server has fresher records. */
export async function notInService(db: Db): Promise<string[]> {
  const records = await loadRecords(db);
  return (await listCrossings(db))
    .filter((crossing) => !isInService(crossing, records.get(crossing.id) ?? EMPTY_RECORD))
    .map(({ id }) => id);
}

/** Returns those that it changed. Nothing takes a crossing out of service again. */
export function putIntoService(db: Db, ids: string[], author: Author): Promise<string[]> {
  return administer(db, author, async (tx, announce) => {
    const chosen = new Set(ids);
    const waiting = (await listCrossings(tx)).filter(
      ({ id, inService }) => chosen.has(id) && !inService,
    );
    await store(
      tx,
      waiting.map((crossing) => ({ ...crossing, inService: true })),
    );
    const crossings = waiting.map(({ id }) => id);
    if (crossings.length > 0)
      await announce(
        { action: 'put-into-service', crossings },
        crossings.length === 1 ? crossings[0] : undefined,
      );
    return crossings;
  });
}

/** False if it is not in the register. */
export function retireCrossing(db: Db, id: string, author: Author): Promise<boolean> {
  return administer(db, author, async (tx, announce) => {
    const { count } = await tx.crossing.updateMany({
      where: { id, retiredAt: null },
      data: { retiredAt: author.now },
    });
    if (count > 0) await announce({ action: 'crossing-retired' }, id);
    return count > 0;
  });
}
