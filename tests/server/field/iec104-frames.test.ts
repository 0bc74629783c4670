import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeApdu, encodeApdu } from '@/server/field/drivers/iec104/apdu';
import { decodeAsdu, encodeCommand, encodeInterrogation } from '@/server/field/drivers/iec104/asdu';
import { EventAge } from '@/server/field/drivers/iec104/event-age';
import { decodeTimeTag, encodeTimeTag, TagZone } from '@/server/field/drivers/iec104/time-tag';
import { asdu, timeTag } from '../../support/iec104';
import { T0 } from '../../support/samples';
import { tempFolder } from '../../support/scope';

const SEEDED = { seed: 2404, numRuns: 1000 };
const pointsIn = (bytes) => decodeAsdu(Buffer.from(bytes)).points;
const sequenceNumber = fc.integer({ min: 0, max: 32_767 });

test('tshark reads each kind of frame that we send as we meant it', () => {
  const single = { commonAddress: 513, ioa: 70_000, kind: 'single', state: 'on', pulse: 'default' };
  const double = { ...single, kind: 'double', pulse: 'short' };
  const at = Date.parse('2026-10-19T07:08:09.123Z');
  const information = (bytes) => ({ format: 'I', sent: 32_767, received: 300, asdu: bytes });
  const head = 'tx=32767 rx=300';
  const frames = [
    [{ format: 'U', name: 'STARTDT act' }, 'utype=0x00000001'],
    [{ format: 'U', name: 'TESTFR act' }, 'utype=0x00000010'],
    [{ format: 'U', name: 'TESTFR con' }, 'utype=0x00000020'],
    [{ format: 'S', received: 32_767 }, 'rx=32767'],
    [information(encodeInterrogation(513)), `${head} typeid=100 causetx=6 addr=513 ioa=0 qoi=20`],
    ...[
      [single, 'select', null, 45, 6, 'sco.on=1 sco.qu=0 sco.se=1'],
      [single, 'execute', null, 45, 6, 'sco.on=1 sco.qu=0 sco.se=0'],
      [single, 'deselect', null, 45, 8, 'sco.on=1 sco.qu=0 sco.se=1'],
      [
        { ...single, state: 'off', pulse: 'long' },
        'execute',
        at,
        58,
        6,
        'sco.on=0 sco.qu=2 sco.se=0',
      ],
      [double, 'select', null, 46, 6, 'dco.on=2 dco.qu=1 dco.se=1'],
      [{ ...double, state: 'off' }, 'execute', at, 59, 6, 'dco.on=1 dco.qu=1 dco.se=0'],
    ].map(([command, step, time, type, cause, rest]) => [
      information(encodeCommand(command, step, time)),
      `${head} typeid=${type} causetx=${cause} addr=513 ioa=70000 ${rest}` +
        (time ? ' cp56time=Oct 19, 2026 07:08:09.123000000 UTC' : ''),
    ]),
  ];
  const capture = join(tempFolder(), 'frames.pcap');
  const dump = frames.map(
    ([apdu]) => `0000 ${encodeApdu(apdu).toString('hex').replace(/../g, '$& ')}\n`,
  );
  const quiet = { stdio: 'pipe', encoding: 'utf8', env: { ...process.env, TZ: 'UTC' } };
  execFileSync('text2pcap', ['-T', '40000,2404', '-', capture], { ...quiet, input: dump.join('') });

  const ofAsdu = 'typeid causetx addr ioa qoi sco.on sco.qu sco.se dco.on dco.qu dco.se cp56time';
  const fields = [
    ...['utype', 'tx', 'rx'].map((name) => [name, `iec60870_104.${name}`]),
    ...ofAsdu.split(' ').map((name) => [name, `iec60870_asdu.${name}`]),
    ['trouble', '_ws.expert'],
  ];
  const options = ['-n', '-r', capture, '-T', 'fields', ...fields.flatMap(([, id]) => ['-e', id])];
  const rows = execFileSync('tshark', options, quiet).split('\n').slice(0, -1);
  // Versions differ in how they write a flag.
  const plain = (value) => ({ True: '1', False: '0' })[value] ?? value;
  const read = rows.map((row) =>
    row
      .split('\t')
      .flatMap((value, index) => (value ? `${fields[index][0]}=${plain(value)}` : []))
      .join(' '),
  );
  expect(read).toEqual(frames.map(([, meaning]) => meaning));
});

test('a frame is read back as it was written, and no part of it is taken for a whole', () => {
  const body = fc.uint8Array({ maxLength: 249, size: 'max' }).map((bytes) => Buffer.from(bytes));
  const frame = fc.oneof(
    fc.record({
      format: fc.constant('I'),
      sent: sequenceNumber,
      received: sequenceNumber,
      asdu: body,
    }),
    fc.record({ format: fc.constant('S'), received: sequenceNumber }),
  );
  fc.assert(
    fc.property(frame, fc.nat(), (apdu, cut) => {
      const bytes = encodeApdu(apdu);
      expect(decodeApdu(Buffer.concat([bytes, bytes]))).toEqual({ apdu, size: bytes.length });
      expect(decodeApdu(bytes.subarray(0, cut % bytes.length))).toBe('incomplete');
    }),
    SEEDED,
  );
});

test.each([
  ['another protocol', '485454502f31'],
  ['a length of 0', '6800'],
  ['a length of 254', '68fe'],
  ['an S-frame with a body', '68050100000064'],
  ['two functions at once', '68044700000000'],
])('%s is malformed', (_, hex) => {
  expect(decodeApdu(Buffer.from(hex, 'hex'))).toBe('malformed');
});

test('no ASDU throws, or gives more points than it has bytes', () => {
  const type = fc.oneof(fc.constantFrom(1, 2, 3, 4, 30, 31, 45, 46, 58, 59, 70, 100), fc.nat(255));
  const count = fc.oneof(fc.nat(3), fc.constantFrom(0x80, 0x81, 0x82, 0xff), fc.nat(255));
  const zone = new TagZone('Europe/Copenhagen');
  let points = 0;
  fc.assert(
    fc.property(type, count, fc.uint8Array({ maxLength: 28, size: 'max' }), (id, vsq, rest) => {
      const bytes = Buffer.from([id, vsq, ...rest]);
      // Each length is tried, so that one of them fits.
      for (let length = 0; length <= bytes.length; length++) {
        const found = decodeAsdu(bytes.subarray(0, length))?.points ?? [];
        if (found.length > length) return false;
        if (found.some(({ time }) => time && !Number.isFinite(zone.instantOf(time, T0))))
          return false;
        points += found.length;
      }
      return true;
    }),
    SEEDED,
  );
  expect(points).toBeGreaterThan(100);
});

test('points are read singly and in sequence, with and without a time', () => {
  expect(pointsIn([1, 0x82, 20, 0, 1, 0, 0xff, 0xff, 0, 1, 0])).toEqual([
    { ioa: 65_535, value: true, time: null },
    { ioa: 65_536, value: false, time: null },
  ]);
  const tagged = [
    [7, 0b10, ...timeTag(T0 + 1)],
    [9, 0b01, ...timeTag(T0 + 59_999)],
  ];
  expect(pointsIn(asdu(31, 3, tagged))).toEqual([
    { ioa: 7, value: true, time: T0 + 1 },
    { ioa: 9, value: false, time: T0 + 59_999 },
  ]);
  expect(pointsIn(asdu(2, 3, [[7, 1, 0, 0, 0]]))).toEqual([{ ioa: 7, value: true, time: null }]);
  expect(decodeAsdu(Buffer.from(asdu(30, 3, [[7, 1]])))).toBeNull();
});

test.each([
  [1, 3, 0x81, 'invalid'],
  [1, 3, 0x41, 'not-topical'],
  [1, 3, 0x21, 'substituted'],
  [3, 3, 0x12, 'blocked'],
  [3, 3, 0b00, 'indeterminate'],
  [3, 3, 0b11, 'indeterminate'],
  [1, 0x83, 1, 'test'],
])('type %i with cause %i and the byte %i is %s', (type, cause, byte, flaw) => {
  expect(pointsIn(asdu(type, cause, [[7, byte]]))[0].value).toBe(flaw);
});

test('a time tag is read back, whatever its summer-time bit and weekday say', () => {
  const time = fc.integer({ min: Date.UTC(2000, 0), max: Date.UTC(2100, 0) - 1 });
  fc.assert(
    fc.property(time, fc.nat(1), fc.nat(7), (at, summer, weekday) => {
      const tag = Buffer.from(encodeTimeTag(at));
      tag[3] |= summer << 7;
      tag[4] |= weekday << 5;
      return decodeTimeTag(tag) === at;
    }),
    SEEDED,
  );
});

test.each([
  ['marked invalid', 2, 0x80],
  ['minute 60', 2, 60],
  ['hour 24', 3, 24],
  ['day 0', 4, 0],
  ['month 0', 5, 0],
  ['month 13', 5, 13],
])('a time tag with %s is no time', (_, index, byte) => {
  expect(decodeTimeTag(Buffer.from(timeTag(T0).with(index, byte)))).toBeNull();
});

test.each([
  ['in summer', '2026-07-01T12:00', '2026-07-01T10:00', '2026-07-01T10:00'],
  ['from before the spring change', '2026-03-29T01:30', '2026-03-29T09:00', '2026-03-29T00:30'],
  ['in the first 02:30 of autumn', '2026-10-25T02:30', '2026-10-25T00:30', '2026-10-25T00:30'],
  ['in the second 02:30', '2026-10-25T02:30', '2026-10-25T01:30', '2026-10-25T01:30'],
  [
    'from the first, sent in the second',
    '2026-10-25T02:50',
    '2026-10-25T01:10',
    '2026-10-25T00:50',
  ],
])('the profile’s zone places a tag %s', (_, ...times) => {
  const [tag, now, meant] = times.map((time) => Date.parse(`${time}Z`));
  expect(new TagZone('Europe/Copenhagen').instantOf(tag, now)).toBe(meant);
});

test('a buffer is old, a slow clock is learned from two events, and one that is put right at once', () => {
  const age = new EventAge();
  const isPresent = (atS, lateS) => age.isPresent(T0 + (atS - lateS) * 1000, T0 + atS * 1000);
  const buffer = [isPresent(0, 600), isPresent(0.1, 600), isPresent(2, 300)];
  expect([...buffer, isPresent(3, 0)]).toEqual([false, false, false, true]);
  const slow = [isPresent(10, 3600), isPresent(20, 3600), isPresent(20.1, 3600)];
  expect([...slow, isPresent(30, 3700)]).toEqual([false, true, true, false]);
  expect([isPresent(40, -3600), isPresent(41, 0)]).toEqual([true, true]);
});
