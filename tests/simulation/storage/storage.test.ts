import { join } from 'node:path';
import Database from 'libsql';
import { afterEach, expect, test, vi } from 'vitest';
import { aCrossing, T0 } from '../../support/samples';
import { tempFolder } from '../../support/scope';
import { furnishedFolder } from '../../support/site';
import { importMutant, SEEDS } from '../mutants';
import { simulate } from './world';

const [first, last] = SEEDS;

async function setting() {
  const crossings = ['1', '2', '3', '4', '5', '6', '7', '8'];
  const data = await furnishedFolder(crossings.map((id) => aCrossing({ id, staleAfterS: 86_400 })));
  const template = join(data, 'template.db');
  new Database(join(data, 'ledvogter.db')).exec(`VACUUM INTO '${template}'`);
  new Database(template).exec('PRAGMA journal_mode = WAL');
  const timers = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'];
  vi.useFakeTimers({ now: T0, toFake: timers });
  return { template, crossings, folder: tempFolder(), advance: vi.advanceTimersByTime };
}

async function search(run, from, to) {
  const [given, totals] = [await setting(), {}];
  for (let seed = from; seed <= to; seed++) {
    vi.clearAllTimers().setSystemTime(T0);
    for (const [what, count] of Object.entries(await run(seed, given)))
      totals[what] = (totals[what] ?? 0) + count;
  }
  return totals;
}

afterEach(() => vi.useRealTimers());

test(`nothing is lost in seeds ${first}–${last}`, { timeout: 0 }, async () => {
  const totals = await search(simulate, first, last);
  console.log(totals);
  // A batch in which something hardly happens proves nothing about it.
  expect(Object.keys(totals).filter((what) => totals[what] < (last - first) / 5)).toEqual([]);
});

/** Each is a way in which a stor fejl has been lost. The seed that shows it spares the search. */
const MUTANTS = [
  [
    'a takeover leaves the other server’s alarms behind',
    ['server/standby/predecessor.ts', 'this.raiseAll(part.raises);', ''],
    'alarm-stands',
    35,
  ],
  [
    'a takeover does not warn of what may be missing',
    ['server/journal/recovery.ts', 'parts.isShared && !wasStopped', 'false'],
    'alarm-stands',
    29,
  ],
  [
    'a restart raises the term, and so disowns its own log',
    [
      'server/journal/recovery.ts',
      'parts.openActiveStore(state.installation.term)',
      'parts.openActiveStore(null)',
    ],
    'alarm-stands',
    2,
  ],
  [
    'a refused row is tried for ever',
    ['server/store/queries/journal.ts', '!isDeriving && !db.dialect.isRefusal(error)', 'error'],
    'catches-up',
    3,
  ],
  [
    'a full disk is not met with the reserve',
    ['server/journal/local-log.ts', 'SPARES.find((name) => this.sizes.has(name))', 'undefined'],
    'reserve-used',
    6,
  ],
  [
    'what could not be written is acknowledged',
    ['server/journal/journal.ts', 'if (!isSaved) await', 'if (false) await'],
    'alarm-stands',
    3,
  ],
];

test.skipIf(process.env.SEEDS).each(MUTANTS)(
  'it notices when %s',
  async (_, mutation, promise, seed) => {
    const mutant = await importMutant('tests/simulation/storage/world.ts', ...mutation);
    await expect(search(mutant.simulate, seed, seed + 100)).rejects.toMatchObject({ promise });
  },
  200_000,
);
