import { describe, expect, test } from 'vitest';
import { reasonsFor } from '@/domain/supervision/attention';
import { beginWork } from '@/domain/supervision/rules/quiet';
import { T0 } from '../../support/samples';
import {
  activeAlarms,
  AT_REST,
  eightContacts,
  findingKinds,
  inAnyOrder,
  LIT,
  onlyS1toS3,
  openAlarms,
  play,
  RISING,
  SAFE,
  TRAIN,
  troubles,
} from '../../support/skew';
import { Timeline } from '../../support/timeline';

const broken = (signals) => ({ ...signals, noMajorFault: false });
const REPAIRED = [
  [0, broken(AT_REST)],
  [20, AT_REST],
];
const TID_2 = { ...SAFE, secured: false, timer2OrBlocked: true };

describe('only an ordinary activation that worked ends a stor fejl (§1.4.5.4)', () => {
  const stands = (steps, only = undefined) =>
    inAnyOrder({}, steps, (line) => line.active.includes('major-fault'), { only });

  test.each([
    ['a closure that never secures', [...REPAIRED, [30, LIT], [60, AT_REST]]],
    [
      'the end of the closure that failed',
      [
        [0, LIT],
        [20, SAFE],
        [25, broken({ ...SAFE, secured: false })],
        [60, { ...RISING, manualRelease: true }],
        [68, AT_REST],
      ],
    ],
    [
      'an S1 that returns while H1 never dropped',
      [
        [0, LIT],
        [20, SAFE],
        [25, broken(SAFE)],
        [27, SAFE],
      ],
    ],
    [
      'barriers that are forced down',
      [
        ...REPAIRED,
        [30, { ...LIT, barrierSwitch: 'down' }],
        [50, { ...SAFE, barrierSwitch: 'down' }],
      ],
    ],
    [
      'an H1 that has stuck',
      [
        ...REPAIRED,
        [25, { ...AT_REST, secured: true }],
        [30, { ...LIT, secured: true }],
        [50, SAFE],
      ],
    ],
  ])('%s proves nothing', (_, steps) => expect(stands(steps)).toBe(true));

  test.each(['train', 'b1', 'occ'])('lit by %s and secured is proof', (activatedBy) =>
    expect(
      stands([
        ...REPAIRED,
        [30, LIT],
        [60, AT_REST],
        [90, { ...LIT, activatedBy }],
        [110, { ...SAFE, activatedBy }],
      ]),
    ).toBe(false),
  );

  test('so is an S1 that returns only as it is secured', () =>
    expect(
      stands([
        [0, broken(AT_REST)],
        [30, broken(LIT)],
        [50, SAFE],
      ]),
    ).toBe(false));

  test('with only S1–S3, it takes a whole closure that began after the repair', () => {
    expect(stands([...REPAIRED, [30, LIT], [80, AT_REST]], onlyS1toS3)).toBe(false);
    expect(stands([...REPAIRED, [30, LIT], [33, AT_REST]], onlyS1toS3)).toBe(true);
    expect(
      stands(
        [
          [0, broken(AT_REST)],
          [10, broken(LIT)],
          [20, LIT],
          [80, AT_REST],
        ],
        onlyS1toS3,
      ),
    ).toBe(true);
  });
});

describe('a crossing that is out of service (§7.1.2, §8.2)', () => {
  test.each([
    { mainSwitch: 'off' },
    { mainSwitch: 'no-barriers' },
    { barrierSwitch: 'up' },
    { activationPointsDisabled: true },
  ])('%j is an alarm that work does not quiet, until it is put back', (turned) => {
    const line = new Timeline()
      .report(AT_REST)
      .apply(beginWork({ user: 'u', by: 'Crew', reason: 'r', seconds: 600 }));
    expect(line.report({ ...AT_REST, ...turned }).alarm('out-of-service')).toMatchObject({
      active: true,
      quiet: false,
    });
    expect(line.report(AT_REST).active).toContain('out-of-service');
    const normal = { mainSwitch: 'normal', barrierSwitch: 'auto', activationPointsDisabled: false };
    expect(line.report({ ...AT_REST, ...normal }).active).toEqual([]);
  });

  test('the service switch is an alarm unless work is marked', () => {
    const line = new Timeline().report({ ...AT_REST, serviceSwitch: true });
    expect(line.active).toEqual(['out-of-service']);
    expect(
      line.apply(beginWork({ user: 'u', by: 'Crew', reason: 'r', seconds: 600 })).active,
    ).toEqual([]);
  });
});

describe('a train that is not protected (§1.5.2, §1.6.2)', () => {
  const UNLIT = { ...AT_REST, occupied: true };

  test.each([
    [
      'passes an unlit crossing',
      [
        [10, UNLIT],
        [16, AT_REST],
      ],
    ],
    [
      'comes before it is secured',
      [
        [0, LIT],
        [10, { ...LIT, occupied: true }],
      ],
    ],
    [
      'lights it only when it is on it',
      [
        [0, UNLIT],
        [3, { ...LIT, occupied: true, activatedBy: 'train' }],
      ],
    ],
    [
      'has the barriers rise over it',
      [
        [0, LIT],
        [20, SAFE],
        [40, TRAIN],
        [45, { ...RISING, occupied: true }],
      ],
    ],
    [
      'stands there for three minutes, and nobody lights it',
      [
        [0, UNLIT],
        [180, UNLIT],
      ],
    ],
  ])('one that %s is an alarm', (_, steps) =>
    expect(inAnyOrder({}, steps, activeAlarms)).toEqual(['train-unprotected']),
  );

  test('it stands until it is acknowledged, and each train raises it once', () => {
    const line = play({}, [
      [0, LIT],
      [10, { ...LIT, occupied: true }],
    ]).acknowledge('train-unprotected');
    expect(line.pass(5).report(AT_REST).pass(5).open).toEqual([]);
    for (let train = 0; train < 2; train++) line.report(UNLIT).pass(5).report(AT_REST).pass(60);
    expect(line.alarm('train-unprotected')).toMatchObject({ active: true, count: 2 });
  });

  test('under stor fejl it is a finding, and no second alarm', () => {
    const steps = [
      [0, broken(AT_REST)],
      [10, broken(UNLIT)],
      [16, broken(AT_REST)],
    ];
    expect(inAnyOrder({}, steps, troubles)).toEqual(['major-fault', 'train-secured']);
  });

  test('a backlog that arrives all at once does not hide it', () => {
    const line = new Timeline();
    const steps = [
      [0, AT_REST],
      [5, LIT],
      [15, { ...LIT, occupied: true }],
      [25, TRAIN],
      [30, AT_REST],
    ];
    for (const [second, signals] of steps)
      line.report(signals, { at: new Date(T0 + (second - 30) * 1000) });
    expect(line.active).toEqual(['train-unprotected']);
  });
});

describe('a crossing that does not secure (§1.5.3)', () => {
  test('is an alarm 45 s after its securing time, and over when it is secured', () => {
    const line = play({}, [[0, LIT]], { untilS: 67 });
    expect(line.open).toEqual([]);
    expect(line.pass(1).active).toEqual(['not-secured']);
    expect(line.report(SAFE).active).toEqual([]);
  });

  test('is not held against one that has no H1', () =>
    expect(play({}, [[0, LIT]], { untilS: 300, only: onlyS1toS3 }).open).toEqual([]));

  test('is an alarm at once if it stops being secured before its train', () =>
    expect(
      inAnyOrder(
        {},
        [
          [0, LIT],
          [20, SAFE],
          [30, LIT],
        ],
        activeAlarms,
      ),
    ).toEqual(['not-secured']));

  test('barriers that rise on 8 contacts are no such thing', () =>
    expect(
      inAnyOrder(
        {},
        [
          [0, LIT],
          [20, SAFE],
          [60, RISING],
          [76, AT_REST],
        ],
        troubles,
        { only: eightContacts },
      ),
    ).toEqual([]));
});

describe('Tid 1 runs out (§1.6.3, §8.1)', () => {
  const routed = (signals) => ({ ...signals, routeLocked: true });
  const order = (line) => line.execute('deactivate-delayed');

  test('the operator is told that the road is about to open', () => {
    const steps = [
      [0, routed(LIT)],
      [20, routed(SAFE)],
      [180, routed(TID_2)],
    ];
    expect(inAnyOrder({ line: 'Odderbanen', signalDependent: true }, steps, activeAlarms)).toEqual([
      'timing-out',
    ]);
  });

  test('a Tid 2 that the OCC ordered raises nothing, whichever contact moves first', () => {
    const steps = [
      [0, LIT],
      [20, SAFE],
      [60, order],
      [61, TID_2],
      [241, { ...RISING, deactivatedBy: 'occ' }],
      [250, { ...AT_REST, deactivatedBy: 'occ' }],
    ];
    expect(inAnyOrder({}, steps, (line) => [line.command.state, troubles(line)])).toEqual([
      'completed',
      [],
    ]);
  });

  test('unless it runs on under a locked route', () => {
    const steps = [
      [0, LIT],
      [20, SAFE],
      [60, order],
      [61, TID_2],
      [100, routed(TID_2)],
    ];
    expect(inAnyOrder({}, steps, activeAlarms)).toEqual(['command-failed', 'timing-out']);
  });

  test('an order is not aborted by what moves before H1 has dropped', () => {
    const steps = [
      [0, LIT],
      [20, SAFE],
      [60, order],
      [61, { ...SAFE, timer1Running: false }],
      [66, TID_2],
    ];
    expect(inAnyOrder({}, steps, (line) => [line.command.state, line.open])).toEqual([
      'accepted',
      [],
    ]);
  });

  test('H2 with stor fejl is a blocking, and without it at an open road a contradiction', () => {
    expect(
      inAnyOrder(
        {},
        [
          [0, LIT],
          [20, SAFE],
          [30, broken(TID_2)],
        ],
        openAlarms,
      ),
    ).toEqual(['major-fault']);
    expect(inAnyOrder({}, [[0, { ...AT_REST, timer2OrBlocked: true }]], openAlarms)).toEqual([
      'implausible',
    ]);
  });
});

describe('detail that tells of danger', () => {
  const reasons = (line) => reasonsFor(line.crossing, line.record, [], line.now, line.rules.limits);

  test('a white lamp at an open road is an alarm, and only maintenance is told which (§3.2)', () => {
    const line = play({}, [[0, { ...AT_REST, lamps: { A: 'white', B: 'yellow' } }]]);
    expect(line.active).toEqual(['implausible']);
    expect(line.view.signals).not.toHaveProperty('lamps');
    expect(reasons(line)).toContainEqual({ reason: 'lamp', lamp: 'A', aspect: 'white' });
    expect(line.report(AT_REST).active).toEqual(['implausible']);
    expect(line.report({ ...AT_REST, lamps: { A: 'yellow' } }).active).toEqual([]);
  });

  test('a lamp that follows H1 by a moment is not', () => {
    const lamp = (signals, A) => ({ ...signals, lamps: { A } });
    expect(
      inAnyOrder(
        {},
        [
          [0, lamp(LIT, 'yellow')],
          [20, lamp(SAFE, 'white')],
          [60, lamp(RISING, 'yellow')],
        ],
        troubles,
      ),
    ).toEqual([]);
  });

  test.each(['activationEquipmentOk', 'releaseEquipmentOk', 'batteryOk'])(
    '%s false needs attention (§1.4.5.4)',
    (signal) =>
      expect(reasons(play({}, [[0, { ...AT_REST, [signal]: false }]]))).toEqual([
        { reason: 'equipment', signal },
      ]),
  );

  test('a dark lamp is right behind a main signal while it is secured (§2.3.1)', () => {
    const steps = [[0, { ...SAFE, noMinorFault: false, faultLamp: false, lamps: { A: 'dark' } }]];
    expect(findingKinds(play({ controller: 'relay', signalDependent: true }, steps))).toEqual([]);
    expect(findingKinds(play({ controller: 'relay' }, steps))).toEqual(['lamp-dark']);
  });
});
