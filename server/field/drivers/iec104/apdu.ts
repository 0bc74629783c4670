/** The frames of IEC 60870-5-104, clause 5: a start byte, a length and four control bytes. */

const START = 0x68;
const CONTROL_BYTES = 4;
const MAX_LENGTH = 253;

/** Sequence numbers have 15 bits. */
export const SEQUENCE_MODULUS = 0x8000;

const FUNCTIONS = {
  'STARTDT act': 0x07,
  'STARTDT con': 0x0b,
  'STOPDT act': 0x13,
  'STOPDT con': 0x23,
  'TESTFR act': 0x43,
  'TESTFR con': 0x83,
} as const;
export type ControlFunction = keyof typeof FUNCTIONS;

/** `sent` is N(S), the frame's own number. `received` is N(R), which acknowledges all before it. */
export type Apdu =
  | { format: 'I'; sent: number; received: number; asdu: Buffer }
  | { format: 'S'; received: number }
  | { format: 'U'; name: ControlFunction };

export function encodeApdu(apdu: Apdu): Buffer {
  const head = Buffer.from([START, CONTROL_BYTES, 0, 0, 0, 0]);
  if (apdu.format === 'U') {
    head[2] = FUNCTIONS[apdu.name];
    return head;
  }
  head.writeUInt16LE(apdu.format === 'S' ? 1 : apdu.sent << 1, 2);
  head.writeUInt16LE(apdu.received << 1, 4);
  if (apdu.format === 'S') return head;
  head[1] = CONTROL_BYTES + apdu.asdu.length;
  return Buffer.concat([head, apdu.asdu]);
}

/** Reads the first frame. A stream cannot be resynchronised after one that is `malformed`. */
export function decodeApdu(
  bytes: Buffer,
): { apdu: Apdu; size: number } | 'incomplete' | 'malformed' {
  const [start, length] = bytes;
  if (start !== undefined && start !== START) return 'malformed';
  if (length === undefined) return 'incomplete';
  if (length < CONTROL_BYTES || length > MAX_LENGTH) return 'malformed';
  const size = 2 + length;
  if (bytes.length < size) return 'incomplete';

  const control = bytes.readUInt16LE(2);
  const received = bytes.readUInt16LE(4) >> 1;
  const asdu = bytes.subarray(2 + CONTROL_BYTES, size);
  if ((control & 1) === 0)
    return { apdu: { format: 'I', sent: control >> 1, received, asdu }, size };
  if (asdu.length > 0) return 'malformed';
  if (control === 1) return { apdu: { format: 'S', received }, size };
  const names = Object.keys(FUNCTIONS) as ControlFunction[];
  const name = names.find((each) => FUNCTIONS[each] === control);
  return name ? { apdu: { format: 'U', name }, size } : 'malformed';
}
