/** What an I-frame carries (IEC 60870-5-101, clause 7), as far as a crossing needs it. */
import { decodeTimeTag, encodeTimeTag, TIME_TAG_BYTES, type WallTime } from './time-tag';

const HEADER_BYTES = 6;
const ADDRESS_BYTES = 3;
const INTERROGATION = 100;
const END_OF_INITIALISATION = 70;
const WHOLE_STATION = 20;
const SELECT = 0x80;

/** Causes of transmission. */
export const CAUSE = {
  activation: 6,
  confirmation: 7,
  deactivation: 8,
  deactivated: 9,
  termination: 10,
  interrogated: 20,
  unknownType: 44,
  unknownCommonAddress: 46,
  unknownAddress: 47,
} as const;

const QUALITY = { invalid: 0x80, 'not-topical': 0x40, substituted: 0x20, blocked: 0x10 };
const QUALITY_FLAGS = Object.keys(QUALITY) as (keyof typeof QUALITY)[];

/** Why a point's value cannot be believed. */
export type Flaw = keyof typeof QUALITY | 'indeterminate' | 'test';

export interface Point {
  ioa: number;
  value: boolean | Flaw;
  time: WallTime | null;
}

export type Asdu = { cause: number; isNegative: boolean; commonAddress: number } & (
  | { kind: 'points'; points: Point[] }
  | { kind: 'command'; ioa: number; isSelect: boolean }
  | { kind: 'interrogation' | 'initialised' | 'other' }
);

/** By type identification. Types 2 and 4 have a time without an hour, which is passed over. */
const POINT_TYPES: Partial<Record<number, { isDouble: boolean; tagBytes: number }>> = {
  1: { isDouble: false, tagBytes: 0 },
  2: { isDouble: false, tagBytes: 3 },
  3: { isDouble: true, tagBytes: 0 },
  4: { isDouble: true, tagBytes: 3 },
  30: { isDouble: false, tagBytes: TIME_TAG_BYTES },
  31: { isDouble: true, tagBytes: TIME_TAG_BYTES },
};
const COMMAND_TYPES = { single: { plain: 45, tagged: 58 }, double: { plain: 46, tagged: 59 } };
const COMMAND_IDS = Object.values(COMMAND_TYPES).flatMap(({ plain, tagged }) => [plain, tagged]);

/** Null if its length does not fit what it says that it holds. */
export function decodeAsdu(bytes: Buffer): Asdu | null {
  if (bytes.length < HEADER_BYTES) return null;
  const type = bytes.readUInt8(0);
  const cause = bytes.readUInt8(2) & 0x3f;
  const isNegative = (bytes.readUInt8(2) & 0x40) !== 0;
  const commonAddress = bytes.readUInt16LE(4);
  if (POINT_TYPES[type]) {
    const points = decodePoints(bytes, POINT_TYPES[type]);
    return points && { kind: 'points', points, cause, isNegative, commonAddress };
  }
  const header = { cause, isNegative, commonAddress };
  if (type === INTERROGATION) return { kind: 'interrogation', ...header };
  if (type === END_OF_INITIALISATION) return { kind: 'initialised', ...header };
  if (!COMMAND_IDS.includes(type)) return { kind: 'other', ...header };
  const qualifier = bytes[HEADER_BYTES + ADDRESS_BYTES];
  if (qualifier === undefined) return null;
  const ioa = bytes.readUIntLE(HEADER_BYTES, ADDRESS_BYTES);
  return { kind: 'command', ioa, isSelect: (qualifier & SELECT) !== 0, ...header };
}

function decodePoints(
  bytes: Buffer,
  { isDouble, tagBytes }: { isDouble: boolean; tagBytes: number },
): Point[] | null {
  const count = bytes.readUInt8(1) & 0x7f;
  // A sequence gives only its first address, and the others follow it.
  const isSequence = (bytes.readUInt8(1) & 0x80) !== 0;
  const isTest = (bytes.readUInt8(2) & 0x80) !== 0;
  const stride = (isSequence ? 0 : ADDRESS_BYTES) + 1 + tagBytes;
  if (bytes.length !== HEADER_BYTES + (isSequence ? ADDRESS_BYTES : 0) + count * stride)
    return null;
  const points: Point[] = [];
  for (let index = 0; index < count; index++) {
    const at = HEADER_BYTES + ADDRESS_BYTES + index * stride;
    points.push({
      ioa: isSequence
        ? bytes.readUIntLE(HEADER_BYTES, ADDRESS_BYTES) + index
        : bytes.readUIntLE(at - ADDRESS_BYTES, ADDRESS_BYTES),
      value: isTest ? 'test' : valueOf(bytes.readUInt8(at), isDouble),
      time: tagBytes === TIME_TAG_BYTES ? decodeTimeTag(bytes.subarray(at + 1)) : null,
    });
  }
  return points;
}

function valueOf(byte: number, isDouble: boolean): Point['value'] {
  const flaw = QUALITY_FLAGS.find((flag) => byte & QUALITY[flag]);
  if (flaw) return flaw;
  if (!isDouble) return (byte & 1) === 1;
  const state = byte & 0b11;
  return state === 0b00 || state === 0b11 ? 'indeterminate' : state === 0b10;
}

export interface Command {
  commonAddress: number;
  ioa: number;
  kind: 'single' | 'double';
  state: 'on' | 'off';
  pulse: keyof typeof PULSES;
}

/** The qualifier of a command. A persistent output would stay on if Ledvogter died, so it is left out. */
const PULSES = { default: 0, short: 1, long: 2 };

/** `deselect` withdraws a select. With a `time`, the command is of a type that has a time tag. */
export function encodeCommand(
  { commonAddress, ioa, kind, state, pulse }: Command,
  step: 'select' | 'execute' | 'deselect',
  time: WallTime | null,
): Buffer {
  const type = COMMAND_TYPES[kind][time === null ? 'plain' : 'tagged'];
  const cause = step === 'deselect' ? CAUSE.deactivation : CAUSE.activation;
  const value = Number(state === 'on') + Number(kind === 'double');
  const qualifier = (step === 'execute' ? 0 : SELECT) | (PULSES[pulse] << 2) | value;
  const tag = time === null ? [] : encodeTimeTag(time);
  return encodeAsdu({ type, cause, commonAddress, ioa }, [qualifier, ...tag]);
}

export function encodeInterrogation(commonAddress: number): Buffer {
  const header = { type: INTERROGATION, cause: CAUSE.activation, commonAddress, ioa: 0 };
  return encodeAsdu(header, [WHOLE_STATION]);
}

function encodeAsdu(
  { type, cause, commonAddress, ioa }: Record<'type' | 'cause' | 'commonAddress' | 'ioa', number>,
  element: number[],
): Buffer {
  const bytes = Buffer.from([type, 1, cause, 0, 0, 0, 0, 0, 0, ...element]);
  bytes.writeUInt16LE(commonAddress, 4);
  bytes.writeUIntLE(ioa, HEADER_BYTES, ADDRESS_BYTES);
  return bytes;
}
