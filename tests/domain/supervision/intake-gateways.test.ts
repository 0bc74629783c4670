import { describe, expect, test } from 'vitest';
import { readTime } from '@/domain/crossing/gateways/contact-message';
import { pickerFor } from '@/domain/crossing/gateways/paths';
import { FieldBench, timeAt } from '../../support/field-bench';
import { T0 } from '../../support/samples';
import { sparkplugPayload } from '../../support/sparkplug';

const signalsFrom = (source) => ({
  noMajorFault: source(1),
  noMinorFault: source(2),
  outOfNormal: source(3),
});
const contacts = (source, more = {}) => ({
  protocol: 'contacts',
  lifeTopic: 'io/{id}/status',
  signals: signalsFrom(source),
  ...more,
});
const BY_TOPIC = contacts((n) => ({ topic: `io/{id}/di${n}` }));
const ON_CHANGE = { ...BY_TOPIC, reporting: 'on-change' };
const TIMED = contacts((n) => ({ topic: 'io/{id}/all', path: `di${n}`, timePath: 'ts' }));

class Bench extends FieldBench {
  say(name, content, more = {}) {
    return this.send(`io/11/${name}`, content, more);
  }

  healthy(more = {}) {
    return this.say('di1', 'ON', more).say('di2', 'ON', more).say('di3', 'OFF', more);
  }

  sample(seconds, di1, di3) {
    return this.say('all', { ts: timeAt(seconds), di1, di2: 1, di3 });
  }
}

describe('a contact gateway', () => {
  test('that pulses S1 has one stor fejl', () => {
    const bench = new Bench(BY_TOPIC).healthy();
    for (let pulse = 0; pulse < 5; pulse++)
      bench
        .at(2 + 0.08 * pulse)
        .say('di1', 'OFF')
        .at(2.06 + 0.08 * pulse)
        .say('di1', 'ON');
    expect(bench.at(3).alarm('major-fault')).toMatchObject({ count: 1, happenedAt: timeAt(2) });
    expect(bench.journalled('status').map(({ signals }) => signals.noMajorFault)).toEqual([
      true,
      false,
      true,
    ]);
  });

  test('whose clock was set forward while it was away is not known by its backlog', () => {
    const bench = new Bench(TIMED).sample(0, 1, 0).at(100);
    bench.sample(7220, 1, 1).sample(7250, 1, 0).sample(7251, 1, 1).sample(7260, 1, 0);
    expect(bench.sample(7300, 1, 1).shown).toEqual(['unknown', 'link-lost']);
    expect(bench.at(101).shown[0]).toBe('out-of-normal');
    expect(bench.journalled('status').map(({ arrival }) => arrival)).toEqual([
      'live',
      ...Array(4).fill('queued'),
      'live',
    ]);
  });

  test('loses nothing that was settling when the server is killed', () => {
    const bench = new Bench({ ...BY_TOPIC, settleMs: 1000 }).healthy().at(2);
    bench.say('di1', 'OFF').say('di2', 'OFF').kill().at(10).start();
    expect(bench.shown).toEqual(['unknown', 'major-fault', 'minor-fault']);
    expect(bench.alarm('minor-fault').happenedAt).toBe(timeAt(2));
  });

  test.each([
    ['the other contacts', (bench) => bench.say('di2', 'ON').say('di3', 'OFF')],
    ['its heartbeat', (bench) => bench.say('status', 'online')],
  ])('is unknown when S1 falls silent and %s go on', (_, goOn) => {
    const bench = new Bench(BY_TOPIC).healthy();
    for (const seconds of [10, 20, 30]) goOn(bench.at(seconds));
    expect(bench.shown).toEqual(['normal']);
    expect(goOn(bench.at(30.2)).shown).toEqual(['unknown', 'link-lost']);
  });

  test('stops reporting an optional signal that falls silent, and its alarm stands', () => {
    const signals = { ...BY_TOPIC.signals, faultLamp: { topic: 'io/{id}/lamp' } };
    const bench = new Bench({ ...BY_TOPIC, signals })
      .healthy()
      .say('lamp', 'ON')
      .at(20)
      .healthy()
      .at(31);
    expect([bench.shown, bench.view.signals.faultLamp, bench.view.faultLamp]).toEqual([
      ['normal', 'fault-lamp'],
      undefined,
      true,
    ]);
  });

  test('may list its tags in any order, and a tag that is there twice proves nothing', () => {
    const profile = contacts((n) => ({ topic: 'io/{id}/all', path: `$[?@.id=='di${n}'].v` }));
    const list = (...pairs) => pairs.map(([n, v]) => ({ id: `di${n}`, v }));
    const bench = new Bench(profile).say('all', list([1, 1], [2, 1], [3, 0])).at(2);
    expect(bench.say('all', list([3, 1], [2, 1], [1, 0])).shown).toEqual([
      'out-of-normal',
      'major-fault',
    ]);
    const twice = new Bench(profile).say('all', list([1, 1], [1, 0], [2, 1], [3, 0])).at(1);
    expect(twice.shown).toEqual(['unknown', 'major-fault']);
  });

  test.each([{ v: 1, q: 'bad' }, { v: 0, q: 0 }, { v: 1 }, { q: false }])(
    'does not report S1 as %j',
    (value) => {
      const bench = new Bench(
        contacts((n) => ({ topic: `io/{id}/di${n}`, path: 'v', qualityPath: 'q' })),
      );
      bench
        .say('di1', { v: 1, q: 'Good' })
        .say('di2', { v: 1, q: 192 })
        .say('di3', { v: 0, q: true });
      expect(bench.at(2).shown).toEqual(['normal']);
      expect(bench.say('di1', value).shown).toEqual(['unknown', 'link-lost']);
    },
  );

  test('shows no life by a will in its own words', () => {
    const bench = new Bench(ON_CHANGE).healthy().at(20).say('status', { connected: false });
    expect([bench.view.lastHeardAt, bench.at(30.2).shown]).toEqual([
      timeAt(0),
      ['unknown', 'link-lost'],
    ]);
  });

  test('has its closure timed by its samples, which show no life when they are old', () => {
    const bench = new Bench(TIMED).sample(-3600, 1, 1).at(1).sample(-3000, 1, 0).at(2);
    expect(bench.shown).toEqual(['unknown', 'long-closure']);
    expect(bench.journalled('status')).toMatchObject([
      { at: T0 - 3_600_000 },
      { at: T0 - 3_000_000 },
    ]);
  });

  test('whose clock is only slow is believed once it has kept pace, and may then be put right', () => {
    const bench = new Bench(TIMED).sample(-3600, 1, 0).at(10);
    expect(bench.shown).toEqual(['unknown']);
    expect(bench.sample(-3590, 1, 1).at(20).shown).toEqual(['out-of-normal']);
    expect(bench.sample(20, 1, 1).at(30).sample(30, 1, 0).at(31).shown).toEqual(['normal']);
  });

  test('that repeats a frozen sample goes unknown', () => {
    const bench = new Bench(TIMED);
    for (const seconds of [0, 10, 20, 30, 40]) bench.at(seconds).sample(0, 1, 0);
    expect(bench.shown).toEqual(['unknown', 'link-lost']);
  });

  test('that sends only changes raises its stor fejl while the rest is unknown', () => {
    const bench = new Bench(ON_CHANGE).healthy().at(1).say('status', 'offline');
    for (let seconds = 4; seconds < 64; seconds += 10) bench.at(seconds).say('status', 'online');
    expect(bench.at(64).say('di1', 'OFF').shown).toEqual(['unknown', 'link-lost', 'major-fault']);
    expect(bench.journalled('status').at(-1)).toMatchObject({ signals: { noMajorFault: false } });
    expect(bench.view.minorFault).toBeNull();
  });

  test('is asked at its interval, and sooner when it has left something unknown', () => {
    const bench = new Bench({
      ...ON_CHANGE,
      requests: [{ topic: 'io/{id}/get', payload: '{"from":"{id}"}' }],
    });
    bench.at(1).healthy().at(12).say('status', 'offline').at(15).say('status', 'online').at(16);
    expect(bench.requests).toEqual(
      [0.2, 10.2, 12.6, 15.2].map((seconds) => [seconds, 'io/11/get', '{"from":"11"}']),
    );
  });

  test('has each closure that waited in the broker journalled, although they come at once', () => {
    const bench = new Bench(BY_TOPIC).healthy().at(1).kill().start();
    for (const value of ['ON', 'OFF', 'ON', 'OFF']) bench.say('di3', value, { delivery: 'queued' });
    expect(bench.up().at(2).shown).toEqual(['unknown']);
    expect(bench.journalled('status').map(({ signals }) => signals.outOfNormal)).toEqual([
      false,
      true,
      false,
      true,
      false,
    ]);
  });

  test('may end its values with a zero byte', () => {
    expect(
      new Bench(BY_TOPIC).say('di1', '1\0').say('di2', '1\0').say('di3', '0\0').at(1).shown,
    ).toEqual(['normal']);
  });
});

test.each([
  ['$.io[1].value', { io: [{}, { value: 1 }] }],
  ['$.io.1.value', { io: [{}, { value: 1 }] }],
  ['$.io[1]', { io: { 1: 1 } }],
  ['$.params.input:2.state', { params: { 'input:2': { state: 1 } } }],
  ['$state', { $state: 1 }],
  ["$['a.b[0]']", { 'a.b[0]': 1 }],
])('the path %s finds its value', (path, content) => expect(pickerFor(path)(content)).toEqual([1]));

test('a sample time is ISO 8601, seconds or milliseconds, and an unset clock gives none', () => {
  const forms = ['2026-03-02T10:00:00+01:00', '2026-03-02 09:00:00', T0, T0 / 1000, String(T0)];
  expect(forms.map(readTime)).toEqual(Array(5).fill(T0));
  expect([0, 300, 'noon', null, {}, 1e30].map(readTime)).toEqual(Array(6).fill(null));
});

describe('a Sparkplug node', () => {
  class Node extends FieldBench {
    constructor() {
      super({
        protocol: 'sparkplug',
        address: 'G/n',
        signals: signalsFrom((n) => ({ metric: `S${n}` })),
      });
    }

    publish(type, seq, metrics) {
      return this.send(
        `spBv1.0/G/${type}/n`,
        sparkplugPayload({ timestamp: this.agenda.now(), seq, metrics }),
      );
    }

    birth(bdSeq = 4, more = []) {
      const own = [true, true, false].map((value, index) => ({
        name: `S${index + 1}`,
        alias: index + 1,
        value,
      }));
      return this.publish('NBIRTH', 0, [{ name: 'bdSeq', value: bdSeq }, ...own, ...more]);
    }

    death = () => this.publish('NDEATH', undefined, [{ name: 'bdSeq', value: 4 }]);
  }

  test('may die before each rebirth, but not stay dead', () => {
    const node = new Node().at(0.3).birth();
    for (const seconds of [10.5, 22, 33.5])
      node
        .at(seconds)
        .death()
        .at(seconds + 1)
        .birth();
    expect([node.requests.length, node.at(35).shown, node.journalled('link').length]).toEqual([
      4,
      ['normal'],
      1,
    ]);
    expect(node.at(45).death().at(47.2).shown).toEqual(['unknown', 'link-lost']);
  });

  test('has what it stored journalled as late, and its stor fejl announced once', () => {
    const stored = [
      [false, -50],
      [true, -40],
    ].map(([value, seconds]) => ({
      ...{ alias: 1, value, isHistorical: true, timestamp: T0 + seconds * 1000 },
    }));
    const node = new Node().birth().at(1).publish('NDATA', 1, stored);
    expect(node.shown).toEqual(['normal', 'major-fault']);
    expect(node.journalled('status').slice(1)).toMatchObject([
      { arrival: 'late', at: T0 - 50_000, signals: { noMajorFault: false } },
      { arrival: 'late', at: T0 - 40_000, signals: { noMajorFault: true } },
    ]);
    node.acknowledge().publish('NDATA', 2, stored);
    expect(node.alarm('major-fault')).toMatchObject({
      happenedAt: timeAt(-50),
      count: 1,
      acknowledgedBy: 'operator',
    });
  });

  test('has a stor fejl that came by an unknown alias announced at the next birth', () => {
    const node = new Node()
      .publish('NDATA', 9, [{ alias: 1, value: false }])
      .at(3)
      .birth()
      .at(4);
    expect([node.shown, node.alarm('major-fault').happenedAt]).toEqual([
      ['normal', 'major-fault'],
      timeAt(0),
    ]);
  });

  test('may be born with thousands of metrics that are not ours', () => {
    const others = Array.from({ length: 5000 }, (_, n) => ({
      name: `Plant/Area/Motor ${n}/Running`,
      alias: n + 10,
      value: true,
    }));
    expect(new Node().birth(4, others).at(1).shown).toEqual(['normal']);
  });

  test('that shares its name with another is found out', () => {
    expect(new Node().birth(4).birth(9).at(10).birth(4).at(11).shown).toEqual([
      'unknown',
      'two-devices',
    ]);
  });
});
