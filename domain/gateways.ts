/** A gateway profile tells how one make of gateway reports. The register says which crossings use it. */
import { z } from 'zod';
import type { Crossing } from './crossing';
import type { Phrase } from './phrase';
import { DETAIL_FLAGS, OPTIONAL_FLAGS, REQUIRED_FLAGS } from './signals';
import { NOT_EMPTY, saying } from './validation';

/** Of a profile, a recipient or a token. */
export const NAME_PATTERN = /^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,39}$/u;
export const MAX_PROFILES = 200;
export const MAX_SETTLE_MS = 1000;
export const SPARKPLUG_NAMESPACE = 'spBv1.0';

export const MAPPABLE_SIGNALS = [...REQUIRED_FLAGS, ...OPTIONAL_FLAGS, ...DETAIL_FLAGS] as const;
export type MappableSignal = (typeof MAPPABLE_SIGNALS)[number];

const PLACEHOLDER = /\{(id|gateway_id)\}/g;

/** `{id}` is the crossing's, and `{gateway_id}` the register's column, or else the id too. */
export function fillIn(
  template: string,
  { id, gatewayId }: Pick<Crossing, 'id' | 'gatewayId'>,
): string {
  return template.replace(PLACEHOLDER, (_, name) => (name === 'id' ? id : (gatewayId ?? id)));
}

const template = z
  .string()
  .trim()
  .min(1, NOT_EMPTY)
  .max(200)
  .refine(
    (text) => !/[{}\p{C}]/u.test(text.replace(PLACEHOLDER, '')),
    saying(
      'kender kun pladsholderne {id} og {gateway_id}',
      'knows only the placeholders {id} and {gateway_id}',
    ),
  );

const topic = template
  .refine(
    (text) => !/[+#]/.test(text),
    saying('skal være et emne uden + og #', 'must be a topic without + or #'),
  )
  .refine(
    (text) => !/^(\$|ovk\/v1\/|spBv1\.0\/|ledvogter\/)/.test(text),
    saying(
      'må ikke begynde med $, ovk/v1, spBv1.0 eller ledvogter',
      'must not begin with $, ovk/v1, spBv1.0 or ledvogter',
    ),
  );

/** As `inputs.di1`, `$.io[3].value` or `io.3.value`. */
const jsonPath = template.nullish().default(null);
/** True where the contact is closed when the signal is false. */
const invert = z.boolean().default(false);

function signalsOf<Source extends z.ZodType>(
  source: Source,
): z.ZodRecord<z.ZodEnum<{ [Name in MappableSignal]: Name }> & z.core.$partial, Source> {
  return z
    .partialRecord(z.enum(MAPPABLE_SIGNALS), source)
    .refine(
      (signals) => REQUIRED_FLAGS.every((name) => name in signals),
      saying(`skal rumme ${REQUIRED_FLAGS.join(', ')}`, `must hold ${REQUIRED_FLAGS.join(', ')}`),
    );
}

const settleMs = z.int().min(0).max(MAX_SETTLE_MS);

export const profileSchema = z.discriminatedUnion('protocol', [
  z.object({
    protocol: z.literal('contacts'),
    signals: signalsOf(z.object({ topic, path: jsonPath, invert })),
    /** Where the gateway sends a heartbeat, a last will, or both. */
    lifeTopic: topic.nullish().default(null),
    lifePath: jsonPath,
    settleMs: settleMs.default(100),
  }),
  z.object({
    protocol: z.literal('sparkplug'),
    /** `group/node` or `group/node/device`. */
    address: topic,
    signals: signalsOf(z.object({ metric: template, invert })),
    settleMs: settleMs.default(100),
  }),
]);

export type GatewayProfile = z.infer<typeof profileSchema>;
export type ContactsProfile = Extract<GatewayProfile, { protocol: 'contacts' }>;
export type SparkplugProfile = Extract<GatewayProfile, { protocol: 'sparkplug' }>;
export type ProfileView = GatewayProfile & { name: string };

export interface SparkplugAddress {
  group: string;
  node: string;
  device: string | null;
}

export function sparkplugAddress(
  profile: SparkplugProfile,
  crossing: Pick<Crossing, 'id' | 'gatewayId'>,
): SparkplugAddress | null {
  const [, group, node, device = null] =
    /^([^/]+)\/([^/]+)(?:\/([^/]+))?$/.exec(fillIn(profile.address, crossing)) ?? [];
  return group && node ? { group, node, device } : null;
}

/** Why a crossing cannot be heard as the register has it, in Danish and in English. */
export function gatewayTrouble(
  crossing: Crossing,
  profiles: Map<string, GatewayProfile>,
): [string, string] | null {
  const { id, gateway } = crossing;
  if (gateway === null) return null;
  const profile = profiles.get(gateway);
  if (!profile) {
    return [
      `${id}: gatewayprofilen ${gateway} findes ikke endnu. Opret den under Gateways`,
      `${id}: the gateway profile ${gateway} does not exist yet. Make it under Gateways`,
    ];
  }
  if (profile.protocol !== 'sparkplug' || sparkplugAddress(profile, crossing)) return null;
  const address = fillIn(profile.address, crossing);
  return [
    `${id}: Sparkplug-adressen ${address} er hverken gruppe/node eller gruppe/node/enhed`,
    `${id}: the Sparkplug address ${address} is neither group/node nor group/node/device`,
  ];
}

const ON_WORDS = ['1', 'true', 'on', 'high', 'closed'];
const OFF_WORDS = ['0', 'false', 'off', 'low', 'open'];

export function noContactWord(signals: string): Phrase {
  return [
    `${signals}: skal være 1, true, on, high eller closed, eller 0, false, off, low eller open`,
    `${signals}: must be 1, true, on, high or closed, or 0, false, off, low or open`,
  ];
}

/** Null if the value says neither. */
export function readContact(value: unknown): boolean | null {
  if (!['string', 'number', 'boolean'].includes(typeof value)) return null;
  const word = String(value).trim().toLowerCase();
  return ON_WORDS.includes(word) ? true : OFF_WORDS.includes(word) ? false : null;
}
