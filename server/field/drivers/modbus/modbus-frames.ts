/** Modbus TCP's frames, for its four ways to read, and for setting one coil. */
import type { Phrase } from '@/domain/basics/phrase';
import { holdsBits, type Run, TABLES } from '@/domain/crossing/gateways/modbus';

/** The transaction, the protocol, and the length of the rest. */
const HEAD_BYTES = 6;
/** The unit, the function, and either a count of bytes or an exception's code. */
const LEAD_BYTES = 3;
const EXCEPTION_FLAG = 0x80;

const WRITE_COIL = 5;
const COIL_ON = 0xff00;

export interface CoilWrite {
  address: number;
  isOn: boolean;
}

export type Question = (Run | CoilWrite) & { transaction: number; unit: number };

export type Reply = { values: number[] } | { exception: number } | { mismatch: Phrase };

const functionOf = (question: Question): number =>
  'isOn' in question ? WRITE_COIL : TABLES.indexOf(question.table) + 1;

export function requestFrame(question: Question): Buffer {
  const frame = Buffer.alloc(12);
  frame.writeUInt16BE(question.transaction, 0);
  frame.writeUInt16BE(frame.length - HEAD_BYTES, 4);
  frame.writeUInt8(question.unit, 6);
  frame.writeUInt8(functionOf(question), 7);
  frame.writeUInt16BE(question.address, 8);
  frame.writeUInt16BE('isOn' in question ? Number(question.isOn) * COIL_ON : question.count, 10);
  return frame;
}

/** Null while more is to come. Only the exact answer to the question gives values. */
export function readReply(bytes: Buffer, question: Question): Reply | null {
  if (bytes.length < HEAD_BYTES + LEAD_BYTES) return null;
  const { unit } = question;
  const code = bytes.readUInt8(7);
  const last = bytes.readUInt8(8);
  const isException = code === functionOf(question) + EXCEPTION_FLAG;

  if (bytes.readUInt16BE(2) !== 0)
    return { mismatch: ['svaret er ikke Modbus TCP', 'the reply is not Modbus TCP'] };
  if (
    bytes.readUInt16BE(0) !== question.transaction ||
    (!isException && code !== functionOf(question))
  )
    return {
      mismatch: ['svaret hører til et andet spørgsmål', 'the reply belongs to another request'],
    };
  const from = bytes.readUInt8(6);
  if (from !== unit)
    return {
      mismatch: [
        `svaret er fra unit ${from}, ikke ${unit}`,
        `the reply is from unit ${from}, not ${unit}`,
      ],
    };
  if ('isOn' in question && !isException) return readEcho(bytes, requestFrame(question));
  const { table, count } = 'isOn' in question ? NO_DATA : question;
  const dataBytes = isException ? 0 : holdsBits(table) ? Math.ceil(count / 8) : 2 * count;
  const data = bytes.subarray(HEAD_BYTES + LEAD_BYTES);
  if (
    bytes.readUInt16BE(4) !== LEAD_BYTES + dataBytes ||
    (!isException && last !== dataBytes) ||
    data.length > dataBytes
  )
    return { mismatch: ['svaret har en forkert længde', 'the reply has the wrong length'] };

  if (isException) return { exception: last };
  if (data.length < dataBytes) return null;
  const valueAt = (index: number): number =>
    holdsBits(table)
      ? (data.readUInt8(index >> 3) >> (index & 7)) & 1
      : data.readUInt16BE(2 * index);
  return { values: Array.from({ length: count }, (_, index) => valueAt(index)) };
}

const NO_DATA = { table: 'coil', count: 0 } as const;

/** A write is answered by its own copy. */
function readEcho(bytes: Buffer, request: Buffer): Reply | null {
  if (bytes.length < request.length) return null;
  if (bytes.equals(request)) return { values: [] };
  return { mismatch: ['svaret gentager ikke ordren', 'the reply does not repeat the write'] };
}

export const ILLEGAL_ADDRESS = 2;
export const BUSY = 6;
/** What a serial gateway answers for a unit behind it. */
export const UNIT_UNREACHABLE = [10, 11];

const EXCEPTIONS: Record<number, Phrase> = {
  1: ['modulet har ikke den slags', 'the module has none of that kind'],
  [ILLEGAL_ADDRESS]: [
    'modulet har ikke den adresse. Der tælles fra 0',
    'the module has no such address. They count from 0',
  ],
  3: ['modulet afviser spørgsmålet', 'the module rejects the request'],
  4: ['modulet har en fejl', 'the module has failed'],
  [BUSY]: ['modulet er optaget', 'the module is busy'],
  10: ['gatewayen har ingen vej til den unit', 'the gateway has no path to that unit'],
  11: ['den unit svarer ikke gatewayen', 'that unit does not answer the gateway'],
};

export function describeException(code: number): Phrase {
  const [danish, english] = EXCEPTIONS[code] ?? ['ukendt årsag', 'unknown cause'];
  return [`undtagelse ${code}, ${danish}`, `exception ${code}, ${english}`];
}
