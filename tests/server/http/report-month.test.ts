/** A simulated month through the real rules and the real database, held against what truly happened. */
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calendarMonth } from '@/components/data/wall-time';
import { readCursor } from '@/domain/api/inputs';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '@/domain/basics/time';
import { parseStatus } from '@/domain/crossing/protocol';
import { takeLastWill } from '@/domain/supervision/ingest/link';
import { takeStatus } from '@/domain/supervision/ingest/statuses';
import { acknowledge } from '@/domain/supervision/rules/alarms';
import { withStore } from '@/server/cli/with-store';
import { reportCsv } from '@/server/files/export/report';
import { Monitor } from '@/server/monitor/monitor';
import { addEvents, addOutcome, emptyBatch } from '@/server/store/queries/batch';
import { setFault } from '@/simulator/faults';
import { buildRailway } from '@/simulator/railway';
import { dataOptions, runSql } from '../../support/databases';
import { aCrossing } from '../../support/samples';
import { furnishedFolder } from '../../support/site';

const october = calendarMonth(Date.parse('2026-10-15'), 'Europe/Copenhagen', 0);
const period = { from: Date.parse(october.from), to: Date.parse(october.to) + 1 };
const day = (days: number): number => period.from + days * DAY_MS;
const crossings = ['1', '2', '3', 'unheard'].map((id) =>
  aCrossing({ id, line: id === '1' ? 'North' : 'South', staleAfterS: 3 * 3600 }),
);

/** The truth is read from the controllers and from the script, and never from the watch. */
class Month {
  railway = buildRailway({
    ...{ crossings: crossings.slice(0, 3), lines: [], seed: 7, startAt: day(-2) },
    heartbeats: false,
    isInService: (now) => now % (8 * HOUR_MS) < 20 * MINUTE_MS,
  });
  batch = emptyBatch(0);
  watches = new Map();
  monitor = null;
  heard = new Set();
  truth = {};
  private last = {};

  constructor() {
    for (const [id, { controller }] of this.railway.devices) {
      this.truth[id] = { availableS: 0, outOfOrderS: 0, unknownS: 0, closures: 0 };
      this.last[id] = { at: day(-2), state: 'unknownS', isUp: true };
      const { onChange } = controller;
      controller.onChange = () => (onChange(), this.observe());
    }
    const { agenda, devices } = this.railway;
    agenda.every(2 * HOUR_MS, 0, () => devices.forEach((device) => device.heartbeat()));
    agenda.every(HOUR_MS, 0, () => this.monitor?.tick());
    this.start();
  }

  observe() {
    const now = this.railway.agenda.now();
    for (const [id, { controller }] of this.railway.devices) {
      const { at, state, isUp: wasUp } = this.last[id];
      this.truth[id][state] +=
        Math.max(0, Math.min(now, period.to) - Math.max(at, period.from)) / 1000;
      const isUp = controller.barriers.phase === 'up';
      if (wasUp && !isUp && now >= period.from && now < period.to) this.truth[id].closures++;
      const isFaulty = controller.majorFault || controller.faults.has('switched-off');
      const known = isFaulty ? 'outOfOrderS' : this.heard.has(id) ? 'availableS' : 'unknownS';
      this.last[id] = { at: now, state: this.monitor ? known : 'unknownS', isUp };
    }
  }

  at(days, action) {
    const { agenda } = this.railway;
    agenda.after(day(days) - agenda.now(), () => (action(), this.observe()));
  }

  fault(id, fault, fromDay, toDay) {
    for (const days of [fromDay, toDay])
      this.at(days, () =>
        this.railway.devices.get(id).act((its) => setFault(its, fault, days === fromDay)),
      );
  }

  connect(ids = [...this.railway.devices.keys()]) {
    for (const id of ids) {
      this.heard.add(id);
      this.railway.devices.get(id).connect((channel, payload) => {
        if (channel !== 'status') return;
        this.monitor.apply(id, [takeStatus(parseStatus(Buffer.from(payload)).value, 'live')]);
        this.observe();
      });
    }
  }

  /** Right after a heartbeat, so that the true moment can be known. */
  cut(ids = [...this.heard]) {
    for (const id of ids) {
      this.railway.devices.get(id).heartbeat();
      this.railway.devices.get(id).disconnect();
      this.heard.delete(id);
    }
  }

  start() {
    const journal = {
      failing: false,
      append: (key, outcome) => addOutcome(this.batch, key, outcome),
      appendEvents: (events) => addEvents(this.batch, events),
    };
    this.monitor = new Monitor(this.watches, journal, this.railway.agenda);
    this.monitor.setRegister(crossings);
    this.monitor.start();
    this.monitor.setBrokerUp(true);
    this.connect();
  }

  end(how: 'stop' | 'crash') {
    this.cut();
    if (how === 'stop') this.monitor.stop();
    this.monitor = null;
  }

  acknowledge(id) {
    const alarmId = this.monitor.recordOf(id).alarms['major-fault'].id;
    const request = { alarmId, user: 'operator', comment: null, seenCount: null };
    this.monitor.applyToAlarm(alarmId, acknowledge(request));
  }
}

function script(month: Month): void {
  const minutes = (count) => count / 1440;
  // Across the month's beginning, and across the night when the clocks go back.
  month.fault('1', 'major-fault', -0.5, 0.4);
  month.at(-0.4, () => month.acknowledge('1'));
  month.fault('1', 'major-fault', 23.9, 24.3);
  month.at(23.9 + minutes(3), () => month.acknowledge('1'));
  // One that goes on through a silence, and its repeat on the same alarm.
  month.fault('2', 'major-fault', 3.1, 3.9);
  month.at(3.2, () => month.cut(['2']));
  month.at(3.6, () => month.connect(['2']));
  month.fault('2', 'major-fault', 6.1, 6.2);
  month.fault('3', 'switched-off', 8.1, 8.6);
  month.fault('3', 'stuck', 9.1, 9.1 + minutes(14));
  // A silence, a will that comes late, and a broker whose loss is noticed late.
  month.at(11.1, () => month.cut(['1']));
  month.at(11.5, () => month.connect(['1']));
  month.at(12.1, () => month.cut(['3']));
  month.at(12.1 + minutes(2), () => month.monitor.apply('3', [takeLastWill]));
  month.at(12.2, () => month.connect(['3']));
  month.at(14.1, () => month.cut());
  month.at(14.1 + minutes(1), () => month.monitor.setBrokerUp(false));
  month.at(14.5, () => (month.monitor.setBrokerUp(true), month.connect()));
  // A stop, and a crash while a fault stands.
  month.at(17.1, () => month.end('stop'));
  month.at(17.6, () => month.start());
  month.fault('3', 'major-fault', 19.8, 21.2);
  month.at(20.1, () => month.end('crash'));
  month.at(20.9, () => month.start());
  month.fault('2', 'major-fault', 30.8, 31.5);
}

test('the report agrees with the simulator over a month, also when the statuses are gone', async () => {
  const [month, data] = [new Month(), await furnishedFolder(crossings)];
  script(month);
  await withStore(dataOptions(data), async (store) => {
    for (let days = 1; days <= 35; days += 2) {
      month.railway.agenda.runUntil(day(days));
      await store.commit(month.batch);
      month.batch = emptyBatch(month.batch.serial);
      // So that the report is partly from the table, and partly from the events after it.
      if (days < 20) while (await store.prune(0, 0));
    }
    month.observe();

    const report = await store.availability(period, true);
    const item = (id) => report.items.find(({ crossing }) => crossing === id);
    for (const [id, { closures, ...times }] of Object.entries(month.truth)) {
      // Times are rounded to whole seconds.
      for (const [name, seconds] of Object.entries(times))
        expect(Math.abs(item(id)[name] - seconds), `${id} ${name}`).toBeLessThan(1);
      expect([item(id).closures, Math.min(closures, ...Object.values(times)) > 100]).toEqual([
        closures,
        true,
      ]);
    }
    for (const { availableS, outOfOrderS, unknownS } of report.items)
      expect(availableS + outOfOrderS + unknownS).toBe(745 * 3600);
    expect(report.items).toMatchObject([
      { crossing: 'unheard', unknownS: 745 * 3600, availability: 0, toRepairS: null },
      { crossing: '2', majorFaults: 3, longClosures: 0, toAcknowledgeS: null },
      { crossing: '3', majorFaults: 1, longClosures: 1 },
      {
        crossing: '1',
        majorFaults: 1,
        toAcknowledgeS: 180,
        outOfOrderSince: '2026-09-30T10:00:00.000Z',
      },
    ]);
    expect(item('1').toRepairS).toBeCloseTo((item('1').outOfOrderS + 12 * 3600) / 2, -1);
    expect(report.lines).toMatchObject([
      { line: 'South', crossings: 3, majorFaults: 4 },
      { line: 'North', crossings: 1, availability: item('1').availability },
    ]);

    while (await store.prune(day(34), day(-9)));
    const statuses = { type: ['status'], from: day(10), to: day(19), limit: 1 };
    expect((await store.listEvents(statuses, true)).items).toEqual([]);
    expect(await store.availability(period, true)).toEqual(report);

    // As when a release without spans has pruned: what it kept still gives the time after.
    const lastDays = { from: day(33.5), to: day(35) };
    const before = await store.availability(lastDays, true);
    while (await store.prune(day(33.5), day(33.5)));
    await runSql(data, 'DELETE FROM "Span"; UPDATE "Installation" SET "spansTo" = 0');
    expect([await store.availability(lastDays, true), before.total.availableS]).toEqual([
      before,
      3 * 1.5 * 86_400,
    ]);
  });
});

const FAULTS = ['major-fault', 'switched-off', 'stuck', 'welded-contact', 'barrier-jammed'];
const episode = fc.record({
  what: fc.constantFrom(...FAULTS, 'major-fault', 'silence', 'will', 'broker', 'stop', 'crash'),
  id: fc.constantFrom('1', '2', '3'),
  days: fc.integer({ min: 1, max: 900 }).map((thousandths) => thousandths / 1000),
  isAcknowledged: fc.boolean(),
});

function stage(month: Month, { what, id, days, isAcknowledged }, start: number): void {
  const end = start + days;
  if (FAULTS.includes(what)) {
    month.fault(id, what, start, what === 'stuck' ? start + 0.01 : end);
    if (what === 'major-fault' && isAcknowledged)
      month.at(start + days / 2, () => month.acknowledge(id));
  } else if (what === 'stop' || what === 'crash') {
    month.at(start, () => month.end(what));
    month.at(end, () => month.start());
  } else if (what === 'broker') {
    month.at(start, () => month.cut());
    month.at(start + days / 9, () => month.monitor.setBrokerUp(false));
    month.at(end, () => (month.monitor.setBrokerUp(true), month.connect()));
  } else {
    month.at(start, () => month.cut([id]));
    if (what === 'will') month.at(start + days / 9, () => month.monitor.apply(id, [takeLastWill]));
    month.at(end, () => month.connect([id]));
  }
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const lengthOf = (spans: number[][]) => sum(spans.map(([from, to]) => Math.max(0, to - from)));

/** In small pages, so that a row which a cursor drops or repeats is noticed. */
async function allOf(list) {
  const items = [];
  for (let page = { next: undefined }; page.next !== null; items.push(...page.items))
    page = await list({ limit: 40, cursor: page.next && readCursor(page.next) });
  return items;
}

async function holdTogether(store, crossing: string, from: number, to: number) {
  const query = { crossing, from, to };
  const report = await store.availability(query, true);
  const [item] = report.items;
  const near = (name: string, ms: number) =>
    expect(Math.abs(item[name] - ms / 1000), name).toBeLessThanOrEqual(1.5);
  const rows = (figure) => allOf((page) => store.reportRows({ ...query, ...page, figure }));

  expect(item.availableS + item.outOfOrderS + item.unknownS).toBeCloseTo((to - from) / 1000);
  expect(item.beforeServiceS + item.retiredS + item.unknownInServiceS).toBeCloseTo(item.unknownS);
  near('beforeServiceS', Math.max(0, Math.min(to, day(-2)) - from));
  for (const name of ['outOfOrderS', 'unknownInServiceS', 'plannedS', 'closedS'])
    near(name, sum((await rows(name)).map(({ durationMs }) => durationMs)));
  for (const name of ['majorFaults', 'longClosures', 'closures'])
    expect((await rows(name)).length, name).toBe(item[name]);
  for (const name of ['toAcknowledgeS', 'toRepairS']) {
    const durations = (await rows(name)).map(({ durationMs }) => durationMs);
    if (durations.length === 0) expect(item[name], name).toBeNull();
    else near(name, sum(durations) / durations.length);
  }

  // The lists include the period's last millisecond.
  const listed = { ...query, to: to - 1 };
  const alarms = await allOf((page) => store.listAlarms({ ...listed, ...page }, true));
  const events = await allOf((page) => store.listEvents({ ...listed, ...page, type: ['alarm'] }));
  const { mostFrequent } = await store.alarmFigures(listed, 'UTC');
  for (const [name, kind] of [
    ['majorFaults', 'major-fault'],
    ['longClosures', 'long-closure'],
  ]) {
    const own = (list) => list.filter((each) => each.kind === kind && each.crossing === crossing);
    expect(sum(own(alarms).map(({ raises }) => raises)), name).toBe(item[name]);
    expect(own(events).filter(({ action }) => action === 'raised')).toHaveLength(item[name]);
    for (const { raises } of own(mostFrequent)) expect(raises, name).toBe(item[name]);
  }
  for (const row of await rows('outOfOrderS')) {
    const during = { crossing, from: Date.parse(row.from), to: Date.parse(row.to), limit: 99 };
    const kinds = (await store.listAlarms(during, true)).items.map(({ kind }) => kind);
    expect(kinds).toEqual(expect.arrayContaining(row.causes));
  }

  const { unknown, outOfOrder } = await store.timing({ ...query, clock: 'arrival' }, true);
  const both = unknown.flatMap(([a, b]) =>
    outOfOrder.map(([c, d]) => [Math.max(a, c), Math.min(b, d)]),
  );
  near('outOfOrderS', lengthOf(outOfOrder));
  near('unknownS', lengthOf(unknown) - lengthOf(both));

  const form = { separator: 'comma', timeZone: 'UTC', withDetail: true };
  const [row] = parse(reportCsv(report, form), { columns: true, cast: true });
  for (const name of ['availableS', 'outOfOrderS', 'unknownS', 'beforeServiceS', 'closedS'])
    expect(row[name], name).toBe(item[name]);
  const file = async (table) =>
    parse((await store.exportChunk(table, listed, { ...form, language: 'en' })).text, { from: 2 });
  expect((await file('closures')).length).toBe(item.closures);
  expect((await file('findings')).length).toBe(item.findings);
  expect((await file('alarms')).length).toBe(alarms.length);
  return item;
}

const SEEDS = Array.from({ length: process.env.LONG ? 12 : 1 }, (_, index) => index + 1);

test.each(SEEDS)(
  'in the random month %i, each figure is what its rows, the lists, the diagram and the files say',
  async (seed) => {
    const [month, data] = [new Month(), await furnishedFolder(crossings)];
    fc.sample(episode, { seed, numRuns: 30 }).forEach((each, index) =>
      stage(month, each, index + 0.05),
    );
    const instant = fc.noBias(fc.integer({ min: day(-3), max: day(31) }));
    const periods = fc.sample(fc.tuple(instant, instant), { seed, numRuns: 3 });
    await withStore(dataOptions(data), async (store) => {
      for (const days of [10, 20, 32]) {
        month.railway.agenda.runUntil(day(days));
        await store.commit(month.batch);
        month.batch = emptyBatch(month.batch.serial);
        if (days < 30) while (await store.prune(0, 0));
      }
      const whole = [];
      for (const [index, id] of ['1', '2', '3'].entries()) {
        whole.push(await holdTogether(store, id, day(-3), day(31)));
        await holdTogether(store, id, Math.min(...periods[index]), Math.max(...periods[index]));
      }
      for (const name of ['outOfOrderS', 'unknownInServiceS', 'majorFaults', 'closedS'])
        expect(sum(whole.map((item) => item[name])), name).toBeGreaterThan(0);
    });
  },
);
