import { expect, test } from 'vitest';
import { importMutant, SEEDS, triesMutants } from '../mutants';
import { simulate } from './world';

const [first, last] = SEEDS;

test(`the screen is never better than the truth in seeds ${first}–${last}`, { timeout: 0 }, () => {
  const totals = {};
  for (let seed = first; seed <= last; seed++)
    for (const [what, count] of Object.entries(simulate(seed)))
      totals[what] = (totals[what] ?? 0) + count;
  // A batch in which something hardly happens proves nothing about it.
  expect(Object.keys(totals).filter((what) => totals[what] < (last - first) / 10)).toEqual([]);
});

const MESSAGE = 'domain/crossing/gateways/contact-message.ts';
const NODE = 'server/field/drivers/sparkplug/sparkplug-node.ts';

/** Each fault, put back into the source: what it is, the promise that it breaks, how, and a seed to begin at. */
const MUTANTS = [
  [
    'a pulsing stor fejl taken for a bounce',
    'announced',
    'domain/supervision/ingest/contacts.ts',
    'hasFault || context.now',
    'context.now',
  ],
  [
    'one contact falling silent',
    'proof',
    'domain/supervision/ingest/contacts.ts',
    'isOnChange && provesLife',
    'isLife',
  ],
  [
    'a list read by position',
    'calm',
    'domain/crossing/gateways/paths.ts',
    'query.query(content as JSONValue)',
    "RFC_9535.query(path.replace(/\\?.*S(\\d)'/, (_, n) => `${n - 1}`), content)",
  ],
  ['a quality flag ignored', 'proof', MESSAGE, 'isGood(index) ? readContact', 'true ? readContact'],
  [
    'a sample time ignored',
    'truth',
    'domain/supervision/ingest/contacts.ts',
    'sentAt ?? newestSample(readings)',
    'sentAt',
    4,
  ],
  [
    'a stor fejl beside unknown contacts',
    'announced',
    'domain/supervision/ingest/picture.ts',
    "if (arrival === 'live') return",
    "if (Object.values(contacts).some(({ provedAt }) => !provedAt)) return [remember({ settling: null })];\nif (arrival === 'live') return",
    5,
  ],
  [
    'two devices as one crossing',
    'twins',
    'domain/supervision/ingest/numbering.ts',
    'decisions.push(contest)',
    'decisions.push(doubt)',
    5,
  ],
  [
    'a late stor fejl telling nobody',
    'announced',
    'domain/supervision/ingest/fault-alarms.ts',
    'const alarms = isRaised ?',
    'const alarms = true ?',
  ],
  [
    'a true repeat raising an alarm',
    'once',
    'domain/supervision/ingest/fault-alarms.ts',
    'if (boot !== status.boot) return false;',
    'return false;',
    43,
  ],
  [
    'one bad field discarding a status',
    'announced',
    'domain/crossing/protocol.ts',
    ': withoutBadFields(json.value)',
    ': undefined',
  ],
  [
    'a corrected clock raising long-closure',
    'calm',
    'domain/supervision/state/closure.ts',
    ' || beat.clockStepped',
    '',
  ],
  [
    'a second stor fejl being silent',
    'announced',
    'domain/supervision/ingest/fault-alarms.ts',
    "(goesOn || kind === 'long-closure')",
    'true',
  ],
  [
    'a queued status taken for life',
    'proof',
    'domain/supervision/ingest/numbering.ts',
    "const cameLive = delivery === 'live';",
    "const cameLive = delivery !== 'historical';",
  ],
  [
    'an overflow passing in silence',
    'lost',
    'server/field/lost-statuses.ts',
    'this.raise();',
    '',
    11,
  ],
  [
    'an old will raising link-lost',
    'calm',
    'server/field/brokers/device-connections.ts',
    "isOld ? 'old-will' : 'will'",
    "'will'",
    6,
  ],
  ['a death before each rebirth', 'calm', NODE, "isAnswer ? 'expected'", "false ? 'expected'", 6],
  [
    'a historical stor fejl passed over',
    'announced',
    NODE,
    'if (readings.length === 0) return;',
    'return;',
  ],
  [
    'a zero byte after the payload',
    'calm',
    'domain/crossing/protocol.ts',
    'payload[end - 1] === 0',
    'false',
  ],
];

test.runIf(triesMutants).each(MUTANTS)(
  'it finds %s',
  async (_, promise, file, sound, broken, firstSeed = 1) => {
    const mutant = await importMutant('tests/simulation/field/world.ts', file, sound, broken);
    const found = [];
    for (let seed = firstSeed; seed <= 60 && !found.includes(promise); seed++) {
      try {
        mutant.simulate(seed);
      } catch (error) {
        found.push(error.promise ?? error);
      }
    }
    expect(found).toContain(promise);
  },
);
