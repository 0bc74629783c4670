/** A page of 100,000 fault records, and the time from a stor fejl to the roster's first call. */
import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import { HOUR_MS } from '@/domain/basics/time';
import { foldFault, newFault } from '@/domain/events/faults';
import { nothingDecided } from '@/domain/supervision/rules/rule';
import { withStore } from '@/server/cli/with-store';
import { emptyBatch } from '@/server/store/queries/batch';
import { serve } from '../support/processes';
import { startWebhook } from '../support/receivers';
import { aCrossing, aRoster, FAULTY } from '../support/samples';
import { furnishedFolder } from '../support/site';
import { spread, timed, until } from './measures';

const RECORDS = 100_000;
const A_BATCH = 500;
const crossings = Array.from({ length: 50 }, (_, index) =>
  aCrossing({ id: `${index + 1}`, staleAfterS: 86_400 }),
);
const END = Date.now() - HOUR_MS;

function pastFault(index) {
  const event = {
    faultId: randomUUID(),
    crossing: crossings[index % 50].id,
    kind: 'major-fault',
    user: 'a',
    by: 'a',
    to: 'a',
  };
  const at = END - index * HOUR_MS;
  const record = ['called', 'accepted', 'on-site', 'repaired', 'proved', 'closed'].reduce(
    (fault, action, step) =>
      foldFault(fault, { ...event, action, phone: null, eta: null, at: at + step * 60_000 }),
    newFault({ ...event, at }),
  );
  return {
    ...record,
    causeCode: index % 1000 === 0 ? null : 'lamp',
    remedy: 'The lamp was changed',
  };
}

export async function faults() {
  const data = await furnishedFolder(crossings);
  await withStore({ data }, async (store) => {
    for (let serial = 1; serial <= RECORDS / A_BATCH; serial++) {
      const records = Array.from({ length: A_BATCH }, (_, index) =>
        pastFault((serial - 1) * A_BATCH + index),
      );
      await store.commit({
        ...emptyBatch(serial),
        entries: [{ serial, ...nothingDecided(), faults: records }],
      });
    }
  });
  const server = await serve(data, '--keep-days', 36_500);
  const technician = await server.as('maintenance');
  const daysAgo = (days) => new Date(END - days * 24 * HOUR_MS).toISOString();
  const asked = {
    'newest page': '/faults',
    'page five years back': `/faults?to=${daysAgo(1826)}`,
    'page of one crossing': '/faults?crossing=7',
    'page of the closed': '/faults?open=false',
    'page without a cause': '/faults?uncaused=true',
  };
  const rows = {};
  for (const [name, path] of Object.entries(asked)) {
    if ((await technician.list(path)).length !== 100) throw new Error(`${path} is not a full page`);
    const times = [];
    for (let count = 0; count < 100; count++) times.push(await timed(() => technician.get(path)));
    rows[name] = spread(times);
  }

  const admin = await server.as('admin');
  const hook = await startWebhook();
  await admin.post('/recipients', { name: 'a', channel: 'webhook', address: hook.address });
  await admin.post(
    '/rosters',
    aRoster({ recipients: ['a'], backup: [], startsAt: '2020-01-06T07:00' }),
  );
  const times = [];
  for (const { id } of crossings.slice(0, 15)) {
    const gateway = await server.gateway(id);
    // Or each would come just after a round of the dispatcher.
    await delay(Number(id) * 60);
    times.push(
      await timed(async () => {
        await gateway.report(FAULTY);
        await until(() =>
          hook.messages.some(({ calls }) => calls.some(({ crossing }) => crossing === id)),
        );
      }),
    );
  }
  return { ...rows, 'stor fejl to the first call': spread(times) };
}
