import { z } from 'zod';
import { COMMAND_TYPES } from './commands';
import {
  CHOICES,
  type Detail,
  DETAIL_FLAGS,
  isDetail,
  LAMP_ASPECTS,
  OPTIONAL_FLAGS,
  REQUIRED_FLAGS,
  type Signals,
} from './signals';
import type { Instant } from './time';
import { type Parsed, saying, validate } from './validation';

export const MAX_MESSAGE_BYTES = 16 * 1024;
const MAX_NESTING = 8;

export const INBOUND_CHANNELS = ['status', 'link', 'reply'] as const;
export type InboundChannel = (typeof INBOUND_CHANNELS)[number];

export function topicFor(crossing: string, channel: InboundChannel | 'command'): string {
  return `ovk/v1/${crossing}/${channel}`;
}

export function parseInboundTopic(
  topic: string,
): { crossing: string; channel: InboundChannel } | null {
  const [, crossing, name] = /^ovk\/v1\/([^/]+)\/([^/]+)$/.exec(topic) ?? [];
  const channel = INBOUND_CHANNELS.find((known) => known === name);
  return crossing && channel ? { crossing: crossing.toLowerCase(), channel } : null;
}

export interface Status {
  boot: string | null;
  seq: number | null;
  deviceAt: Instant | null;
  signals: Signals;
  detail: Detail;
}

const flag = z
  .literal([true, false, 0, 1], {
    error: ({ input }) =>
      input === undefined
        ? undefined
        : saying('skal være true, false, 0 eller 1', 'must be true, false, 0 or 1'),
  })
  .transform(Boolean);

const signalsSchema = z.looseObject({
  ...Object.fromEntries(REQUIRED_FLAGS.map((name) => [name, flag])),
  ...Object.fromEntries([...OPTIONAL_FLAGS, ...DETAIL_FLAGS].map((name) => [name, flag.nullish()])),
  ...Object.fromEntries(
    Object.entries(CHOICES).map(([name, values]) => [name, z.enum(values).nullish()]),
  ),
  lamps: z.record(z.string(), z.enum(LAMP_ASPECTS)).nullish(),
});

export const isoTime = z.iso
  .datetime({
    offset: true,
    error: saying(
      'skal være et ISO 8601-tidspunkt med Z eller tidszone',
      'must be an ISO 8601 time with Z or an offset',
    ),
  })
  .transform((text) => Date.parse(text));

const statusSchema = z
  .object({
    boot: z.union([z.string().min(1).max(64), z.int().transform(String)]).nullish(),
    seq: z.int().nonnegative().nullish(),
    at: isoTime.nullish(),
    signals: signalsSchema,
  })
  .transform(({ boot, seq, at, signals }): Status => {
    const [known, detail]: [Detail, Detail] = [{}, {}];
    for (const name in signals) {
      if (signals[name] !== null) (isDetail(name) ? detail : known)[name] = signals[name];
    }
    return {
      boot: boot ?? null,
      seq: seq ?? null,
      deviceAt: at ?? null,
      signals: known as Signals,
      detail,
    };
  });

const commandId = z.string().min(1).max(64);
const token = z.string().min(1).max(256);
const orderFields = { id: commandId, type: z.enum(COMMAND_TYPES), expiresAt: z.iso.datetime() };

const orderSchema = z.discriminatedUnion('step', [
  z.object({ ...orderFields, step: z.literal('select') }),
  z.object({ ...orderFields, step: z.literal('execute'), token }),
]);
/** One step of a command, on its way to the field. */
export type Order = z.infer<typeof orderSchema>;

const replySchema = z
  .object({
    id: commandId,
    step: z.enum(['select', 'execute']),
    ok: flag,
    token: token.nullish(),
    reason: z.string().min(1).max(200).nullish(),
  })
  .refine((reply) => reply.step === 'execute' || !reply.ok || reply.token, {
    path: ['token'],
    error: saying('skal angives, når et valg godtages', 'is required when a select is accepted'),
  });
export type Reply = z.infer<typeof replySchema>;

export const parseStatus = (payload: Uint8Array): Parsed<Status> => parse(statusSchema, payload);
export const parseOrder = (payload: Uint8Array): Parsed<Order> => parse(orderSchema, payload);
export const parseReply = (payload: Uint8Array): Parsed<Reply> => parse(replySchema, payload);

export function parseLink(payload: Uint8Array): Parsed<'online' | 'offline'> {
  // Taken both bare and as a JSON string: a missed last will costs more than leniency does.
  const word = utf8.decode(payload.subarray(0, 32)).trim().replaceAll('"', '');
  return word === 'online' || word === 'offline'
    ? { value: word }
    : { problem: ['skal være online eller offline', 'must be online or offline'] };
}

const utf8 = new TextDecoder();

function parse<Value>(schema: z.ZodType<Value>, payload: Uint8Array): Parsed<Value> {
  let json: unknown;
  try {
    json = JSON.parse(utf8.decode(payload));
  } catch {
    return { problem: ['ikke JSON', 'not JSON'] };
  }
  if (nestsDeeperThan(json, MAX_NESTING))
    return {
      problem: [`indlejret i over ${MAX_NESTING} niveauer`, `nested over ${MAX_NESTING} deep`],
    };
  return validate(schema, json);
}

function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => nestsDeeperThan(inner, levels - 1));
}
