/** The answers that outside programs build on, as schemas. The compiler holds each view to its own. */
import { z } from 'zod';
import { ALARM_KINDS, PRIORITIES } from '@/domain/alarms';
import { COMMAND_STATES, COMMAND_TYPES } from '@/domain/commands';
import { EVENT_TYPES } from '@/domain/events';
import { CROSSING_STATES } from '@/domain/watch/watch';

const time = z.iso.datetime();
const signals = z.record(z.string(), z.unknown());
const lastKnown = z.boolean().nullable().describe('The last known. Null if never reported.');

export const crossingAnswer = z.object({
  id: z.string(),
  name: z.string(),
  line: z.string().nullable(),
  km: z.number().nullable(),
  lat: z.number(),
  lon: z.number(),
  state: z.enum(CROSSING_STATES),
  majorFault: lastKnown,
  minorFault: lastKnown,
  faultLamp: lastKnown,
  awaitsProof: z.boolean(),
  lastHeardAt: time.nullable(),
  closedSince: time.nullable(),
  seq: z.int().nullable(),
  signals: signals.nullable(),
});

export const alarmAnswer = z.object({
  id: z.string(),
  crossing: z.string().nullable(),
  kind: z.enum(ALARM_KINDS),
  priority: z.enum(PRIORITIES),
  active: z.boolean(),
  count: z.int(),
  raisedAt: time,
  acknowledgedBy: z.string().nullable(),
  shelvedUntil: time.nullable(),
});

export const commandAnswer = z.object({
  id: z.string(),
  crossing: z.string(),
  type: z.enum(COMMAND_TYPES),
  state: z.enum(COMMAND_STATES),
  user: z.string(),
  reason: z.string(),
  cause: z.string().nullable(),
  requestedAt: time,
  confirmBy: time,
  dueAt: time.nullable(),
});

export const eventAnswer = z.object({
  id: z.int(),
  type: z.enum(EVENT_TYPES),
  crossing: z.string().nullable(),
  at: time,
  receivedAt: time,
  boot: z.string().nullish(),
  seq: z.int().nullish(),
  signals: signals.optional(),
});

export const distancesAnswer = z.object({ arrowMarkM: z.number(), activationPointM: z.number() });

export const errorAnswer = z.object({ error: z.object({ code: z.string(), message: z.string() }) });

export function pageOf<Item>(
  item: z.ZodType<Item>,
): z.ZodType<{ items: Item[]; next: string | null }> {
  return z.object({
    items: z.array(item),
    next: z.string().nullable().describe('The `cursor` of the next page.'),
  });
}
