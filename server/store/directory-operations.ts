/** The directory is who and what Ledvogter knows: crossings, users and devices. */
import { randomUUID } from 'node:crypto';
import { byCrossingId, CROSSING_DEFAULTS, type Crossing } from '@/domain/crossing';
import { stamp, type AdminAction } from '@/domain/events';
import type { Role, User } from '@/domain/roles';
import { changedNames } from '@/domain/signals';
import type { Instant } from '@/domain/time';
import { toEventRow, type Db, type Tx } from './rows';
import { upsertMany } from './sql';

export interface Installation {
  id: string;
  demo: boolean;
  journalSerial: number;
}

export async function ensureInstallation(db: Db): Promise<Installation> {
  const { id, demo, journalSerial } =
    (await db.installation.findFirst()) ??
    (await db.$transaction(
      async (tx) =>
        (await tx.installation.findFirst()) ??
        (await tx.installation.create({ data: { id: randomUUID() } })),
    ));
  return { id, demo, journalSerial: Number(journalSerial) };
}

export async function markAsDemo(db: Db): Promise<void> {
  await db.installation.updateMany({ data: { demo: true } });
}

export interface Account extends User {
  passwordHash: string;
}

export interface DirectoryContents {
  revision: number;
  crossings: Crossing[];
  accounts: Map<string, Account>;
  devicePasswordHashes: Map<string, string>;
}

/** Null if nothing has changed since `knownRevision`. */
export async function loadDirectory(
  db: Db,
  knownRevision: number,
): Promise<DirectoryContents | null> {
  const { directoryRevision: revision } = await db.installation.findFirstOrThrow();
  if (revision === knownRevision) return null;
  const users = await db.user.findMany();
  const devices = await db.device.findMany();
  return {
    revision,
    crossings: await listCrossings(db),
    accounts: new Map(
      users.map((user) => [user.name, { ...user, roles: user.roles.split(' ') as Role[] }]),
    ),
    devicePasswordHashes: new Map(devices.map((device) => [device.crossing, device.passwordHash])),
  };
}

/** With `since`, also those that were retired after it. */
export async function listCrossings(db: Tx, since = Number.MAX_SAFE_INTEGER): Promise<Crossing[]> {
  const rows = await db.crossing.findMany({
    where: { OR: [{ retiredAt: null }, { retiredAt: { gt: since } }] },
  });
  return rows
    .map(({ data }) => ({ ...CROSSING_DEFAULTS, ...(JSON.parse(data) as Crossing) }))
    .sort(byCrossingId);
}

export interface RegisterChanges {
  added: string[];
  changed: string[];
  retired: string[];
}

export async function previewRegister(db: Tx, crossings: Crossing[]): Promise<RegisterChanges> {
  const present = new Map((await listCrossings(db)).map((crossing) => [crossing.id, crossing]));
  const changes: RegisterChanges = { added: [], changed: [], retired: [] };
  for (const crossing of crossings) {
    const before = present.get(crossing.id);
    if (!before) changes.added.push(crossing.id);
    else if (changedNames(before, crossing).length > 0) changes.changed.push(crossing.id);
    present.delete(crossing.id);
  }
  return { ...changes, retired: [...present.keys()] };
}

/** Makes `crossings` the register. Those left out are retired, not deleted. */
export function replaceRegister(
  db: Db,
  crossings: Crossing[],
  now: Instant,
): Promise<RegisterChanges> {
  return db.$transaction(async (tx) => {
    const changes = await previewRegister(tx, crossings);
    if (changes.added.length + changes.changed.length + changes.retired.length === 0)
      return changes;
    await tx.crossing.updateMany({ where: { retiredAt: null }, data: { retiredAt: now } });
    const rows = crossings.map((row) => ({
      id: row.id,
      retiredAt: null,
      data: JSON.stringify(row),
    }));
    await upsertMany(tx, 'Crossing', rows);
    await announce(tx, null, now, { action: 'register-imported', ...changes });
    return changes;
  });
}

/** False if the name is taken. */
export function addUser(db: Db, account: Account, now: Instant): Promise<boolean> {
  const { name, roles, passwordHash } = account;
  return db.$transaction(async (tx) => {
    if (await tx.user.findUnique({ where: { name } })) return false;
    await tx.user.create({ data: { name, roles: roles.join(' '), passwordHash } });
    await announce(tx, null, now, { action: 'user-added', name, roles });
    return true;
  });
}

/** False if the crossing is not in the register. */
export function setDevicePassword(
  db: Db,
  crossing: string,
  passwordHash: string,
  now: Instant,
): Promise<boolean> {
  return db.$transaction(async (tx) => {
    if (!(await tx.crossing.findUnique({ where: { id: crossing, retiredAt: null } }))) return false;
    await upsertMany(tx, 'Device', [{ crossing, passwordHash }]);
    await announce(tx, crossing, now, { action: 'device-password-set' });
    return true;
  });
}

/** The demo makes new ones at each start, which is nothing to journal. */
export async function setDemoDevicePasswords(db: Db, hashes: Map<string, string>): Promise<void> {
  const rows = [...hashes].map(([crossing, passwordHash]) => ({ crossing, passwordHash }));
  await db.$transaction((tx) => upsertMany(tx, 'Device', rows));
}

/** Journals the change, and lets a running server know of it. */
async function announce(
  tx: Tx,
  crossing: string | null,
  now: Instant,
  action: AdminAction,
): Promise<void> {
  await tx.event.create({
    data: toEventRow({ type: 'admin', crossing, ...stamp(now), ...action }),
  });
  await tx.installation.updateMany({ data: { directoryRevision: { increment: 1 } } });
}
