import { z } from 'zod';
import type { Phrase } from '../basics/phrase';
import type { Instant } from '../basics/time';
import { type Parsed, saying, validate } from '../basics/validation';
import { COMMAND_TYPES } from './command-types';
import {
  CHOICES,
  type Detail,
  DETAIL_FLAGS,
  DIRECTIONS,
  isDetail,
  isWhole,
  LAMP_ASPECTS,
  OPTIONAL_FLAGS,
  REQUIRED_FLAGS,
  type Signals,
  TRACK_FLAGS,
} from './signals';
import { withTracks } from './tracks';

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

const trackSchema = z.object({
  ...Object.fromEntries(TRACK_FLAGS.map((name) => [name, flag.nullish()])),
  direction: z.enum(DIRECTIONS).nullish(),
});

const signalsSchema = z.looseObject({
  ...Object.fromEntries(
    [...REQUIRED_FLAGS, ...OPTIONAL_FLAGS, ...DETAIL_FLAGS].map((name) => [name, flag.nullish()]),
  ),
  ...Object.fromEntries(
    Object.entries(CHOICES).map(([name, values]) => [name, z.enum(values).nullish()]),
  ),
  lamps: z.record(z.string(), z.enum(LAMP_ASPECTS)).nullish(),
  perTrack: z.record(z.string().regex(/^\d{1,2}$/), trackSchema).nullish(),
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
    const known: Detail = {};
    const detail: Detail = {};
    for (const name in signals) {
      if (signals[name] !== null) (isDetail(name) ? detail : known)[name] = signals[name];
    }
    return {
      boot: boot ?? null,
      seq: seq ?? null,
      deviceAt: at ?? null,
      signals: signals.perTrack ? withTracks(known, signals.perTrack) : known,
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

/** What could be read of a status, and what was wrong with it. It may have both. */
export interface ReadStatus {
  value?: Status;
  problem?: Phrase;
}

/** A field that cannot be read counts as not reported. The other fields are still used. */
export function parseStatus(payload: Uint8Array): ReadStatus {
  const json = parseJson(payload);
  if ('problem' in json) return { ...json, value: salvageFault(payload) };
  const read = validate(statusSchema, json.value);
  if ('value' in read && isWhole(read.value.signals)) return read;
  const value = 'value' in read ? read.value : withoutBadFields(json.value);
  const problem = 'problem' in read ? read.problem : null;
  const lacking = REQUIRED_FLAGS.filter((name) => value?.signals[name] === undefined);
  const names = lacking.map((name) => `signals.${name}`);
  return {
    value: value && Object.keys(value.signals).length > 0 ? value : undefined,
    problem: problem ?? [
      names.map((name) => `${name}: skal angives`).join('; '),
      names.map((name) => `${name}: is required`).join('; '),
    ],
  };
}

function withoutBadFields(json: unknown): Status | undefined {
  const issues = statusSchema.safeParse(json).error?.issues ?? [];
  if (issues.some(({ path }) => path.length === 0)) return undefined;
  const message = json as Detail & { signals: Detail };
  for (const {
    path: [field = '', signal],
  } of issues) {
    if (signal === undefined) delete message[String(field)];
    else delete message.signals[String(signal)];
  }
  return statusSchema.safeParse(message).data;
}

/** Looks for a stor fejl in the raw text of a status that is cut short or too large to parse. */
export function salvageFault(payload: Uint8Array): Status | undefined {
  if (!/"noMajorFault"\s*:\s*(false|0)(?![\w.])/.test(utf8.decode(payload))) return undefined;
  return { boot: null, seq: null, deviceAt: null, signals: { noMajorFault: false }, detail: {} };
}

export const parseOrder = (payload: Uint8Array): Parsed<Order> => parse(orderSchema, payload);
export const parseReply = (payload: Uint8Array): Parsed<Reply> => parse(replySchema, payload);

export function parseLink(payload: Uint8Array): Parsed<'online' | 'offline'> {
  // The word may be bare or a JSON string, so that no last will is missed over its quotes.
  const word = textOf(payload.subarray(0, 32)).trim().replaceAll('"', '');
  return word === 'online' || word === 'offline'
    ? { value: word }
    : { problem: ['skal være online eller offline', 'must be online or offline'] };
}

const utf8 = new TextDecoder();

/** Without the zero bytes that a device written in C may send after its text. */
export function textOf(payload: Uint8Array): string {
  let end = payload.length;
  while (end > 0 && payload[end - 1] === 0) end--;
  return utf8.decode(payload.subarray(0, end));
}

function parse<Value>(schema: z.ZodType<Value>, payload: Uint8Array): Parsed<Value> {
  const json = parseJson(payload);
  return 'problem' in json ? json : validate(schema, json.value);
}

function parseJson(payload: Uint8Array): Parsed<unknown> {
  let value: unknown;
  try {
    value = JSON.parse(textOf(payload));
  } catch {
    return { problem: ['ikke JSON', 'not JSON'] };
  }
  if (!nestsDeeperThan(value, MAX_NESTING)) return { value };
  return {
    problem: [`indlejret i over ${MAX_NESTING} niveauer`, `nested over ${MAX_NESTING} deep`],
  };
}

function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => nestsDeeperThan(inner, levels - 1));
}
