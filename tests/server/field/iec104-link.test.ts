import { Duplex } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeApdu } from '@/server/field/drivers/iec104/apdu';
import { Link } from '@/server/field/drivers/iec104/link';
import { Agenda } from '@/simulator/agenda';
import { iFrame, sFrame, uFrame } from '../../support/iec104';

const USUAL = { t0S: 30, t1S: 15, t2S: 10, t3S: 20, k: 12, w: 8 };
const ASDU = Buffer.from([100, 1, 6, 0, 1, 0, 0, 0, 0, 20]);

/** A link on a stream and on timers that the test moves. `written` is emptied as it is read. */
function open(onAsdu = async () => {}) {
  const agenda = new Agenda(0);
  const frames = [];
  const lost = [];
  const stream = new Duplex({
    read() {},
    write(bytes, _, done) {
      const { format, name, sent, received } = decodeApdu(bytes).apdu;
      frames.push(name ?? (format === 'S' ? `S ${received}` : `I ${sent} ${received}`));
      done();
    },
  });
  const listener = { onAsdu, onStarted() {}, onAlive() {}, onLost: ([, why]) => lost.push(why) };
  return {
    ...{ stream, lost, link: new Link(stream, USUAL, agenda, listener) },
    written: () => frames.splice(0),
    at: (seconds) => agenda.runUntil(seconds * 1000),
    async receive(...chunks) {
      for (const chunk of chunks) stream.push(chunk);
      await nextTurn();
    },
  };
}

async function started(onAsdu = undefined) {
  const bench = open(onAsdu);
  bench.link.start();
  await bench.receive(uFrame(0x0b));
  expect(bench.written()).toEqual(['STARTDT act']);
  return bench;
}

const events = (from, count, received = 0) =>
  Array.from({ length: count }, (_, index) => iFrame(from + index, received, ASDU));

test('t0 limits the connecting, and t1 the STARTDT, before which nothing is sent', () => {
  const connecting = open();
  connecting.at(29.9);
  expect(connecting.lost).toEqual([]);
  connecting.at(30);
  expect(connecting.lost).toEqual(['no connection within 30 s (t0)']);

  const { link, at, lost, stream } = open();
  link.start();
  expect(link.send(ASDU)).toBe(false);
  at(60);
  expect([lost, stream.destroyed]).toEqual([['no answer to STARTDT within 15 s (t1)'], true]);
});

test('a frame is acknowledged only when it, and all before it, are on disk', async () => {
  const commits = [];
  const { link, receive, written, at } = await started(
    () => new Promise((resolve) => commits.push(resolve)),
  );
  await receive(...events(0, 10));
  for (const commit of commits.slice(1, 9)) commit();
  await receive();
  at(11);
  link.send(ASDU);
  expect(written()).toEqual(['I 0 0']);

  commits[0]();
  await receive(sFrame(1));
  expect(written()).toEqual(['S 8']);
  link.close();
  expect(written()).toEqual(['S 9']);
});

test('a frame that cannot be stored is never acknowledged', async () => {
  const { receive, written, lost } = await started(() => Promise.reject(new Error('disk full')));
  await receive(...events(0, 9));
  expect([written(), lost]).toEqual([[], ['the connection failed (disk full)']]);
});

test('fewer than w frames are acknowledged after t2', async () => {
  const { receive, written, at } = await started();
  await receive(...events(0, 1));
  at(9);
  await receive(...events(1, 2));
  expect(written()).toEqual([]);
  at(10);
  expect(written()).toEqual(['S 3']);
});

test('t1 runs for each frame, and is cleared by its acknowledgement', async () => {
  const { link, receive, at, lost } = await started();
  link.send(ASDU);
  at(10);
  link.send(ASDU);
  await receive(sFrame(1));
  at(24.9);
  expect(lost).toEqual([]);
  at(25);
  expect(lost).toEqual(['no acknowledgement within 15 s (t1)']);
});

test('a link is tested after t3 of silence, and answers a test', async () => {
  const { receive, written, at, lost } = await started();
  at(19);
  await receive(uFrame(0x43));
  at(38.9);
  expect(written()).toEqual(['TESTFR con']);
  at(39);
  await receive(uFrame(0x83));
  at(73.9);
  expect([written(), lost]).toEqual([['TESTFR act', 'TESTFR act'], []]);
  at(74);
  expect(lost).toEqual(['no answer to TESTFR within 15 s (t1)']);
});

test('k and w hold while both sequence numbers wrap, and nothing is queued', async () => {
  const { link, receive, written, lost } = await started();
  const wrapped = (number) => number % 32_768;
  for (let sent = 0, received = 0; received < 33_000; sent += 12, received += 8) {
    for (let count = 0; count < 12; count++) link.send(ASDU);
    const isBeyondK = link.send(ASDU);
    await receive(Buffer.concat(events(received, 8, sent + 12)));
    const frames = written();
    const expected = `false 13 I ${wrapped(sent + 11)} ${wrapped(received)} S ${wrapped(received + 8)}`;
    const found = `${isBeyondK} ${frames.length} ${frames.slice(-2).join(' ')}`;
    if (found !== expected) expect(found).toBe(expected);
  }
  expect(lost).toEqual([]);
});

test.each([
  [iFrame(1, 0, ASDU), 'frame 1 came in place of 0'],
  [sFrame(1), 'it acknowledged a frame that was not sent'],
  [uFrame(0x23), 'the outstation sent STOPDT'],
  [Buffer.from('SSH-2.0'), '5353482d322e is not an IEC 104 frame'],
])('a breach of the protocol ends the connection: %#', async (bytes, cause) => {
  const { receive, lost } = await started();
  await receive(bytes);
  expect(lost).toEqual([cause]);
});

test('an outstation that closes before STARTDT is not taken for one with another master', async () => {
  const [turnedAway, displaced] = [open(), await started()];
  for (const { receive } of [turnedAway, displaced]) await receive(null);
  expect(turnedAway.lost).toEqual([expect.stringMatching(/before STARTDT.*certificates/)]);
  expect(displaced.lost).toEqual([expect.stringMatching(/another master/)]);
});

test('reading pauses while an outstation that ignores k outruns the disk', async () => {
  let commit;
  const onDisk = new Promise((resolve) => (commit = resolve));
  let taken = 0;
  const { receive } = await started(() => (taken++, onDisk));
  await receive(...events(0, 1500));
  expect(taken).toBe(1000);
  commit();
  await expect.poll(() => taken).toBe(1500);
});

test('frames are found however the stream is cut', async () => {
  const stream = Buffer.concat(events(0, 8));
  const cuts = fc.uniqueArray(fc.integer({ min: 1, max: stream.length - 1 }));
  await fc.assert(
    fc.asyncProperty(cuts, async (unsorted) => {
      const { receive, written } = await started();
      const ends = [...unsorted.toSorted((a, b) => a - b), stream.length];
      await receive(...ends.map((end, index) => stream.subarray(ends[index - 1] ?? 0, end)));
      expect(written()).toEqual(['S 8']);
    }),
    { seed: 2404, numRuns: 200 },
  );
});

test('whatever comes, a link that then falls silent is lost once, within t3 and t1', async () => {
  const chunk = fc.oneof(
    fc.uint8Array({ minLength: 1 }),
    fc.nat(255).map((length) => [0x68, length]),
    fc.constantFrom(0x07, 0x0b, 0x43, 0x83).map(uFrame),
    fc.tuple(fc.nat(2), fc.nat(1), fc.uint8Array()).map((parts) => iFrame(...parts)),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(chunk), async (chunks) => {
      const { receive, at, lost } = await started();
      await receive(...chunks.map((bytes) => Buffer.from(bytes)));
      at(35);
      expect(lost).toHaveLength(1);
    }),
    { seed: 2404, numRuns: 500 },
  );
});
