import type { Locale } from '@/domain/basics/locale';
import { type GatewayProfile, MAX_PROFILES } from '@/domain/crossing/gateways/profile';
import type { Layer, MapStation, NetworkView, Track } from '@/domain/crossing/network';
import type { SettingKind } from '@/domain/events/events';
import { MAX_RECIPIENTS, type Recipient } from '@/domain/events/notifications';
import { MAX_ROSTERS, type Roster } from '@/domain/events/roster';
import { type InspectionKind, MAX_INSPECTION_KINDS } from '@/domain/planning/inspections';
import type { ReviewMail } from '@/domain/planning/weeks';
import { administer, type Author, refuseOver } from './announce';
import type { Db, Tx } from './rows';
import { replaceRows } from './writing';

export interface Settings {
  gateway: GatewayProfile;
  recipient: Recipient;
  roster: Roster;
  inspection: InspectionKind;
  review: ReviewMail;
  map: Layer<Track | MapStation>;
  site: Locale;
}

const LIMITS: Partial<Record<SettingKind, number>> = {
  gateway: MAX_PROFILES,
  recipient: MAX_RECIPIENTS,
  roster: MAX_ROSTERS,
  inspection: MAX_INSPECTION_KINDS,
};

/** By name. */
export async function loadSettings<Kind extends SettingKind>(
  db: Tx,
  kind: Kind,
): Promise<Map<string, Settings[Kind]>> {
  const prefix = `${kind}/`;
  const rows = await db.setting.findMany({
    where: { key: { startsWith: prefix } },
    orderBy: { key: 'asc' },
  });
  return new Map(
    rows.map(({ key, data }) => [key.slice(prefix.length), JSON.parse(data) as Settings[Kind]]),
  );
}

/** A profile decides what a crossing's signals mean, so an inquiry needs the old one. Other kinds may hold secrets. */
async function replacing(tx: Tx, kind: SettingKind, name: string): Promise<{ replaced?: string }> {
  if (kind !== 'gateway') return {};
  const row = await tx.setting.findUnique({ where: { key: `${kind}/${name}` } });
  return { replaced: row?.data ?? '' };
}

/** All or none of `values`, by name. */
export function saveSettings(
  db: Db,
  kind: SettingKind,
  values: Record<string, Settings[SettingKind]>,
  author: Author,
): Promise<void> {
  return administer(db, author, async (tx, announce) => {
    const count = (): Promise<number> =>
      tx.setting.count({ where: { key: { startsWith: `${kind}/` } } });
    const before = await count();
    for (const [name, value] of Object.entries(values)) {
      const old = await replacing(tx, kind, name);
      await replaceRows(tx.setting, 'key', [
        { key: `${kind}/${name}`, data: JSON.stringify(value) },
      ]);
      await announce({ action: 'setting-saved', kind, name, ...old });
    }
    // Where an earlier release let too many in, those can still be changed.
    const after = await count();
    if (after > before) refuseOver(LIMITS[kind] ?? Infinity, after);
  });
}

/** False if there is none of that name. */
export function removeSetting(
  db: Db,
  kind: SettingKind,
  name: string,
  author: Author,
): Promise<boolean> {
  return administer(db, author, async (tx, announce) => {
    const old = await replacing(tx, kind, name);
    const { count } = await tx.setting.deleteMany({ where: { key: `${kind}/${name}` } });
    if (count === 0) return false;
    if (kind === 'recipient')
      await tx.call.deleteMany({ where: { recipient: name, state: 'waiting' } });
    await announce({ action: 'setting-removed', kind, name, ...old });
    return true;
  });
}

/** As JSON, since a large network would hold up the main thread if it were built there. */
export async function networkJson(db: Db, shipped: NetworkView): Promise<string> {
  const own = [...(await loadSettings(db, 'map'))].map(([name, layer]) => [
    name,
    { ...layer, own: true },
  ]);
  return JSON.stringify({ ...shipped, ...Object.fromEntries(own) });
}
