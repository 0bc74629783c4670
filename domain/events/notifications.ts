/** Calling maintenance: who is told of which alarms. */
import { z } from 'zod';
import { normaliseUsername } from '../basics/accounts';
import { LANGUAGES } from '../basics/phrase';
import { type Instant, SECOND_MS } from '../basics/time';
import { saying } from '../basics/validation';
import { ALARM_KINDS, ALARM_PRIORITY, type AlarmEvent } from './alarms';
import { headersSchema, templateProblem, templateSchema } from './webhook-template';

export const MAX_RECIPIENTS = 50;
/** Every other `problem` of a call is in the words of the network or of the other end. */
export const NO_SMTP = 'The server was started without --smtp-url';
export const MAX_ESCALATION_S = 24 * 60 * 60;

export const WEBHOOK_FORMATS = ['json', 'slack', 'teams', 'text', 'template'] as const;
export type WebhookFormat = (typeof WEBHOOK_FORMATS)[number];

export const phoneNumber = z
  .string()
  .trim()
  .regex(/^\+?[\d ()-]{3,30}$/, saying('skal være et telefonnummer', 'must be a telephone number'));

const choices = {
  kinds: z.array(z.enum(ALARM_KINDS)).max(ALARM_KINDS.length).default([]),
  /** Also told of any high alarm that nobody has acknowledged for this long. */
  unacknowledgedAfterS: z.int().min(1).max(MAX_ESCALATION_S).nullable().default(null),
  /** Also told when an alarm that it was called for ends. */
  whenEnded: z.boolean().default(false),
  language: z.enum(LANGUAGES).default('da'),
  /** Shown to the desk when a roster calls it. */
  phone: phoneNumber.nullish(),
  /** The account of the same person, if that has another name. */
  user: z.string().max(64).overwrite(normaliseUsername).nullish(),
};

export const recipientSchema = z.discriminatedUnion('channel', [
  z
    .object({
      channel: z.literal('webhook'),
      address: z
        .url({
          protocol: /^https?$/,
          error: saying(
            'skal være en http- eller https-adresse',
            'must be an http or https address',
          ),
        })
        .max(2000),
      format: z.enum(WEBHOOK_FORMATS).default('json'),
      headers: headersSchema.default({}),
      template: templateSchema.nullable().default(null),
      ...choices,
    })
    .superRefine((webhook, context) => {
      const problem = templateProblem(webhook);
      if (problem)
        context.addIssue({ code: 'custom', path: ['template'], message: saying(...problem) });
    }),
  z.object({
    channel: z.literal('email'),
    address: z.email({ pattern: z.regexes.html5Email }).max(254),
    ...choices,
  }),
]);
export type Recipient = z.infer<typeof recipientSchema>;
export type Webhook = Extract<Recipient, { channel: 'webhook' }>;

/** A choice that an older release did not store takes its default. */
export function readRecipient(stored: Recipient): Recipient {
  const webhook = stored.channel === 'webhook' && { format: 'json', headers: {}, template: null };
  return Object.assign({ whenEnded: false, ...webhook }, stored);
}

export const NOTIFICATION_REASONS = [
  'raised',
  'unacknowledged',
  'ended',
  'test',
  'call-out',
  'review',
] as const;
export type NotificationReason = (typeof NOTIFICATION_REASONS)[number];

/** A quiet alarm calls nobody until it comes back. */
export function notificationsFor(
  event: AlarmEvent,
  { kinds, unacknowledgedAfterS }: Recipient,
): { reason: NotificationReason; dueAt: Instant }[] {
  const sounds = event.action === 'returned' || (event.action === 'raised' && !event.quiet);
  if (!sounds) return [];
  const calls: ReturnType<typeof notificationsFor> = [];
  // Another train to tell is news to the desk, and none to maintenance.
  if (kinds.includes(event.kind) && !('trains' in event))
    calls.push({ reason: 'raised', dueAt: event.at });
  if (unacknowledgedAfterS !== null && ALARM_PRIORITY[event.kind] === 'high')
    calls.push({ reason: 'unacknowledged', dueAt: event.at + unacknowledgedAfterS * SECOND_MS });
  return calls;
}
