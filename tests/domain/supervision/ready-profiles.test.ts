import { describe, expect, test } from 'vitest';
import { followInput, followRequests, inputsOf, movedTo } from '@/domain/crossing/gateways/inputs';
import { MAKES } from '@/domain/crossing/gateways/makes';
import { withMapping } from '@/domain/crossing/gateways/pointing';
import { profileSchema } from '@/domain/crossing/gateways/profile';
import { reviewProfile } from '@/domain/crossing/gateways/review';
import { FieldBench } from '../../support/field-bench';
import { sparkplugPayload } from '../../support/sparkplug';

const withS3 = (profile, change) => ({
  ...profile,
  signals: { ...profile.signals, outOfNormal: { ...profile.signals.outOfNormal, ...change } },
});
/** As the form does at each change. */
const followInputs = (profile) =>
  followRequests(withS3(profile, followInput(inputsOf(profile), profile.signals.outOfNormal)));
const warningsOf = (profile) => reviewProfile(profile, profile).warnings.map(([, words]) => words);
const HALF_MOVED = withS3(MAKES.shelly.profile, { path: "$.params['input:3'].state" });

describe('a signal that is moved to another input', () => {
  test.each(Object.entries(MAKES))('leaves nothing behind in %s', (_, { profile, inputs }) => {
    const [old, next] = [inputs[2], inputs[3]];
    const { topic, path } = next.source;
    const chosen = withS3(profile, movedTo(profile.signals.outOfNormal, inputsOf(profile), next));
    const clicked = { signal: 'outOfNormal', spot: next.source, invert: false, keepsOld: false };
    for (const moved of [
      followInputs(chosen),
      followInputs(withS3(profile, { topic, path })),
      withMapping(profile, clicked),
    ]) {
      expect(moved.signals.outOfNormal).toEqual(next.source);
      expect(moved.requests).toEqual(
        profile.requests?.map((request) => (request === old.request ? next.request : request)),
      );
      expect(warningsOf(profileSchema.parse(moved))).toEqual([]);
    }
  });

  test('keeps what the admin has set besides', () => {
    const extra = { topic: 'x', path: 'a' };
    const also = [...HALF_MOVED.signals.outOfNormal.also, extra];
    const moved = followInputs(withS3(HALF_MOVED, { invert: true, qualityPath: 'q', also }));
    expect(moved.signals.outOfNormal).toMatchObject({
      invert: true,
      qualityPath: 'q',
      also: [{ path: "$.result['input:3'].state" }, extra],
    });
  });

  test('by halves, through the API, is warned of', () => {
    const teltonika = withS3(MAKES.teltonika.profile, { topic: 'router/{gateway_id}/pin4' });
    expect(warningsOf(HALF_MOVED)).toEqual([expect.stringMatching(/outOfNormal is read on one/)]);
    expect(warningsOf(teltonika).at(-1)).toMatch(/does not ask for pin4/);
  });
});

describe('two sources of one signal', () => {
  class Shelly extends FieldBench {
    answer(...states) {
      const inputs = states.map((state, n) => [`input:${n}`, { state: !!state }]);
      return this.send('11/ledvogter/rpc', { result: Object.fromEntries(inputs) });
    }

    event(n, state) {
      return this.send('11/events/rpc', { params: { [`input:${n}`]: { state: !!state } } });
    }

    stateAt(seconds) {
      return this.at(seconds).view.state;
    }
  }

  test('that keep disagreeing make it unknown, and never normal, until they agree', () => {
    const shelly = new Shelly(HALF_MOVED).answer(1, 1, 0, 0).at(1).event(3, 1);
    const states = [3, 5, 7].map((at) =>
      shelly
        .at(at)
        .answer(1, 1, 0, 1)
        .stateAt(at + 1),
    );
    expect(states).toEqual(['out-of-normal', 'unknown', 'unknown']);
    expect(shelly.event(3, 0).stateAt(9)).toBe('normal');
    expect(shelly.record.hearing.sources.outOfNormal.hasDisagreed).toBe(true);
  });

  test('are disputed also if the change came before the first answer', () => {
    const shelly = new Shelly(HALF_MOVED).event(3, 1);
    for (const at of [1, 3, 5]) shelly.at(at).answer(1, 1, 0, 1);
    expect(shelly.stateAt(6)).toBe('unknown');
  });

  test('raise a stor fejl that only one of them repeats', () => {
    const shelly = new Shelly(MAKES.shelly.profile).answer(0, 1, 0).at(1).event(0, 1);
    expect(shelly.at(2).view.signals.noMajorFault).toBe(true);
    expect(shelly.answer(0, 1, 0).view.signals.noMajorFault).toBe(false);
  });

  test('are at peace when an answer is overtaken, or makes up for a lost change', () => {
    const shelly = new Shelly(MAKES.shelly.profile).answer(1, 1, 0).at(1).event(2, 1);
    expect(shelly.answer(1, 1, 0).stateAt(2)).toBe('out-of-normal');
    expect(shelly.at(10).answer(1, 1, 1).stateAt(11)).toBe('out-of-normal');
    for (const at of [20, 30, 40]) shelly.at(at).answer(1, 1, 0);
    expect(shelly.at(41).shown).toEqual(['normal']);
    expect(shelly.journalled('link').map(({ action }) => action)).toEqual(['heard']);
  });

  test('that both repeat themselves are unknown, until one has fallen silent', () => {
    const logo = new FieldBench(MAKES.logo.profile);
    const say = (reported) => logo.send('$aws/things/11/shadow/update', { state: { reported } });
    for (const at of [0, 5, 10]) {
      logo.at(at);
      say({ S3: { value: [1] }, inputs: { value: [0b011] } });
    }
    expect(logo.at(11).view.state).toBe('unknown');
    for (const at of [20, 30, 41]) {
      logo.at(at);
      say({ inputs: { value: [0b011] } });
    }
    expect(logo.at(42).view.state).toBe('normal');
  });
});

describe.each([
  ['homie', 'homie/11'],
  ['homie5', 'homie/5/11'],
])('a %s device', (make, root) => {
  function born(delivery = 'live') {
    const bench = new FieldBench(MAKES[make].profile);
    const topics = { 'inputs/s1': 'true', 'inputs/s2': 'true', 'inputs/s3': 'false' };
    for (const [name, value] of Object.entries({ $state: 'init', ...topics }))
      bench.send(`${root}/${name}`, value, { delivery });
    return bench.send(`${root}/$state`, 'ready', { delivery });
  }

  test('is known from its one `ready` until its will', () => {
    const bench = born().at(600);
    expect([bench.shown, bench.journalled('status').length]).toEqual([['normal'], 1]);
    bench.send(`${root}/$state`, 'lost');
    expect(bench.at(601).shown).toEqual(['unknown', 'link-lost']);
    expect(bench.at(700).shown).toEqual(['unknown', 'link-lost']);
  });

  test('is not known after a restart, nor by what is retained, until it is heard live', () => {
    expect(born().at(5).kill().at(10).start().up().at(25).view.state).toBe('unknown');
    const bench = born('retained').at(100);
    expect(bench.view.state).toBe('unknown');
    expect(bench.send(`${root}/inputs/s3`, 'true').at(200).view.state).toBe('out-of-normal');
  });
});

test.each(['', 'anything'])('a Moxa is lost at its will, which says "%s"', (will) => {
  const bench = new FieldBench(MAKES.moxa.profile);
  [1, 1, 0].forEach((value, n) => bench.send(`11/read/relays@DI-0${n}/diStatus`, { value }));
  expect(bench.at(1).shown).toEqual(['normal']);
  expect(bench.send('11/read/lastwill', will).at(2).shown).toEqual(['unknown', 'link-lost']);
});

describe('a crossing that is a Sparkplug template', () => {
  const udt = (name, members, more = {}) => ({
    name,
    type: 'Template',
    value: { templateRef: 'Crossing', isDefinition: false, metrics: members },
    ...more,
  });
  const flags = (values) =>
    Object.entries(values).map(([name, value]) => ({ name, type: 'Boolean', value }));

  function born() {
    const bench = new FieldBench({
      protocol: 'sparkplug',
      address: 'G/n',
      signals: {
        noMajorFault: { metric: 'X{id}/Faults/S1' },
        noMinorFault: { metric: 'X{id}/Faults/S2' },
        outOfNormal: { metric: 'X{id}/S3' },
      },
    });
    let seq = 0;
    const publish = (type, ...metrics) =>
      bench.send(
        `spBv1.0/G/${type}/n`,
        sparkplugPayload({ timestamp: bench.agenda.now(), seq: seq++, metrics }),
      );
    const definition = { isDefinition: true, metrics: flags({ S3: true }) };
    const s3 = { ...flags({ S3: false })[0], alias: 8 };
    publish(
      'NBIRTH',
      udt('X11', [udt('Faults', flags({ S1: true, S2: true })), s3], { alias: 7 }),
      { name: 'X11', type: 'Template', value: definition },
    );
    expect(bench.at(1).shown).toEqual(['normal']);
    return (metric) => publish('NDATA', metric).at(2);
  }

  test.each([
    ['its name', udt('X11', [udt('Faults', flags({ S1: false }))])],
    ['its alias', udt(undefined, [udt('Faults', flags({ S1: false }))], { alias: 7 })],
    ['a member’s path', { name: 'X11/Faults/S1', value: false }],
  ])('has its stor fejl read by %s', (_, metric) => {
    expect(born()(metric).shown).toEqual(['normal', 'major-fault']);
  });

  test('has a member read by an alias of its own', () => {
    expect(born()({ alias: 8, value: true }).view.state).toBe('out-of-normal');
  });

  test('is unknown when the whole instance is of bad quality', () => {
    const properties = { Quality: { type: 'Int32', value: 500 } };
    expect(born()(udt('X11', [], { properties })).view.state).toBe('unknown');
  });
});
