import { setImmediate } from 'node:timers/promises';
import type { EVIDENCE_ROUTES, PackageInput } from '@/domain/api/evidence';
import { badInput, Refusal } from '@/domain/basics/refusal';
import type { User } from '@/domain/basics/roles';
import { type Instant, MINUTE_MS, toIso } from '@/domain/basics/time';
import { zonedIso } from '@/domain/basics/zoned-time';
import { stamp } from '@/domain/events/stamp';
import type { PackageQuery } from '../../files/evidence/evidence';
import { type Handlers, wholeList } from '../route';
import { notFound } from './administration';
import type { Parts } from './parts';

export function evidenceRoutes(
  parts: Parts<
    'store' | 'history' | 'journal' | 'trains' | 'config' | 'change' | 'clock' | 'timeZone'
  >,
): Handlers<typeof EVIDENCE_ROUTES> {
  const { store, history, journal, trains, config, change, clock, timeZone } = parts;

  function refuseFuture(from: Instant): void {
    if (from > clock.now())
      throw badInput(['Perioden er ikke begyndt endnu.', 'The period has not begun yet.']);
  }

  async function queryFor(user: User, input: PackageInput): Promise<PackageQuery> {
    const { from } = input;
    refuseFuture(from);
    await trains.settled();
    const now = clock.now();
    const to = Math.max(from, Math.min(input.to, now));
    const query: PackageQuery = {
      ...{ from, to, now, user },
      crossings: [...new Set(input.crossing)],
      clock: input.clock,
      language: input.language ?? config.contents.locale?.language ?? 'da',
      timeZone: timeZone(),
      trains: [],
      uncovered: [],
      timetables: trains.labels.map(({ name, importedAt }) => ({ name, importedAt })),
    };
    for (const crossing of query.crossings) {
      await setImmediate();
      const { items } = trains.due(crossing, {
        at: from,
        minutes: (to - from) / MINUTE_MS,
        overdue: false,
      });
      query.trains.push(...items.map((train) => ({ ...train, crossing })));
      if ([from, to].some((at) => trains.due(crossing, { at, minutes: 0 }).coverage === 'none'))
        query.uncovered.push(crossing);
    }
    query.trains.sort((a, b) => (a.plannedAt ?? a.dueAt) - (b.plannedAt ?? b.dueAt));
    return query;
  }

  return {
    async 'GET /incident.zip'({ user, input, reply }) {
      const query = await queryFor(user, input);
      const { bytes, digest } = await history.incidentPackage(query);
      const { crossings, from, to } = query;
      const taken = {
        action: 'package-taken',
        crossings,
        from: toIso(from),
        to: toIso(to),
        digest,
      } as const;
      journal.appendEvents([
        { type: 'access', crossing: null, ...stamp(clock.now()), user: user.name, ...taken },
      ]);
      if (!(await journal.saved()))
        throw new Refusal('unavailable', 'journal-failing', 'The taking cannot be journalled.');
      const start = zonedIso(query.timeZone)(from).slice(0, 16).replace(':', '');
      const name = ['ledvogter', ...crossings.slice(0, 5), start].join('-');
      void reply
        .type('application/zip')
        .header('content-disposition', `attachment; filename="${name}.zip"`);
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    },
    async 'GET /incident/record'({ user, input, reply }) {
      const json = await history.incidentRecordJson(await queryFor(user, input));
      void reply.type('application/json');
      return Buffer.from(json);
    },
    'GET /incidents': async () => wholeList(await history.listIncidents()),
    'POST /incidents'({ user, input }) {
      refuseFuture(input.from);
      const incident = { ...input, from: toIso(input.from), to: toIso(input.to) };
      return change(user, (author) => store.registerIncident(incident, author));
    },
    async 'POST /incidents/:id/release'({ user, id, input: { reason } }) {
      if (!(await change(user, (author) => store.releaseIncident(id, reason, author))))
        throw notFound('registered incident');
    },
  };
}
