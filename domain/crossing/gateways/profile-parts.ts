/** What the profiles of all protocols are made of. */
import { z } from 'zod';
import { NOT_EMPTY, saying } from '../../basics/validation';
import { COMMAND_TYPES, type CommandType } from '../command-types';
import type { Crossing } from '../crossing';
import { DETAIL_FLAGS, OPTIONAL_FLAGS, REQUIRED_FLAGS } from '../signals';
import { parseEndpoint } from './endpoint';

export const MAX_SETTLE_MS = 1000;

export const MAPPABLE_SIGNALS = [...REQUIRED_FLAGS, ...OPTIONAL_FLAGS, ...DETAIL_FLAGS] as const;
export type MappableSignal = (typeof MAPPABLE_SIGNALS)[number];

export type Named = Pick<Crossing, 'id' | 'gatewayId'>;

const PLACEHOLDER = /\{(id|gateway_id)\}/g;

/** `{id}` is the crossing's, and `{gateway_id}` the register's column, or else the id too. */
export function fillIn(template: string, { id, gatewayId }: Named): string {
  return template.replace(PLACEHOLDER, (_, name) => (name === 'id' ? id : (gatewayId ?? id)));
}

export const template = z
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

/** `host` or `host:port`. An address with a placeholder is checked later, for each crossing. */
export const hostAddress = template.refine(
  // Any default port will do, since only the form is checked here.
  (text) => (text.includes('{') ? !/[\s/]/.test(text) : parseEndpoint(text, 1)),
  saying('skal være vært eller vært:port', 'must be host or host:port'),
);

/** True where the contact is closed when the signal is false. */
export const invert = z.boolean().default(false);

export function signalsOf<Source extends z.ZodType>(
  source: Source,
): z.ZodRecord<z.ZodEnum<{ [Name in MappableSignal]: Name }> & z.core.$partial, Source> {
  return z
    .partialRecord(z.enum(MAPPABLE_SIGNALS), source)
    .refine(
      (signals) => REQUIRED_FLAGS.every((name) => name in signals),
      saying(`skal rumme ${REQUIRED_FLAGS.join(', ')}`, `must hold ${REQUIRED_FLAGS.join(', ')}`),
    );
}

export const settleMs = z.int().min(0).max(MAX_SETTLE_MS);

/** How each order reaches the equipment. Without it, nothing is ever written. */
export function commandsOf<Wiring extends z.ZodType>(
  wiring: Wiring,
): z.ZodOptional<
  z.ZodRecord<z.ZodEnum<{ [Type in CommandType]: Type }> & z.core.$partial, Wiring>
> {
  return z.partialRecord(z.enum(COMMAND_TYPES), wiring).optional();
}
