/** The local log and its keepers, without a database. tests/simulation/storage tries them together. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { Teardown } from '@/server/host/teardown';
import { Tasks } from '@/server/housekeeping/tasks';
import { Copier } from '@/server/journal/copier';
import { diskAt } from '@/server/journal/disk';
import { Journal } from '@/server/journal/journal';
import { LocalLog } from '@/server/journal/local-log';
import { SnapshotWriter } from '@/server/journal/snapshot';
import { detectStall } from '@/server/journal/stall';
import { scope, tempFolder } from '../../support/scope';

async function textsIn(log) {
  const texts = [];
  for await (const { text } of log.lines(log.start)) texts.push(text);
  return texts;
}

afterEach(() => vi.useRealTimers());

test('a damaged line is passed over, and what a reused file held never comes back', async () => {
  const folder = tempFolder();
  const open = () => LocalLog.open(diskAt(folder), 100);
  const log = await open();
  for (let line = 0; line < 40; line++) {
    await log.append(`line ${line}`);
    await log.trim(log.end - 40);
  }
  const kept = await textsIn(await open());
  expect(kept).toEqual(Array.from(kept, (_, index) => `line ${40 - kept.length + index}`));
  expect(readdirSync(folder).length).toBeLessThanOrEqual(4);

  for (const file of readdirSync(folder).map((name) => join(folder, name)))
    writeFileSync(file, readFileSync(file, 'latin1').replace('line 39', 'line 93'), 'latin1');
  const again = await open();
  await again.append('after');
  expect(await textsIn(await open())).toEqual([...kept.slice(0, -1), 'after']);
});

async function openJournal(disk) {
  const state = {
    installation: { id: 'a', term: 0, journalSerial: 0 },
    config: { revision: 0, crossings: [] },
    ...{ watches: new Map(), notifications: new Map(), sessions: new Map() },
  };
  const localLog = await LocalLog.open(disk);
  const away = { copyRecords: () => Promise.reject(new Error('away')) };
  const journal = new Journal({
    ...{ state, localLog, isShared: false, log: { error() {}, info() {} } },
    snapshots: new SnapshotWriter(state, null, 2 ** 20),
    copier: new Copier(localLog, away, { position: 0, serial: 0 }),
  });
  scope.add(() => journal.close());
  const events = async () =>
    (await textsIn(localLog)).flatMap((text) =>
      JSON.parse(text).entries.flatMap((each) => each.events),
    );
  return { journal, events };
}

const status = (seq) => ({ type: 'status', crossing: '1', seq, receivedAt: 1 });

test('while the disk has room, a database that is away costs no event', async () => {
  const { journal, events } = await openJournal(diskAt(tempFolder()));
  for (let seq = 1; seq <= 101_001; seq++) {
    journal.appendEvents([status(seq)]);
    if (seq % 10_000 === 0) await journal.stored();
  }
  await journal.stored();
  expect((await events()).length).toBe(101_001);
});

test('when nothing can be written, nothing is confirmed, and what is left out is counted', async () => {
  const real = diskAt(tempFolder());
  const disk = { ...real, write: () => Promise.reject(new Error('EROFS')) };
  const { journal, events } = await openJournal(disk);
  journal.appendEvents([status(0)]);
  let isStored = false;
  const stored = journal.stored().then(() => (isStored = true));
  expect([await journal.saved(), journal.isDiskFailing]).toEqual([false, true]);
  for (let seq = 1; seq < 25_000; seq++) journal.appendEvents([status(seq)]);
  journal.appendEvents([{ type: 'alarm', receivedAt: 1 }]);
  expect(isStored).toBe(false);

  disk.write = real.write;
  await stored;
  await journal.stored();
  const written = await events();
  expect(written.length).toBe(20_002);
  expect(written.slice(-2)).toMatchObject([{ type: 'alarm' }, { type: 'gap', missed: 5000 }]);
});

test('a process that was paused blames no write', async () => {
  vi.useFakeTimers();
  const onStall = vi.fn();
  void detectStall(new Promise(() => {}), onStall);
  vi.setSystemTime(Date.now() + 600_000);
  vi.advanceTimersByTime(29_000);
  expect(onStall).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1000);
  expect(onStall).toHaveBeenCalledOnce();
});

test('a task that keeps failing is logged and raises an alarm, and the others go on', async () => {
  vi.useFakeTimers();
  const [teardown, error, setSystemAlarm, pruning] = [new Teardown(), vi.fn(), vi.fn(), vi.fn()];
  const journal = { appendEvents() {}, settled: async () => true };
  const tasks = new Tasks({ monitor: { setSystemAlarm }, journal, log: { error } }, teardown);
  const erasing = vi.fn().mockRejectedValue(new Error('not today'));
  tasks.every(1000, 'Erasing', erasing);
  tasks.every(1000, 'Pruning', pruning);
  await vi.advanceTimersByTimeAsync(3500);
  expect(error.mock.calls).toEqual([[{ cause: 'not today' }, 'Erasing has failed']]);
  expect(setSystemAlarm).toHaveBeenLastCalledWith('task-failing', true);
  expect(pruning.mock.calls.length).toBeGreaterThan(2);

  erasing.mockResolvedValue(undefined);
  await vi.advanceTimersByTimeAsync(1000);
  expect(setSystemAlarm).toHaveBeenLastCalledWith('task-failing', false);
  await teardown.run();
});
