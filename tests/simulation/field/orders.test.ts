import { expect, test } from 'vitest';
import { importMutant, SEEDS, triesMutants } from '../mutants';
import { simulateOrder } from './orders';

/** One order is quick, so each of the other simulations' seeds stands for ten here. */
const first = SEEDS[0] === SEEDS[1] ? SEEDS[0] : 10 * SEEDS[0] - 9;
const last = SEEDS[0] === SEEDS[1] ? SEEDS[1] : 10 * SEEDS[1];

test(
  `no single fault switches a crossing off in seeds ${first}–${last}`,
  { timeout: 0 },
  async () => {
    const endings = new Set();
    for (let seed = first; seed <= last; seed++)
      endings.add((await simulateOrder(seed)).join(': '));
    if (process.env.SEEDS) return console.log([...endings].sort());
    // A batch in which a fault never hits an order proves nothing about it.
    expect([...endings]).toEqual(
      expect.arrayContaining([
        'none: completed',
        'none: refused route-locked',
        'welded: refused output-stuck',
        'late: refused not-armed',
        'kill: unknown restart',
      ]),
    );
  },
);

const DESK = 'server/monitor/command-desk.ts';
const OUTPUTS = 'server/field/drivers/two-outputs.ts';

/** Each fault, put into the source: what it is, the promise that it breaks, and how. */
const MUTANTS = [
  [
    'a short route just before the confirmation forgotten',
    'condition',
    DESK,
    'this.noteObstacle(errand);\n    return errand;',
    'return errand;',
  ],
  [
    'no check as the execute leaves',
    'condition',
    OUTPUTS,
    'this.isArmed(type) && mayLeave()',
    'true',
  ],
  [
    'a route that has not settled passed over',
    'condition',
    'domain/supervision/rules/commands.ts',
    ' ?? unmetCondition(command, record, context, newest)',
    '',
  ],
  [
    'an arm before the confirmation is on disk',
    'confirmed',
    DESK,
    'await this.parts.journal.settled()',
    'true',
  ],
  [
    'an arm that is not read back',
    'armed',
    OUTPUTS,
    'this.seen.get(`${type} armed`) === true',
    'true',
  ],
  [
    'an unseen execute output left on before the arm',
    'single-fault',
    OUTPUTS,
    'await this.turnOff([wiring.execute]);',
    ';',
  ],
  [
    'a stuck output with no alarm',
    'stuck',
    OUTPUTS,
    'this.crossing, this.isAnyOn)',
    'this.crossing, false)',
  ],
  ['no release after a restart', 'released', OUTPUTS, 'void this.releaseStuck()', 'void 0'],
  [
    'a lost execute taken as accepted',
    'outcome',
    OUTPUTS,
    "(await proof) ? 'done' : 'silent'",
    "'done'",
  ],
];

test.runIf(triesMutants).each(MUTANTS)('it finds %s', async (_, promise, ...mutation) => {
  const mutant = await importMutant('tests/simulation/field/orders.ts', ...mutation);
  const found = [];
  for (let seed = 1; seed <= 500 && !found.includes(promise); seed++)
    await mutant.simulateOrder(seed).catch((error) => found.push(error.promise ?? error));
  expect(found).toContain(promise);
});
