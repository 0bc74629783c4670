import { type Crossing, CROSSING_DEFAULTS } from '@/domain/crossing/crossing';

export const T0 = Date.parse('2026-03-02T09:00:00.000Z');

export function aCrossing(traits: Partial<Crossing> = {}): Crossing {
  return {
    ...CROSSING_DEFAULTS,
    id: '210',
    name: 'Lystrup vest',
    lat: 56.2305,
    lon: 10.233,
    commands: ['activate', 'deactivate-delayed'],
    ...traits,
  };
}

export const OPEN = {
  noMajorFault: true,
  noMinorFault: true,
  outOfNormal: false,
  secured: false,
  barriersDown: false,
  activated: false,
  routeLocked: false,
  occupied: false,
};
export const CLOSING = { ...OPEN, outOfNormal: true, activated: true };
export const SECURED = { ...CLOSING, barriersDown: true, secured: true };
export const COUNTING_DOWN = { ...SECURED, secured: false, timer2OrBlocked: true };
export const FAULTY = { ...OPEN, noMajorFault: false };

/** At `T0`, `a` is on duty. */
export function aRoster(traits = {}) {
  return {
    name: 'signal',
    recipients: ['a', 'b'],
    backup: ['manager'],
    startsAt: '2026-03-02T07:00',
    everyDays: 7,
    kinds: ['major-fault'],
    lines: [],
    answerWithinS: 600,
    arriveWithinS: 3600,
    workingHours: null,
    overrides: [],
    ...traits,
  };
}
