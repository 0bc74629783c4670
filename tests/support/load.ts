import { setTimeout as delay } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { connectGateway } from './clients';
import { aCrossing, CLOSING, OPEN } from './samples';

const MAX_STATUSES = 100_000;

export const manyCrossings = (count, traits = {}) =>
  Array.from({ length: count }, (_, index) =>
    aCrossing({ id: `${index + 1}`, staleAfterS: 86_400, ...traits }),
  );

/** Devices that change without pause, reconnect, and send again what was not acknowledged. */
export async function startLoad(url, crossings, options = {}) {
  const acknowledged = [];
  let isRunning = true;
  const loops = [];
  for (const { id } of crossings) {
    const gateway = await connectGateway(url, id, {
      username: id,
      password: `pw-${id}`,
      reconnectPeriod: 100,
      will: undefined,
      ...options,
    });
    // An odd number, so that the status after a lost batch can look unchanged.
    const sendBatch = () =>
      Array.from({ length: 9 }, async () => {
        const key = `${id}:${gateway.seq + 1}`;
        await gateway.report(gateway.seq % 2 ? OPEN : CLOSING);
        acknowledged.push(key);
      });
    loops.push(
      (async () => {
        while (isRunning && gateway.seq < MAX_STATUSES)
          await Promise.all([...sendBatch(), delay(250)]);
      })().catch(() => {}),
    );
  }
  return {
    acknowledged,
    async stop() {
      isRunning = false;
      await Promise.all(loops);
      return acknowledged.toSorted();
    },
  };
}

/** As `crossing:seq`, sorted, with any repeat. */
export async function journalledStatuses(caller) {
  const rows = parse(await caller.get('/events.csv?type=status&separator=comma'), {
    columns: true,
  });
  return rows.map(({ crossing, seq }) => `${crossing}:${seq}`).sort();
}

export async function metric(url, name) {
  return Number(
    new RegExp(`^ledvogter_${name} (\\S+)`, 'm').exec(
      await (await fetch(`${url}/metrics`)).text(),
    )[1],
  );
}
