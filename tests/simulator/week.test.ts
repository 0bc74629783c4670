/** The simulator and the monitor share no rule, so each checks the other. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '@/domain/basics/time';
import { FAULTS } from '@/domain/crossing/demo';
import { reasonsFor } from '@/domain/supervision/attention';
import { takeLastWill } from '@/domain/supervision/ingest/link';
import { demoRegister } from '@/server/demo/register';
import { readLines } from '@/server/files/map/lines';
import { setFault } from '@/simulator/faults';
import { buildRailway } from '@/simulator/railway';
import { aCrossing, T0 } from '../support/samples';
import { Timeline } from '../support/timeline';

const station = { barrier: 'full', onStation: true, signalDependent: true };
const KINDS = {
  electronic: { commands: ['activate'] },
  'long barriers': { barrier: 'long', commands: ['activate'] },
  'no barriers': { barrier: 'none', commands: ['activate'] },
  '8 contacts': { controller: 'relay', commands: [] },
  '8 contacts on a station': { ...station, controller: 'relay', ownInterlocks: true },
  'a BUES 2000 on a station': { ...station, controller: 'bues2000' },
  'double track': { tracks: 2, commands: ['activate'] },
  'double track behind a signal': { ...station, tracks: 2 },
};

/** `SEED=7` plays another week. */
const SEED = Number(process.env.SEED ?? 1);
const IRREGULAR = { startAt: T0, heartbeats: false, irregular: true };

function listener(line, agenda, seen = new Set()) {
  return (channel, payload) => {
    if (channel !== 'status') return;
    const { signals, ...fields } = JSON.parse(payload);
    line.now = agenda.now();
    line.report(signals, fields);
    if (signals.manualRelease) seen.add('second try');
    if (signals.occupied && !signals.outOfNormal) seen.add('by hand');
    if (signals.perTrack?.[1].occupied && signals.perTrack[2].occupied) seen.add('two trains');
    if (signals.secured && !signals.barriersDown) seen.add('skew');
  };
}

function watched(traits, seed) {
  const crossing = aCrossing({ speedKmh: 75, staleAfterS: 86_400, ...traits });
  const { agenda, devices } = buildRailway({
    ...IRREGULAR,
    crossings: [crossing],
    lines: [],
    seed,
  });
  const [line, device] = [new Timeline(crossing), devices.get(crossing.id)];
  const seen = new Set();
  const connect = () => device.connect(listener(line, agenda, seen));
  connect();
  const run = (ms) => {
    agenda.runUntil(agenda.now() + ms);
    line.now = agenda.now();
    line.apply();
  };
  const raised = () => [...new Set(line.journalled('alarm').map(({ kind }) => kind))].sort();
  return { line, device, seen, connect, run, raised };
}

test.each(Object.entries(KINDS))('a sound week gives no alarm and no finding: %s', (_, traits) => {
  const { line, seen, run, raised } = watched(traits, SEED);
  run(7 * DAY_MS);
  expect([raised(), line.findings]).toEqual([[], []]);
  expect(reasonsFor(line.crossing, line.record, [], line.now + 5000, line.rules.limits)).toEqual(
    [],
  );
  expect(line.closures.length).toBeGreaterThan(500);

  const isDouble = traits.tracks === 2;
  const played = isDouble
    ? ['two trains']
    : traits.controller === 'relay'
      ? ['second try']
      : ['by hand', ...(traits.barrier === 'none' ? [] : ['second try'])];
  expect([...seen]).toEqual(expect.arrayContaining(['skew', ...played]));
  const wasHeld = line.closures.some(({ securedMs }) => securedMs > 26_000);
  if (traits.barrier === 'long') expect(wasHeld).toBe(true);
});

test('nor does a morning on the demo’s whole network, coupled crossings included', () => {
  const lines = readLines();
  const crossings = demoRegister(lines).map((crossing) => ({ ...crossing, staleAfterS: 86_400 }));
  const { agenda, devices } = buildRailway({ ...IRREGULAR, crossings, lines, seed: SEED });
  const records = crossings.map((crossing) => {
    const line = new Timeline(crossing);
    devices.get(crossing.id).connect(listener(line, agenda));
    return line;
  });
  agenda.runUntil(T0 + 6 * HOUR_MS);
  expect(records.flatMap((line) => [...line.journalled('alarm'), ...line.findings])).toEqual([]);
  expect(Math.min(...records.map(({ closures }) => closures.length))).toBeGreaterThan(15);
});

const PAGE = readFileSync('docs/clauses.md', 'utf8');

test.each(FAULTS)('%s gives exactly the alarms that the manual names', (fault) => {
  const row = PAGE.split('\n').find((each) => each.startsWith(`| \`${fault}\``));
  const named = [...row.split('|')[3].matchAll(/`(.+?)`/g)].map(([, kind]) => kind);
  for (const seed of [1, 2, 3]) {
    const { line, device, connect, run, raised } = watched(KINDS.electronic, seed);
    const set = (present) => device.act((controller) => setFault(controller, fault, present));
    // Just after a train, so that the fault meets an open crossing.
    while (line.closures.length === 0) run(1000);
    set(true);
    if (fault === 'link-cut') {
      device.disconnect();
      line.apply(takeLastWill);
    }
    run(30 * MINUTE_MS);
    set(false);
    if (fault === 'link-cut') connect();
    run(30 * MINUTE_MS);
    expect(raised()).toEqual(named.sort());
    for (const kind of line.open) line.acknowledge(kind);
    expect(line.open).toEqual([]);
  }
});
