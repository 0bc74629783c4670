/** Incident packages. They are gathered, worded and signed here, so the private key never leaves the store. */
import { createPrivateKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import type { IncidentRecord } from '@/domain/api/evidence';
import { may } from '@/domain/basics/roles';
import type { FaultRecord } from '@/domain/events/faults';
import { faultView } from '@/domain/views/faults';
import type { Evidence, PackageQuery } from '../../files/evidence/evidence';
import { filesOf } from '../../files/evidence/files';
import { recordOf } from '../../files/evidence/record';
import { publicPem, type SignedZip, signedZip } from '../../files/evidence/signed-zip';
import { lockJournal } from './append';
import { horizon } from './checkpoints';
import type { PlacedRow } from './events';
import { crossingRows, exhibitsOf, lastBefore, MAX_EVENTS, sharedRows } from './evidence-rows';
import { listAlarms, listClosures } from './history';
import { listIncidents, requireCrossings } from './incidents';
import { pastSettings } from './past-settings';
import { timing } from './replay';
import type { Db, Tx } from './rows';
import { journalHead } from './verification';

/** In the database, so that it goes wherever the journal goes: to a backup, to PostgreSQL, to the standby. */
const KEY = 'evidence/signing-key';

async function signingKey(db: Db): Promise<KeyObject> {
  const find = (tx: Tx): Promise<{ data: string } | null> =>
    tx.setting.findUnique({ where: { key: KEY } });
  async function make(tx: Tx): Promise<{ data: string }> {
    await lockJournal(tx);
    const pem = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
    return (await find(tx)) ?? tx.setting.create({ data: { key: KEY, data: JSON.stringify(pem) } });
  }
  const { data } = (await find(db)) ?? (await db.$transaction(make));
  return createPrivateKey(JSON.parse(data) as string);
}

/** As PEM. The pair is made at the first asking. */
export async function publicKey(db: Db): Promise<string> {
  return publicPem(await signingKey(db));
}

async function aboutCrossing(
  db: Db,
  crossing: string,
  query: PackageQuery,
): Promise<Evidence['crossings'][number] & { rows: PlacedRow[] }> {
  const { from, to, clock } = query;
  const withDetail = may(query.user, 'seeDetail');
  const page = { crossing, from, to, oldestFirst: true, limit: MAX_EVENTS };
  const alarms = (await listAlarms(db, page, withDetail)).items;
  const records = await db.fault.findMany({
    where: {
      crossing,
      openedAt: { lte: to },
      OR: [{ closedAt: null }, { closedAt: { gte: from } }],
    },
    orderBy: { openedAt: 'asc' },
  });
  const faults = records.map(({ data }) => faultView(JSON.parse(data) as FaultRecord, withDetail));
  const troubles = [...alarms, ...faults, ...faults.flatMap((fault) => fault.alarms)];
  const starts = [...alarms.map((each) => each.raisedAt), ...faults.map((each) => each.openedAt)];
  const rows = await crossingRows(db, crossing, query, {
    ids: new Set(troubles.map(({ id }) => id)),
    since: starts.reduce((first, at) => Math.min(first, Date.parse(at)), from),
  });
  const visits = await lastBefore(db, crossing, to + 1, 'maintenance', ['serviced', 'inspected']);
  return {
    id: crossing,
    rows: [...rows, ...visits],
    alarms,
    faults,
    closures: (await listClosures(db, page)).items,
    inspection: visits[0] ? { id: visits[0].id, at: visits[0].at } : null,
    timing: await timing(db, { crossing, from, to, clock }, withDetail),
  };
}

async function gather(db: Db, query: PackageQuery): Promise<Evidence> {
  const { from, to, user } = query;
  const register = await requireCrossings(db, query.crossings);
  const crossings = [];
  for (const { id } of register) crossings.push(await aboutCrossing(db, id, query));
  const rows = [...crossings.flatMap((each) => each.rows), ...(await sharedRows(db, query))];
  const { id: installation, demo } = await db.installation.findFirstOrThrow();
  return {
    query,
    installation,
    demo,
    crossings,
    exhibits: await exhibitsOf(db, rows, user),
    settings: await pastSettings(db, register, query, may(user, 'commission')),
    incidents: (await listIncidents(db)).filter(
      (each) =>
        Date.parse(each.from) <= to &&
        Date.parse(each.to) >= from &&
        each.crossings.some((id) => query.crossings.includes(id)),
    ),
    keptSince: (await horizon(db))?.at ?? null,
    journalHead: await journalHead(db),
  };
}

/** As JSON, which is cheap for the main thread to pass on. */
export async function incidentRecordJson(db: Db, query: PackageQuery): Promise<string> {
  return JSON.stringify(recordOf(await gather(db, query)) satisfies IncidentRecord);
}

export async function incidentPackage(db: Db, query: PackageQuery): Promise<SignedZip> {
  return signedZip(filesOf(await gather(db, query)), await signingKey(db));
}
