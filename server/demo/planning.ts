/** The demo's plans and inspections. The intervals and checklists are examples, and no rule. */
import { randomUUID } from 'node:crypto';
import { DAY_MS, type Instant } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import type { JournalEvent } from '@/domain/events/events';
import { addDays, dayOf, instantOn } from '@/domain/planning/days';
import { periodsOf, type Plan, type Schedule } from '@/domain/planning/plans';
import type { Store } from '../store/store';

const KIND = {
  name: 'Kvartalseftersyn',
  everyDays: 91,
  lines: [],
  checklist: [
    'Vejsignalerne lyser',
    'Klokkerne ringer',
    'Bommene går frit',
    'Batteriet holder spændingen',
  ],
};

export async function planDemo(
  store: Store,
  crossings: Crossing[],
  now: Instant,
  timeZone: string,
): Promise<void> {
  if ((await store.loadPlans()).some(({ to }) => to > now)) return;
  const today = dayOf(now, timeZone);
  const saturday = addDays(today, 7 - ((new Date(today).getUTCDay() + 1) % 7));
  const at = (days: number, hour: number): Instant =>
    instantOn(addDays(saturday, days), hour, timeZone);
  const plan = (reason: string, places: Crossing[], schedule: Schedule): Plan => ({
    ...schedule,
    id: randomUUID(),
    state: 'proposed',
    revision: 1,
    crossings: places.map(({ id }) => id),
    reason,
    by: 'Demohold',
    phone: '00 00 00 00',
    periods: periodsOf(schedule, now, timeZone),
    proposedBy: 'maintenance',
    approval: null,
  });
  const weekend = plan('Sporarbejde (demo)', crossings.slice(2, 7), {
    from: at(0, 7),
    to: at(2, 4),
    nights: 1,
  });
  const approval = { user: 'supervisor', at: now };
  await store.savePlan({ ...weekend, state: 'approved', approval }, 'approved', {
    user: approval.user,
    now,
  });
  const nights = plan('Nye bomdrev (demo)', crossings.slice(-2), {
    from: at(3, 1),
    to: at(3, 5),
    nights: 3,
  });
  await store.savePlan(nights, 'proposed', { user: nights.proposedBy, now });
  await store.saveSettings(
    'inspection',
    { [KIND.name]: { ...KIND, firstDueOn: today } },
    { user: null, now },
  );
}

/** Spread over the last quarter, with two that have waited too long. */
export function demoVisits(crossings: Crossing[], now: Instant): JournalEvent[] {
  return crossings.map(({ id }, index) => ({
    type: 'maintenance',
    crossing: id,
    at: now - (index % 25 === 12 ? 95 + index / 4 : 1 + ((index * 17) % 83)) * DAY_MS,
    receivedAt: now,
    action: 'inspected',
    user: 'maintenance',
    visitId: randomUUID(),
    inspection: KIND.name,
    results: KIND.checklist.map((item) => ({ item, result: 'passed', note: null })),
    comment: 'Simuleret',
    driveChanged: false,
    faultId: null,
  }));
}
