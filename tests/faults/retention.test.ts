import { expect, test } from 'vitest';
import { DAY_MS } from '@/domain/basics/time';
import { withStore } from '@/server/cli/with-store';
import { dataArguments, dataOptions, runSql } from '../support/databases';
import { journalledStatuses } from '../support/load';
import { ledvogter, serve, serveAt } from '../support/processes';
import { CLOSING, OPEN } from '../support/samples';
import { TestClock } from '../support/scope';
import { startSite } from '../support/site';

test('history outlives a boot with a wrong date, and statuses are kept as long as was asked', async () => {
  const clock = new TestClock();
  clock.skip(-45 * 86_400);
  const site = await startSite({ clock });
  let seq = 0;
  await (await site.as('operator')).post('/notes', { text: 'Long ago' });
  for (const [signals, days] of [
    [OPEN, 2],
    [CLOSING, 43],
    [OPEN, 0],
  ]) {
    await (await site.gateway()).report(signals, { seq: ++seq });
    await site.stop();
    // A running server writes the day's checkpoint within a second.
    await withStore(dataOptions(site.data), (store) => store.checkpointIfDue());
    clock.skip(days * 86_400);
    await site.start();
  }
  await site.stop();
  // As if it had run through those days.
  await runSql(site.data, `UPDATE "Installation" SET "trustedTime" = ${Date.now()}`);
  const statuses = ['210:1', '210:2', '210:3'];

  const misdated = await serveAt(Date.now() + 3650 * DAY_MS, site.data);
  await misdated.printed(/The clock has jumped/);
  await misdated.kill('SIGTERM');

  const server = await serve(site.data, '--keep-statuses-days', 365, '--keep-days', 30);
  const operator = await server.as('operator');
  await expect.poll(() => operator.list('/events?type=log')).toEqual([]);
  expect(await journalledStatuses(operator)).toEqual(statuses);
  expect((await ledvogter(['journal', 'verify', ...dataArguments(site.data)])).code).toBe(0);
});
