import { z } from 'zod';
import type { Instant } from '../basics/time';
import { NOTIFICATION_REASONS, recipientSchema } from '../events/notifications';
import { alarmKind, pageOf, text, time, whole } from './fields';
import { EDIT_BYTES, expected, pagingByUuid, shortName } from './inputs';
import { route } from './route';

const recipient = z.intersection(z.object({ name: shortName }), recipientSchema);
export type RecipientView = z.infer<typeof recipient>;

/** One thing to tell one recipient. */
const notification = z.object({
  id: text,
  recipient: text,
  reason: z.enum(NOTIFICATION_REASONS),
  alarmId: text.nullable(),
  crossing: text.nullable(),
  kind: alarmKind.nullable(),
  faultId: text.nullish().describe('Of a call that a roster makes.'),
  at: time.describe('When the alarm was raised.'),
  dueAt: time.describe('When it is next to be tried.'),
  state: z.enum(['waiting', 'sent', 'given-up']),
  attempts: whole,
  problem: text.nullable().describe('Why the last attempt failed.'),
});
export type NotificationView = z.infer<typeof notification>;
export type Notification = Omit<NotificationView, 'at' | 'dueAt'> & {
  at: Instant;
  dueAt: Instant;
  /** While it is set, the recipient is not called again for the same alarm and reason. */
  key: string | null;
  /** The secret in the link by which a roster's call is answered. */
  answerKey?: string | null;
  /** The weekly review's text, whose first line is the subject. */
  letter?: string | null;
};

export const NOTIFICATION_ROUTES = {
  'GET /recipients': route('administer', 'List who is called', { answer: pageOf(recipient) }),
  'POST /recipients': route('administer', 'Add or replace a recipient of calls', {
    input: z.intersection(z.object({ name: shortName, expected }), recipientSchema),
    maxBytes: EDIT_BYTES,
    answer: recipient,
  }),
  'DELETE /recipients/:id': route(
    'administer',
    'Remove a recipient, and the calls that wait for it',
  ),
  'POST /recipients/:id/test': route('administer', 'Put a test call in the outbox'),
  'GET /calls': route('administer', 'List the outbox, newest first', {
    input: z.object(pagingByUuid),
    answer: pageOf(notification),
  }),
};
