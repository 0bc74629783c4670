/** Reading from a journal of five million events. */
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import Database from 'libsql';
import { DAY_MS, HOUR_MS } from '@/domain/basics/time';
import { withStore } from '@/server/cli/with-store';
import { makeHistory } from '@/server/demo/history';
import { demoRegister } from '@/server/demo/register';
import { readLines } from '@/server/files/map/lines';
import { seededRandom } from '@/simulator/random';
import { serve } from '../support/processes';
import { furnishedFolder } from '../support/site';
import { CACHE, follow } from './contestants';
import { quantile, round, spread, timed, until, usageOf } from './measures';
import { Traffic } from './traffic';

const EVENTS = 5_000_000;
const SPAN_MS = 4 * DAY_MS;
const START = Date.parse('2026-01-05T00:00:00Z');
const lines = readLines();
const crossings = demoRegister(lines).map((crossing) => ({ ...crossing, staleAfterS: 86_400 }));

/** Four simulated days through the real rules, repeated in SQL until there are enough. It is kept for the next run. */
async function longJournal() {
  const kept = join(CACHE, 'journal');
  if (existsSync(kept)) return kept;
  console.error('Making five million events …');
  const data = await furnishedFolder(crossings);
  await withStore({ data }, (store) =>
    makeHistory(store, {
      crossings,
      lines,
      seed: 1,
      timeZone: 'Europe/Copenhagen',
      start: START,
      end: START + SPAN_MS,
    }),
  );
  const database = new Database(join(data, 'ledvogter.db'));
  const [events] = database.prepare('SELECT MAX(id) FROM Event').pluck().all();
  database.exec('PRAGMA synchronous = OFF; PRAGMA cache_size = -500000');
  for (let copy = 1; copy * events < EVENTS; copy++) {
    const [later, first] = [`+ ${copy * SPAN_MS}`, `< ${START + SPAN_MS}`];
    database.exec(`
      INSERT INTO Event SELECT id + ${copy * events}, type, crossing, at ${later}, receivedAt ${later}, data, hash FROM Event WHERE id <= ${events} AND type <> 'admin';
      INSERT INTO Checkpoint SELECT eventId + ${copy * events}, at ${later}, watches FROM Checkpoint WHERE eventId <= ${events};
      INSERT INTO Closure SELECT NULL, crossing, startedAt ${later}, barriersDownMs, securedMs, trainMs, timer1Ms, openMs, pauseMs, verdicts FROM Closure WHERE startedAt ${first};
      INSERT INTO Finding SELECT NULL, crossing, kind, at ${later}, measuredMs, limitMs FROM Finding WHERE at ${first};
      INSERT INTO Alarm SELECT printf('%08x', ${copy}) || substr(id, 9), crossing, kind, raisedAt ${later}, announcedAt ${later}, closedAt ${later}, count, chattering, data, repair FROM Alarm WHERE raisedAt ${first}`);
  }
  database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  rmSync(kept, { recursive: true, force: true });
  mkdirSync(kept, { recursive: true });
  // A copy, since SQLite would take the moved file for the one that this process still has open.
  copyFileSync(join(data, 'ledvogter.db'), join(kept, 'ledvogter.db'));
  // Or the first commits would wait for these gigabytes to reach the disk.
  execFileSync('sync');
  return kept;
}

export async function history() {
  const data = await longJournal();
  const database = new Database(join(data, 'ledvogter.db'));
  const one = (query) => database.prepare(query).pluck().all()[0];
  const end = one(`SELECT receivedAt FROM Event WHERE id >= ${EVENTS} LIMIT 1`);
  console.log(
    `${one('SELECT COUNT(*) FROM Event')} events over ${Math.round((end - START) / DAY_MS)} days, ${round(statSync(join(data, 'ledvogter.db')).size / 1e9)} GB`,
  );

  let server;
  const startMs = await timed(async () => {
    server = await serve(data, '--keep-statuses-days', 36_500, '--keep-days', 36_500);
    await until(async () => (await server.readiness()) === 200);
  });
  const rows = { 'Start to ready': { 'max ms': round(startMs) } };
  const technician = await server.as('maintenance');
  await technician.get('/events');

  const random = seededRandom(1);
  const iso = (instant) => new Date(instant).toISOString();
  const period = (ms, from = random(START, end - ms)) => `from=${iso(from)}&to=${iso(from + ms)}`;
  const crossing = () => crossings[random(0, crossings.length - 1)].id;
  const filters = (types) =>
    ['', `crossing=${crossing()}`].flatMap((where) =>
      types.flatMap((what) =>
        ['', period(DAY_MS), period(60 * DAY_MS)].map((when) => `${where}&${what}&${when}`),
      ),
    );
  // The journal was made without spans, as by release 0.1.0, and the server now derives them.
  const firstMs = await timed(() => technician.get(`/reports/availability?${period(31 * DAY_MS)}`));
  const spansMs = await timed(() =>
    until(async () => {
      await delay(1000);
      return one('SELECT spansTo >= (SELECT MAX(eventId) FROM Checkpoint) FROM Installation');
    }, 600_000),
  );
  rows['First report, before the spans'] = { 'max ms': round(firstMs) };
  rows['Deriving the spans'] = { 'max ms': round(firstMs + spansMs) };
  const requests = {
    'First page of events': () =>
      filters(['', 'type=status', 'type=alarm', 'type=gap', 'type=log,command']).map(
        (query) => `/events?${query}`,
      ),
    'First page of other lists': () => [
      ...filters(['', 'kind=major-fault', 'kind=implausible']).map(
        (query) => `/alarm-history?${query}`,
      ),
      ...filters(['', 'kind=securing', 'kind=warning']).map((query) => `/findings?${query}`),
      ...filters(['']).map((query) => `/closures?${query}`),
    ],
    'Charts, whole period': () => [
      `/crossings/${crossing()}/statistics?${period(end - START, START)}`,
      `/alarm-figures?${period(end - START, START)}`,
      '/attention',
    ],
    'Report of a month': () => [`/reports/availability?${period(31 * DAY_MS)}`],
    'Weekly review': () => [
      `/reports/week?day=${iso(random(START + 35 * DAY_MS, end)).slice(0, 10)}`,
    ],
    'Timing diagram, hour and day': () =>
      [HOUR_MS, DAY_MS].map((ms) => `/timing?crossing=${crossing()}&${period(ms)}`),
    'Replay seek': () => [1, 2, 3].map(() => `/replay?at=${iso(random(START, end))}`),
  };
  for (const [name, paths] of Object.entries(requests)) {
    const times = [];
    for (const path of Array.from({ length: 8 }, paths).flat()) {
      const ask = async () => {
        const { status, body } = await technician.call('GET', path);
        if (status !== 200) throw new Error(`${path}: ${JSON.stringify(body)}`);
      };
      times.push(await timed(ask));
    }
    rows[name] = spread(times);
  }

  const traffic = new Traffic(crossings);
  await follow(server, technician, traffic.onSeen);
  await traffic.connect(server.mqttUrl, true);
  await traffic.steadily(100, 2);
  // Each is of five crossings for a day, and is taken while the statuses come.
  const packageTimes = [];
  const meanwhile = traffic.steadily(100, 600, () => packageTimes.length === 8);
  while (packageTimes.length < 8) {
    const first = random(0, crossings.length - 5);
    const five = crossings.slice(first, first + 5).map(({ id }) => `crossing=${id}`);
    const take = async () => {
      const response = await fetch(
        `${server.url}/api/v1/incident.zip?${five.join('&')}&${period(DAY_MS)}`,
        {
          headers: { cookie: technician.cookie },
        },
      );
      if (!response.ok) throw new Error(await response.text());
      await response.arrayBuffer();
    };
    packageTimes.push(await timed(take));
  }
  rows['Incident package, five crossings for a day'] = spread(packageTimes);
  rows['Live statuses during the packages'] = spread(await meanwhile);
  let [exported, isOver] = [0, false];
  const memory = [];
  const live = traffic.steadily(100, 600, () => isOver);
  const exportMs = await timed(async () => {
    const response = await fetch(`${server.url}/api/v1/events.csv`, {
      headers: { cookie: technician.cookie },
    });
    for await (const chunk of response.body) {
      for (let at = -1; (at = chunk.indexOf(10, at + 1)) >= 0;)
        if (++exported % 50_000 === 0) memory.push(usageOf(server.child).nowMb);
      if (exported > 1_000_000) break;
    }
  });
  isOver = true;
  rows['Live statuses during the export'] = spread(await live);
  console.log(
    `A million rows exported in ${round(exportMs / 1000)} s. Server MB by quarter: ${[0, 5, 10, 15].map((from) => quantile(memory.slice(from, from + 5), 1)).join(', ')}`,
  );
  await server.kill('SIGTERM');
  return rows;
}
