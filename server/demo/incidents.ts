/** What has gone wrong in the demo's simulated past. */
import { DAY_MS, HOUR_MS, type Instant, toIso } from '@/domain/basics/time';
import type { Fault, InjectedFault } from '@/domain/crossing/demo';
import type { Store } from '../store/store';

export interface Incident extends InjectedFault {
  hoursAgo: number;
  /** Null if it still stands when the demo starts. */
  minutes: number | null;
  comment?: string;
  cause?: [code: string, remedy: string];
  /** In minutes from its start. */
  response?: { answerAt: number; arriveAt: number; untold?: [train: string, account: string] };
}

const CABLE_CUT = [
  '146',
  '148',
  '150',
  '152',
  '154',
  '157',
  '159',
  '161',
  '163',
  '165',
  '167',
  '170',
];

function incident(
  hoursAgo: number,
  crossing: string,
  fault: Fault,
  minutes: number | null,
  more: Partial<Incident> = {},
): Incident {
  return { hoursAgo, crossing, fault, minutes, ...more };
}

export const INCIDENTS: Incident[] = [
  incident(92, '198', 'major-fault', 95, {
    comment: 'Tekniker tilkaldt',
    cause: ['lamp', 'Lampen i vejsignalet er skiftet'],
    response: { answerAt: 13, arriveAt: 68, untold: ['11027', 'Føreren standsede ved signalet'] },
  }),
  incident(88, '502', 'stuck', 14, { comment: 'Føreren slukker fra B1' }),
  incident(77, '205', 'chattering-contact', 4, {
    cause: ['cable', 'Klemmen på S2 er efterspændt'],
  }),
  ...CABLE_CUT.map((crossing) =>
    incident(58, crossing, 'link-cut', 25, { comment: 'Kabelbrud ved Kolind' }),
  ),
  incident(51, '512', 'mains-failure', 130, { cause: ['power', 'Strømmen i området kom tilbage'] }),
  incident(32, '165', 'fault-lamp-broken', 120),
  incident(31.5, '165', 'mains-failure', 40),
  incident(27, '198', 'major-fault', 35, {
    comment: 'Meldt i uorden',
    cause: ['lamp', 'Fatningen er skiftet'],
    response: { answerAt: 3, arriveAt: 26 },
  }),
  incident(20, '152', 'clock-wrong', null),
  incident(9, '221', 'link-cut', 3),
  incident(4, '172', 'mains-failure', null, { comment: 'Meldt til vedligehold' }),
];

export const STANDING_FAULTS: InjectedFault[] = INCIDENTS.filter(({ minutes }) => minutes === null);

/** It covers the start of the first stor fejl above, whose repair and end come after the period. */
export async function registerNearMiss(store: Store, start: Instant, end: Instant): Promise<void> {
  const from = end - 92.25 * HOUR_MS;
  if (from < start) return;
  const title = 'Demo: bil tæt på tog under stor fejl / car close to a train';
  const period = { from: toIso(from), to: toIso(from + HOUR_MS / 2) };
  await store.registerIncident(
    { title, crossings: ['198', '201'], ...period },
    { user: 'supervisor', now: end },
  );
}

/** Two drives have been getting slower for days. One of them has reached the limit. */
const WEAR: Record<string, { nowMs: number; days: number }> = {
  '184': { nowMs: 1700, days: 2.8 },
  '507': { nowMs: 3600, days: 3 },
};

export function wearMs(crossing: string, agoMs: number): number {
  const wear = WEAR[crossing];
  return wear ? wear.nowMs * Math.max(0, 1 - agoMs / (wear.days * DAY_MS)) : 0;
}
