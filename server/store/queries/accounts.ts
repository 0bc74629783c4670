/** Users, device passwords and tokens. */
import type { UserView } from '@/domain/api/users';
import { MAX_TOKENS, MAX_USERS } from '@/domain/basics/accounts';
import { keepOldPasswords } from '@/domain/basics/old-passwords';
import type { TokenScope, User } from '@/domain/basics/roles';
import { type Identity, refuseOutsideUser } from '@/domain/basics/sign-on';
import type { Instant } from '@/domain/basics/time';
import { byCrossingId } from '@/domain/crossing/crossing';
import { hashSecret, newSecret } from '../../host/secrets';
import { administer, type Author, refuseOver } from './announce';
import { type Device, subjectOf } from './config';
import type { Db, Tx } from './rows';
import { replaceRows } from './writing';

/** False if the name is taken. */
export function addUser(
  db: Db,
  { name, roles, passwordHash }: User & { passwordHash: string },
  author: Author,
): Promise<boolean> {
  return administer(db, author, async (tx, announce) => {
    if (await tx.user.findUnique({ where: { name } })) return false;
    await tx.user.create({ data: { name, roles: roles.join(' '), passwordHash } });
    refuseOver(MAX_USERS, await tx.user.count());
    await announce({ action: 'user-added', name, roles });
    return true;
  });
}

/** It keeps the name that it first got, since the journal knows it by that. */
export function saveOutsideUser(db: Db, identity: Identity, author: Author): Promise<void> {
  const subject = subjectOf(identity);
  const { roles } = identity;
  return administer(db, author, async (tx, announce) => {
    const known = await tx.user.findFirst({ where: { subject } });
    if (known) {
      const { name, disabled } = known;
      const generation = { increment: Number(roles.length === 0) };
      await tx.user.update({ where: { name }, data: { roles: roles.join(' '), generation } });
      return announce({ action: 'user-changed', name, roles, disabled });
    }
    let { name } = identity;
    for (let number = 2; await tx.user.findUnique({ where: { name } }); number++)
      name = `${identity.name}#${number}`;
    await tx.user.create({ data: { name, roles: roles.join(' '), passwordHash: '', subject } });
    refuseOver(MAX_USERS, await tx.user.count());
    await announce({ action: 'user-added', name, roles });
  });
}

export function changeUser(
  db: Db,
  { name, roles, disabled }: UserView,
  author: Author,
): Promise<'changed' | 'not-found' | 'last-admin'> {
  return administer(db, author, async (tx, announce) => {
    if (!(await tx.user.findUnique({ where: { name } }))) return 'not-found';
    const admins = await tx.user.findMany({
      where: { disabled: false, roles: { contains: 'admin' } },
    });
    const isLastAdmin = admins.length === 1 && admins[0]?.name === name;
    if (isLastAdmin && (disabled || !roles.includes('admin'))) return 'last-admin';
    await tx.user.update({
      where: { name },
      data: { roles: roles.join(' '), disabled, generation: { increment: Number(disabled) } },
    });
    await announce({ action: 'user-changed', name, roles, disabled });
    return 'changed';
  });
}

/** False if there is no such user. */
export function setPassword(
  db: Db,
  name: string,
  passwordHash: string,
  author: Author,
): Promise<boolean> {
  return administer(db, author, async (tx, announce) => {
    refuseOutsideUser(name);
    const data = { passwordHash, generation: { increment: 1 } };
    if ((await tx.user.updateMany({ where: { name }, data })).count === 0) return false;
    await announce({ action: 'password-set', name });
    return true;
  });
}

const isInRegister = async (tx: Tx, id: string): Promise<boolean> =>
  (await tx.crossing.count({ where: { id, retiredAt: null } })) > 0;

async function saveDevice(tx: Tx, crossing: string, fields: Partial<Device>): Promise<void> {
  await tx.device.upsert({ where: { crossing }, create: { ...fields, crossing }, update: fields });
}

/** A device that is disabled stays so. */
async function replacePasswords(
  tx: Tx,
  rows: Pick<Device, 'crossing' | 'passwordHash'>[],
): Promise<void> {
  const barred = await tx.device.findMany({ where: { disabled: true } });
  const disabled = new Set(barred.map(({ crossing }) => crossing));
  await replaceRows(
    tx.device,
    'crossing',
    rows.map((row) => ({ ...row, disabled: disabled.has(row.crossing) })),
  );
}

/** The old password ends at `oldUntil`, or else at once. False if the crossing is not in the register. */
export function setDevicePassword(
  db: Db,
  {
    crossing,
    passwordHash,
    oldUntil,
  }: { crossing: string; passwordHash: string; oldUntil: Instant | null },
  author: Author,
): Promise<boolean> {
  return administer(db, author, async (tx, announce) => {
    if (!(await isInRegister(tx, crossing))) return false;
    const before = await tx.device.findUnique({ where: { crossing } });
    const device = before && { ...before, oldUntil: Number(before.oldUntil) };
    await saveDevice(tx, crossing, {
      passwordHash,
      ...keepOldPasswords(device, oldUntil, author.now),
    });
    await announce({ action: 'device-password-set' }, crossing);
    return true;
  });
}

/** For every crossing that has none, and for the `renewed`. No other is touched, so no connection is cut. */
export function makeDevicePasswords(
  db: Db,
  renewed: string[],
  author: Author,
): Promise<{ username: string; password: string }[]> {
  return administer(db, author, async (tx, announce) => {
    const devices = await tx.device.findMany({
      where: { passwordHash: { not: null } },
      select: { crossing: true },
    });
    const kept = new Set(devices.map(({ crossing }) => crossing));
    for (const id of renewed) kept.delete(id);
    const register = await tx.crossing.findMany({
      where: { retiredAt: null },
      select: { id: true },
    });
    const made = register
      .filter(({ id }) => !kept.has(id))
      .sort(byCrossingId)
      .map(({ id }) => ({ username: id, password: newSecret() }));
    const rows = made.map(({ username, password }) => ({
      crossing: username,
      passwordHash: hashSecret(password),
    }));
    await replacePasswords(tx, rows);
    if (rows.length > 0)
      await announce({
        action: 'device-passwords-set',
        crossings: rows.map(({ crossing }) => crossing),
      });
    return made;
  });
}

/** False if the crossing is not in the register. */
export function setDeviceDisabled(
  db: Db,
  crossing: string,
  disabled: boolean,
  author: Author,
): Promise<boolean> {
  return administer(db, author, async (tx, announce) => {
    if (!(await isInRegister(tx, crossing))) return false;
    await saveDevice(tx, crossing, { disabled });
    await announce({ action: disabled ? 'device-disabled' : 'device-enabled' }, crossing);
    return true;
  });
}

/** The demo makes new ones at each start, which is nothing to journal. */
export async function setDemoDevicePasswords(db: Db, hashes: Map<string, string>): Promise<void> {
  const rows = [...hashes].map(([crossing, passwordHash]) => ({ crossing, passwordHash }));
  await db.$transaction((tx) => replacePasswords(tx, rows));
}

/** False if the name is taken. */
export function addToken(
  db: Db,
  name: string,
  tokenHash: string,
  author: Author,
  scopes: TokenScope[] = [],
): Promise<boolean> {
  return administer(db, author, async (tx, announce) => {
    if (await tx.token.findUnique({ where: { name } })) return false;
    await tx.token.create({
      data: {
        name,
        tokenHash,
        scopes: scopes.join(' '),
        createdBy: author.user ?? '',
        createdAt: author.now,
      },
    });
    refuseOver(MAX_TOKENS, await tx.token.count());
    await announce({ action: 'token-added', name });
    return true;
  });
}

export function revokeToken(db: Db, name: string, author: Author): Promise<boolean> {
  return administer(db, author, async (tx, announce) => {
    if ((await tx.token.deleteMany({ where: { name } })).count === 0) return false;
    await announce({ action: 'token-revoked', name });
    return true;
  });
}
