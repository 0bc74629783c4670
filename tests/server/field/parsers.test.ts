import fc from 'fast-check';
import sparkplug from 'sparkplug-client';
import { expect, test } from 'vitest';
import { parseStatus } from '@/domain/crossing/protocol';
import { DETAIL_FLAGS, isDetail, OPTIONAL_FLAGS, REQUIRED_FLAGS } from '@/domain/crossing/signals';
import { SPARKPLUG_TYPES, SparkplugNode } from '@/server/field/drivers/sparkplug/sparkplug-node';
import { parseSparkplug } from '@/server/field/drivers/sparkplug/sparkplug-payload';
import { fromEventRow, toEventRow } from '@/server/store/queries/rows';
import { SPARKPLUG_PROFILE } from '../../support/gateways';
import { T0 } from '../../support/samples';
import { Timeline } from '../../support/timeline';

const SEEDED = { seed: 210, numRuns: 500 };
const bytesOf = (value) => Buffer.from(JSON.stringify(value));
const flags = fc.record(
  Object.fromEntries(
    [...REQUIRED_FLAGS, ...OPTIONAL_FLAGS, ...DETAIL_FLAGS].map((name) => [
      name,
      fc.constantFrom(true, false, 0, 1),
    ]),
  ),
  { requiredKeys: REQUIRED_FLAGS },
);

test('a status gives just the signals that it holds, with detail apart, and is stored whole', () => {
  fc.assert(
    fc.property(flags, fc.jsonValue({ maxDepth: 2 }), (given, extra) => {
      const { signals, detail } = parseStatus(bytesOf({ signals: given })).value;
      expect({ ...signals, ...detail }).toEqual(
        Object.fromEntries(Object.entries(given).map(([name, value]) => [name, Boolean(value)])),
      );
      expect([Object.keys(signals).some(isDetail), Object.keys(detail).every(isDetail)]).toEqual([
        false,
        true,
      ]);
      const [event] = new Timeline().report({ ...given, extra }).journalled('status');
      expect(fromEventRow(toEventRow(event))).toEqual(event);
    }),
    SEEDED,
  );
});

test('no bytes or JSON make the status parser throw, or pass without the required signals', () => {
  const nearly = fc.record(
    {
      boot: fc.jsonValue(),
      seq: fc.jsonValue(),
      at: fc.jsonValue(),
      signals: fc.oneof(flags, fc.jsonValue()),
    },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(
      fc.oneof(fc.uint8Array(), fc.jsonValue().map(bytesOf), nearly.map(bytesOf)),
      (bytes) => {
        const { problem, value } = parseStatus(bytes);
        expect(
          problem?.every((words) => words.length > 0) ||
            REQUIRED_FLAGS.every((name) => typeof value.signals[name] === 'boolean'),
        ).toBe(true);
      },
    ),
    SEEDED,
  );
});

const eclipse = sparkplug.newClient({
  serverUrl: 'mqtt://127.0.0.1:1',
  groupId: 'g',
  edgeNode: 'n',
  username: '',
  password: '',
  clientId: 'c',
});
eclipse.client.end(true);

const metric = fc
  .tuple(
    fc.string({ minLength: 1 }),
    fc.nat(),
    fc.oneof(
      fc.record({ type: fc.constant('Boolean'), value: fc.boolean() }),
      fc.record({ type: fc.constant('Int32'), value: fc.nat() }),
      fc.record({ type: fc.constant('Double'), value: fc.double({ noNaN: true }) }),
      fc.record({ type: fc.constant('String'), value: fc.string() }),
    ),
  )
  .map(([name, alias, typed]) => ({ name, alias, ...typed }));
const payload = fc.record({
  seq: fc.nat(255),
  timestamp: fc.integer({ min: 1, max: T0 }),
  metrics: fc.array(metric),
});

test('what Eclipse’s client encodes, packed or not, is read as it was', () => {
  fc.assert(
    fc.property(
      payload,
      fc.constantFrom(
        {},
        { compress: true, algorithm: 'DEFLATE' },
        { compress: true, algorithm: 'GZIP' },
      ),
      (sent, options) => {
        expect(
          parseSparkplug(eclipse.encodePayload(eclipse.maybeCompressPayload(sent, options))).value,
        ).toEqual({
          at: sent.timestamp,
          seq: sent.seq,
          metrics: sent.metrics.map(({ name, alias, value }) => ({
            name,
            alias: String(alias),
            at: null,
            value,
          })),
        });
      },
    ),
    SEEDED,
  );
});

test('a null or poor Sparkplug value is no value, a historical one is marked, and data may leave its type out', () => {
  const quality = { Quality: { type: 'Int32', value: 500 } };
  const metrics = [
    { isNull: true, value: null },
    { properties: quality },
    { isHistorical: true },
  ].map((more) => ({ name: 'S1', type: 'Boolean', value: true, ...more }));
  expect(parseSparkplug(eclipse.encodePayload({ metrics })).value.metrics).toMatchObject([
    { value: null },
    { value: null },
    { value: true, isHistorical: true },
  ]);
  // One metric: alias 7, boolean true.
  expect(parseSparkplug(Buffer.from('120410077001', 'hex')).value.metrics).toEqual([
    { name: null, alias: '7', at: null, value: true },
  ]);
});

test('a damaged Sparkplug payload never throws', () => {
  fc.assert(
    fc.property(payload, fc.nat(), fc.nat(255), (sent, at, value) => {
      const bytes = Buffer.from(eclipse.encodePayload(sent));
      bytes[at % bytes.length] = value;
      const parsed = parseSparkplug(bytes);
      expect(parsed.problem?.length === 2 || Array.isArray(parsed.value.metrics)).toBe(true);
    }),
    SEEDED,
  );
});

test('whatever a Sparkplug node’s messages lose, what is told as live is what the node holds', () => {
  const steps = fc.array(
    fc.record({
      type: fc.constantFrom(...SPARKPLUG_TYPES, 'DDATA', 'DBIRTH'),
      contact: fc.constantFrom('S1', 'S2', 'S3'),
      isLost: fc.nat(5).map((n) => n === 0),
    }),
    { size: 'large' },
  );
  let told = 0;
  fc.assert(
    fc.property(steps, (messages) => {
      const truth = { S1: true, S2: true, S3: false };
      const line = new Timeline();
      const sources = Object.entries(SPARKPLUG_PROFILE.signals).map(([signal, { metric }]) => ({
        signal,
        metric,
        invert: false,
      }));
      const node = new SparkplugNode([{ crossing: '210', device: 'd', settleMs: 0, sources }]);
      let seq = 250;
      for (const { type, contact, isLost } of messages) {
        if (type === 'DDATA') truth[contact] = !truth[contact];
        const names = { DBIRTH: Object.keys(truth), DDATA: [contact] }[type] ?? [];
        const metrics = names.map((name) => ({ name, alias: null, at: null, value: truth[name] }));
        if (type !== 'NDEATH') seq = (seq + 1) % 256;
        if (isLost) continue;
        const device = type.startsWith('D') ? 'd' : null;
        const message = { type, device, delivery: 'live', seq, at: null, metrics };
        node.decode(message, (_, heard) => line.hear(heard), (line.now += 1000));
        if (line.record.lastHeardAt !== line.now) continue;
        told++;
        expect(line.view.signals).toEqual({
          noMajorFault: truth.S1,
          noMinorFault: truth.S2,
          outOfNormal: truth.S3,
        });
      }
    }),
    { ...SEEDED, numRuns: 200 },
  );
  expect(told).toBeGreaterThan(500);
});
