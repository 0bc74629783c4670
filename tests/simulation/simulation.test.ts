import { expect, test } from 'vitest';
import { importMutant, SEEDS, triesMutants } from './mutants';
import { simulate } from './world';

const [first, last] = SEEDS;

test(`no promise is broken in seeds ${first}–${last}`, { timeout: 0 }, async () => {
  const totals = {};
  for (let seed = first; seed <= last; seed++)
    for (const [what, count] of Object.entries(await simulate(seed)))
      totals[what] = (totals[what] ?? 0) + count;
  console.log(totals);
  // A batch in which something hardly happens proves nothing about it.
  expect(Object.keys(totals).filter((what) => totals[what] < (last - first) / 3)).toEqual([]);
});

/** Each rule, broken once in the source. A rare case names a seed that shows it, to spare the search. */
const MUTANTS = [
  [
    'fresh-contact',
    'domain/supervision/ingest/link.ts',
    'silentMs > staleMs',
    'silentMs > 2 * staleMs',
  ],
  [
    'fresh-contact',
    'domain/supervision/state/fold.ts',
    "record.contact === 'live' ? { ...record, contact: 'awaited' } : record",
    'record',
  ],
  [
    'fresh-contact',
    'domain/supervision/state/sequence.ts',
    'seq > sequence.seq;',
    'seq !== sequence.seq;',
  ],
  [
    'long-closure',
    'domain/supervision/state/closure.ts',
    'Math.min(closure.since, beat.receivedAt - deviceAgeMs)',
    'beat.receivedAt - deviceAgeMs',
  ],
  [
    'long-closure',
    'domain/supervision/state/set-back.ts',
    'closure.since - byMs',
    'closure.since',
    35,
  ],
  [
    'major-fault',
    'domain/supervision/rules/alarms.ts',
    "'major-fault': record.majorFault",
    "'major-fault': record.majorFault && record.closure === null",
  ],
  [
    'no-alarm-vanishes',
    'domain/events/alarms.ts',
    'isActive(alarm) || alarm.acknowledgement === null',
    'isActive(alarm)',
  ],
  ['heard', 'domain/supervision/ingest/numbering.ts', 'competitor.count >= PROOF.count', 'false'],
  ['two-steps', 'domain/supervision/rules/commands.ts', 'command.user !== user', 'false'],
  [
    'two-steps',
    'domain/supervision/rules/commands.ts',
    'normaliseCrossingId(typedCrossing) !== command.crossing',
    'false',
  ],
  ['interlocks', 'domain/crossing/interlocks.ts', 'if (switchesOff(type))', 'if (false)', 18],
  [
    'replay',
    'domain/supervision/rules/rule.ts',
    "decision.type !== 'beat'",
    "decision.type !== 'beat' && decision.type !== 'link'",
  ],
];

test.runIf(triesMutants).each(MUTANTS)(
  'it notices "%s" broken in %s',
  async (promise, file, sound, broken, firstSeed = 1) => {
    const mutant = await importMutant('tests/simulation/world.ts', file, sound, broken);
    const search = async () => {
      for (let seed = firstSeed; seed <= 150; seed++) await mutant.simulate(seed);
    };
    await expect(search()).rejects.toMatchObject({ promise });
  },
);
