/** The registered incidents. One that is released lives on only in the journal. */
import { randomUUID } from 'node:crypto';
import type { RegisteredIncident } from '@/domain/api/evidence';
import { Refusal } from '@/domain/basics/refusal';
import { toIso } from '@/domain/basics/time';
import { byCrossingId, type Crossing, readCrossing } from '@/domain/crossing/crossing';
import type { Coverage } from '@/domain/events/evidence';
import { administer, type Author, refuseOver } from './announce';
import type { Db, Tx } from './rows';

const PREFIX = 'incident/';
const MAX_INCIDENTS = 200;

/** The earliest first. */
export async function listIncidents(db: Tx): Promise<RegisteredIncident[]> {
  const rows = await db.setting.findMany({ where: { key: { startsWith: PREFIX } } });
  return rows
    .map(({ data }) => JSON.parse(data) as RegisteredIncident)
    .sort((a, b) => Date.parse(a.from) - Date.parse(b.from));
}

/** Also those that are retired. */
export async function requireCrossings(db: Tx, ids: string[]): Promise<Crossing[]> {
  const rows = await db.crossing.findMany({ where: { id: { in: ids } } });
  const unknown = ids.find((id) => !rows.some((row) => row.id === id));
  if (unknown !== undefined)
    throw new Refusal('not-found', 'not-found', `There is no crossing "${unknown}".`);
  return rows.map(({ data }) => readCrossing(data)).sort(byCrossingId);
}

export function registerIncident(
  db: Db,
  { title, from, to, crossings: asked }: Coverage & { title: string },
  author: Author,
): Promise<RegisteredIncident> {
  return administer(db, author, async (tx, announce) => {
    const crossings = (await requireCrossings(tx, asked)).map(({ id }) => id);
    const held = await listIncidents(tx);
    refuseOver(MAX_INCIDENTS, held.length + 1);
    const other = held.find(
      (each) =>
        each.from <= to && from <= each.to && each.crossings.some((id) => crossings.includes(id)),
    );
    if (other) {
      const message = `The period overlaps the incident "${other.title}" at the same crossing.`;
      throw new Refusal('conflict', 'incident-overlaps', message);
    }
    const id = randomUUID();
    const facts = { title, crossings, from, to };
    const incident = { id, ...facts, registeredBy: author.user, registeredAt: toIso(author.now) };
    await tx.setting.create({ data: { key: PREFIX + id, data: JSON.stringify(incident) } });
    await announce({ action: 'incident-registered', incidentId: id, ...facts });
    return incident;
  });
}

/** False if none with that id is held. */
export function releaseIncident(
  db: Db,
  id: string,
  reason: string,
  author: Author,
): Promise<boolean> {
  return administer(db, author, async (tx, announce) => {
    const incident = (await listIncidents(tx)).find((each) => each.id === id);
    if (!incident) return false;
    await tx.setting.delete({ where: { key: PREFIX + id } });
    await announce({ action: 'incident-released', incidentId: id, title: incident.title, reason });
    return true;
  });
}
