/** Memory and disk while PostgreSQL is away, at 100 statuses a second. `MINUTES` is 60 unless given. */
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { manyCrossings, metric } from '../support/load';
import { newDatabase, startCluster } from '../support/postgresql';
import { startMosquitto } from '../support/processes';
import { scope } from '../support/scope';
import { ledvogter } from './contestants';
import { round, timed, until, usageOf } from './measures';
import { Traffic } from './traffic';

const MINUTES = Number(process.env.MINUTES ?? 60);
const SAMPLES = 6;

export async function outage() {
  const cluster = await startCluster({ fsync: true });
  scope.add(cluster.remove);
  const crossings = manyCrossings(51);
  const traffic = new Traffic(crossings);
  const [broker, databaseUrl] = [await startMosquitto(), await newDatabase(cluster.url)];
  const server = await ledvogter(broker.url, crossings, traffic.onSeen, databaseUrl);
  await traffic.connect(server.mqttUrl);
  const log = join(server.data, 'log');
  const sample = () => ({
    'memory MB': usageOf(server.child).nowMb,
    'local log MB': Math.round(
      readdirSync(log).reduce((sum, name) => sum + statSync(join(log, name)).size, 0) / 1e6,
    ),
  });

  await traffic.steadily(100, 30);
  const rows = { Before: sample() };
  await cluster.stop();
  for (let count = 1; count <= SAMPLES; count++) {
    await traffic.steadily(100, (MINUTES * 60) / SAMPLES);
    rows[`Away for ${round((count * MINUTES) / SAMPLES)} min`] = sample();
  }
  await cluster.start();
  const isCopied = async () => (await metric(server.url, 'journal_failing')) === 0;
  const catchUpMs = await timed(() => until(isCopied, 1_800_000));
  const journalled = (await server.operator.get('/events.csv?type=status')).split('\n').length - 2;
  rows[`Caught up after ${Math.round(catchUpMs / 1000)} s`] = { lost: traffic.sent - journalled };
  return rows;
}
