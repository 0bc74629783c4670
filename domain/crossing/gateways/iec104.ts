/** The profile of an IEC 60870-5-104 outstation: where it is, and what its addresses mean. */
import { z } from 'zod';
import { timeZoneNamed } from '../../basics/locale';
import type { Phrase } from '../../basics/phrase';
import { saying } from '../../basics/validation';
import type { CommandType } from '../command-types';
import { type Endpoint, hostAndPort, parseEndpoint } from './endpoint';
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

const DEFAULT_PORT = 2404;
export const IOA = { min: 1, max: 0xffffff };
/** 65,535 addresses every station at once. */
export const COMMON_ADDRESS = { min: 1, max: 0xfffe };
export const INTERROGATE_EVERY_S = { min: 1, max: 3600 };
export const MAX_AUTHORITY_LENGTH = 8000;

/** The ranges and the usual values of IEC 60870-5-104, clause 9.6. */
export const LINK_LIMITS = {
  t0S: { min: 1, max: 255, usual: 30 },
  t1S: { min: 1, max: 255, usual: 15 },
  t2S: { min: 1, max: 255, usual: 10 },
  t3S: { min: 1, max: 172_800, usual: 20 },
  k: { min: 1, max: 32_767, usual: 12 },
  w: { min: 1, max: 32_767, usual: 8 },
};

const within = ({ min, max }: { min: number; max: number }): z.ZodInt => z.int().min(min).max(max);
const linkField = (name: keyof typeof LINK_LIMITS): z.ZodDefault<z.ZodInt> =>
  within(LINK_LIMITS[name]).default(LINK_LIMITS[name].usual);

const link = z
  .strictObject({
    t0S: linkField('t0S'),
    t1S: linkField('t1S'),
    t2S: linkField('t2S'),
    t3S: linkField('t3S'),
    k: linkField('k'),
    w: linkField('w'),
  })
  .refine(
    ({ t1S, t2S }) => t2S <= t1S,
    saying('t2S må ikke være længere end t1S', 't2S must not be longer than t1S'),
  );

const tls = z.strictObject({
  /** Without it, the authorities that Node trusts. */
  ca: z
    .string()
    .max(MAX_AUTHORITY_LENGTH)
    .refine(
      (text) => text.includes('-----BEGIN CERTIFICATE-----') && !text.includes('PRIVATE KEY'),
      saying('skal være et PEM-certifikat uden nøgle', 'must be a PEM certificate, with no key'),
    )
    .nullish(),
  /** The name in its certificate, if that is not its address. */
  serverName: template.nullish(),
});

export const iec104Source = z.object({ ioa: within(IOA), invert });

const command = z.strictObject({
  ioa: within(IOA),
  kind: z.enum(['single', 'double']).default('single'),
  state: z.enum(['on', 'off']).default('on'),
  pulse: z.enum(['default', 'short', 'long']).default('default'),
  timeTag: z.boolean().default(false),
});

export const iec104Profile = z.object({
  protocol: z.literal('iec104'),
  address: hostAddress,
  commonAddress: within(COMMON_ADDRESS).default(1),
  signals: signalsOf(iec104Source),
  commands: commandsOf(command).refine(
    (commands = {}) => {
      const outputs = Object.values(commands).map(({ ioa, state }) => `${ioa} ${state}`);
      return new Set(outputs).size === outputs.length;
    },
    saying('to ordrer har samme ioa og state', 'two orders have the same ioa and state'),
  ),
  /** Of the outstation's clock. */
  timeZone: z
    .string()
    .max(64)
    .refine(timeZoneNamed, saying('er ikke en tidszone', 'is not a time zone'))
    .default('UTC'),
  /** A third of `stale_after_s` unless it is given. */
  interrogateEveryS: within(INTERROGATE_EVERY_S).nullish(),
  link: link.prefault({}),
  tls: tls.nullish(),
  settleMs: settleMs.default(100),
});

export type Iec104Profile = z.infer<typeof iec104Profile>;
export type Iec104Command = z.infer<typeof command>;

export function iec104Endpoint(profile: Iec104Profile, crossing: Named): Endpoint | null {
  return parseEndpoint(fillIn(profile.address, crossing), DEFAULT_PORT);
}

export function outstationUrl(endpoint: Endpoint): string {
  return `iec104://${hostAndPort(endpoint)}`;
}

/** The points that the orders operate. Two crossings that share a point get the same name for it. */
export function iec104Outputs(
  profile: Iec104Profile,
  crossing: Named,
  type: CommandType,
): string[] {
  const endpoint = iec104Endpoint(profile, crossing);
  const ioa = profile.commands?.[type]?.ioa;
  return endpoint && ioa ? [`${outstationUrl(endpoint)}/${profile.commonAddress} ioa ${ioa}`] : [];
}

export function iec104Trouble(profile: Iec104Profile, crossing: Named): Phrase | null {
  if (iec104Endpoint(profile, crossing)) return null;
  const address = fillIn(profile.address, crossing);
  return [
    `${crossing.id}: IEC 104-adressen ${address} er hverken vært eller vært:port`,
    `${crossing.id}: the IEC 104 address ${address} is neither host nor host:port`,
  ];
}
