/** A gateway profile tells how one make of gateway reports. The register says which crossings use it. */
import { z } from 'zod';
import { saying } from '../../basics/validation';
import type { Crossing } from '../crossing';
import { type Endpoint, parseEndpoint } from './endpoint';
import { iec104Profile, iec104Source, iec104Trouble } from './iec104';
import {
  holdsBits,
  LAST_ADDRESS,
  MODBUS_PORT,
  moduleUrl,
  nameOf,
  pointsOf,
  runsOf,
  TABLES,
} from './modbus';
import {
  commandsOf,
  fillIn,
  hostAddress,
  invert,
  type Named,
  settleMs,
  signalsOf,
  template,
} from './profile-parts';

export {
  fillIn,
  MAPPABLE_SIGNALS,
  type MappableSignal,
  MAX_SETTLE_MS,
  type Named,
} from './profile-parts';

/** Of a profile, a recipient or a token. */
export const NAME_PATTERN = /^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,39}$/u;
export const MAX_PROFILES = 200;
export const POLL_MS = { min: 50, max: 5000 };
export const TIMEOUT_MS = { min: 100, max: 10_000 };
export const PULSE_MS = { min: 100, max: 5000 };
export const SPARKPLUG_NAMESPACE = 'spBv1.0';

const topic = template
  .refine(
    (text) => !/[+#]/.test(text),
    saying('skal være et emne uden + og #', 'must be a topic without + or #'),
  )
  .refine(
    (text) => !/^(\$(SYS|share|queue)\/|ovk\/v1\/|spBv1\.0\/|ledvogter\/)/.test(text),
    saying(
      'må ikke begynde med $SYS, $share, $queue, ovk/v1, spBv1.0 eller ledvogter',
      'must not begin with $SYS, $share, $queue, ovk/v1, spBv1.0 or ledvogter',
    ),
  );

/** As `inputs.di1`, `io.3.value` or the JSONPath `$.values[?@.id=='S1'].v`. */
const jsonPath = template.nullish().default(null);
const words = z
  .array(z.union([z.string().max(64), z.number(), z.boolean()]))
  .min(1)
  .max(20);

/** Where one contact's value is found. */
const place = {
  topic,
  path: template.nullish(),
  bit: z.int().min(0).max(31).nullish(),
  qualityPath: template.nullish(),
  goodQuality: words.nullish(),
  timePath: template.nullish(),
};

const contactSource = z.object({
  ...place,
  path: jsonPath,
  invert,
  /** Other topics that it comes on. */
  also: z.array(z.strictObject(place)).max(4).optional(),
});

/** The words by which gateways with outputs are told to move them. */
const ORDER_WORDS = /(?<![a-z])(set|setdata|write|toggle|reboot|reset|ctl|control|cmnd)(?![a-z])/i;

const request = z
  .strictObject({ topic, payload: z.string().max(500) })
  .refine(
    (given) =>
      !ORDER_WORDS.test(`${given.topic} ${given.payload}`.replace(/([a-z])([A-Z])/g, '$1 $2')),
    saying('må kun spørge, og dette ligner en ordre', 'may only ask, and this looks like an order'),
  );

const pulseMs = z.int().min(PULSE_MS.min).max(PULSE_MS.max).default(1000);

const outputText = z.string().min(1).max(500);

const contactOutput = z
  .strictObject({ topic, on: outputText.default('1'), off: outputText.default('0') })
  .refine(
    ({ on, off }) => on !== off,
    saying('on og off skal være forskellige', 'on and off must differ'),
  );

/** Two outputs in series (§7.2.1). `armed` reads the first back, and `executing` the second. */
const contactWiring = z
  .strictObject({
    arm: contactOutput,
    execute: contactOutput,
    armed: contactSource.strict(),
    executing: contactSource.strict().optional(),
    pulseMs,
  })
  .refine(
    // On the same topic, the broker would echo Ledvogter's own order, which would look like a
    // read-back.
    ({ arm, execute, armed, executing }) =>
      [armed, executing].every(
        (source) => source?.topic !== arm.topic && source?.topic !== execute.topic,
      ),
    saying(
      'skal læses tilbage på et andet emne end udgangenes',
      'must be read back on another topic than the outputs’',
    ),
  );

/** Outputs have a topic each, or share one and differ in what is sent to it. */
export function contactOutputName({ topic, on }: { topic: string; on: string }): string {
  return /^([01]|true|false|on|off|high|low|closed|open)$/i.test(on) ? topic : `${topic} ${on}`;
}

/** Orders may share their arm output, but no output may do the work of two. */
function areInSeries<Output>(
  wirings: { arm: Output; execute: Output }[],
  nameOf: (output: Output) => unknown,
): boolean {
  const arms = new Set(wirings.map(({ arm }) => nameOf(arm)));
  const all = new Set([...arms, ...wirings.map(({ execute }) => nameOf(execute))]);
  return all.size === arms.size + wirings.length;
}

const OWN_EXECUTE = saying(
  'hver ordres execute skal være en udgang for sig (§7.2.1)',
  'each order’s execute must be an output of its own (§7.2.1)',
);

const contactsProfile = z.object({
  protocol: z.literal('contacts'),
  signals: signalsOf(contactSource),
  /** Periodic unless it is given. */
  reporting: z.enum(['periodic', 'on-change', 'until-will']).optional(),
  /** Where the gateway sends a heartbeat, a last will, or both. */
  lifeTopic: topic.nullish().default(null),
  lifePath: jsonPath,
  /** Any message on this topic means that the gateway is offline. */
  willTopic: topic.nullish(),
  aliveValues: words.nullish(),
  /** What asks the gateway for its contacts. */
  requests: z.array(request).max(32).optional(),
  requestEveryS: z.number().min(1).max(3600).nullish(),
  settleMs: settleMs.default(100),
  commands: commandsOf(contactWiring).refine(
    (commands = {}) => areInSeries(Object.values(commands), contactOutputName),
    OWN_EXECUTE,
  ),
});

const metricSource = z.object({ metric: template, invert });

const sparkplugProfile = z.object({
  protocol: z.literal('sparkplug'),
  /** `group/node` or `group/node/device`. */
  address: topic,
  signals: signalsOf(metricSource),
  settleMs: settleMs.default(100),
  commands: z.never(saying('Sparkplug B læses kun', 'Sparkplug B is read-only')).optional(),
});

const wireAddress = z.int().min(0).max(LAST_ADDRESS).nullish();

const pointSource = z
  .object({
    coil: wireAddress,
    discreteInput: wireAddress,
    holdingRegister: wireAddress,
    inputRegister: wireAddress,
    bit: z.int().min(0).max(15).nullish(),
    invert,
  })
  .refine(
    (source) => pointsOf(source).length === 1,
    saying(
      `skal have netop én af ${TABLES.join(', ')}`,
      `must have exactly one of ${TABLES.join(', ')}`,
    ),
  )
  .refine(
    (source) => !source.bit || !pointsOf(source).some(({ table }) => holdsBits(table)),
    saying('kan kun have bit i et register', 'can have a bit only in a register'),
  );

const coilOutput = z.strictObject({ coil: z.int().min(0).max(LAST_ADDRESS) });

const coilWiring = z.strictObject({
  arm: coilOutput,
  execute: coilOutput,
  armed: pointSource.strict(),
  executing: pointSource.strict().optional(),
  pulseMs,
});

const modbusProfile = z.object({
  protocol: z.literal('modbus'),
  address: hostAddress,
  unit: z.int().min(0).max(255).default(1),
  pollMs: z.int().min(POLL_MS.min).max(POLL_MS.max).default(200),
  timeoutMs: z.int().min(TIMEOUT_MS.min).max(TIMEOUT_MS.max).default(1000),
  signals: signalsOf(pointSource),
  /** A poll reads the contacts together, so there is seldom anything to wait for. */
  settleMs: settleMs.default(0),
  commands: commandsOf(coilWiring).refine(
    (commands = {}) => areInSeries(Object.values(commands), ({ coil }) => coil),
    OWN_EXECUTE,
  ),
});

export const profileSchema = z.discriminatedUnion('protocol', [
  contactsProfile,
  sparkplugProfile,
  modbusProfile,
  iec104Profile,
]);

export const FIELD_NAMES = {
  contacts: {
    profile: Object.keys(contactsProfile.shape),
    signal: Object.keys(contactSource.shape),
  },
  sparkplug: {
    profile: Object.keys(sparkplugProfile.shape),
    signal: Object.keys(metricSource.shape),
  },
  modbus: {
    profile: Object.keys(modbusProfile.shape),
    signal: Object.keys(pointSource.shape),
  },
  iec104: { profile: Object.keys(iec104Profile.shape), signal: Object.keys(iec104Source.shape) },
};

export type ContactSource = z.infer<typeof contactSource>;
export type ContactOutput = z.infer<typeof contactOutput>;
export type PointSource = z.infer<typeof pointSource>;
export type GatewayProfile = z.infer<typeof profileSchema>;
export type ContactsProfile = Extract<GatewayProfile, { protocol: 'contacts' }>;
export type SparkplugProfile = Extract<GatewayProfile, { protocol: 'sparkplug' }>;
export type ModbusProfile = Extract<GatewayProfile, { protocol: 'modbus' }>;

export type Place = z.infer<z.ZodObject<typeof place>> & { signal: string; invert: boolean };

/** Every place where a profile finds a signal. */
export function placesOf({ signals }: ContactsProfile): Place[] {
  return Object.entries(signals).flatMap(([signal, { also = [], ...source }]) =>
    [source, ...also].map((each) => ({ ...each, signal, invert: source.invert })),
  );
}

/** A profile whose signals are the read-backs of the outputs, named as in `activate armed`. */
export function readbacksOf(profile: ContactsProfile): ContactsProfile {
  const sources = Object.entries(profile.commands ?? {}).flatMap(([type, { armed, executing }]) => [
    [`${type} armed`, armed] as const,
    ...(executing ? [[`${type} executing`, executing] as const] : []),
  ]);
  return { ...profile, signals: Object.fromEntries(sources), lifeTopic: null, willTopic: null };
}

/** Every topic that is listened to, with its placeholders. */
export function readTopicsOf(profile: ContactsProfile): string[] {
  const places = [...placesOf(profile), ...placesOf(readbacksOf(profile))];
  return [...places.map(({ topic }) => topic), profile.lifeTopic, profile.willTopic].flatMap(
    (topic) => topic ?? [],
  );
}

export interface SparkplugAddress {
  group: string;
  node: string;
  device: string | null;
}

export function sparkplugAddress(
  profile: SparkplugProfile,
  crossing: Named,
): SparkplugAddress | null {
  const [, group, node, device = null] =
    /^([^/]+)\/([^/]+)(?:\/([^/]+))?$/.exec(fillIn(profile.address, crossing)) ?? [];
  return group && node ? { group, node, device } : null;
}

export function modbusEndpoint(profile: ModbusProfile, crossing: Named): Endpoint | null {
  return parseEndpoint(fillIn(profile.address, crossing), MODBUS_PORT);
}

/** The module and what is read from it, in words. */
export function modbusReads(profile: ModbusProfile, crossing: Named): string[] {
  const endpoint = modbusEndpoint(profile, crossing);
  const runs = runsOf(Object.values(profile.signals).flatMap(pointsOf));
  return endpoint ? [moduleUrl(endpoint, profile.unit), ...runs.map(nameOf)] : [];
}

/** Why the crossing's gateway settings in the register cannot work, in Danish and in English. */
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
  if (profile.protocol === 'contacts') return null;
  if (profile.protocol === 'iec104')
    return iec104Trouble(profile, crossing) as [string, string] | null;
  const address = fillIn(profile.address, crossing);
  if (profile.protocol === 'modbus') {
    if (modbusEndpoint(profile, crossing)) return null;
    return [
      `${id}: Modbus-adressen ${address} er hverken vært eller vært:port`,
      `${id}: the Modbus address ${address} is neither host nor host:port`,
    ];
  }
  if (sparkplugAddress(profile, crossing)) return null;
  return [
    `${id}: Sparkplug-adressen ${address} er hverken gruppe/node eller gruppe/node/enhed`,
    `${id}: the Sparkplug address ${address} is neither group/node nor group/node/device`,
  ];
}
