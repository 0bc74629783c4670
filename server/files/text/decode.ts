import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { MAX_FILE_BYTES } from '@/domain/crossing/register';
import { Unreadable } from './cells';

/** Any bytes read as Windows-1252. Another code page shows as a run of odd letters, and damaged UTF-8 as Ã. */
const NOT_WESTERN = /[^\p{ASCII}\s]{4}|Ã[^\p{ASCII}\p{L}]/u;

export function checkSize(bytes: number, limit = MAX_FILE_BYTES): void {
  if (bytes > limit)
    throw new Unreadable(
      `Filen er over ${limit / 2 ** 20} MB, pakket eller udpakket.`,
      `The file is over ${limit / 2 ** 20} MB, packed or unpacked.`,
    );
}

/** Text as people and spreadsheets save it: UTF-8, UTF-16 or Windows-1252. */
export function decodeText(bytes: Buffer): string {
  // UTF-16 has a byte-order mark, or else a zero byte for each Latin letter and digit.
  const start = bytes.subarray(0, 1024);
  const hasMark = ['fffe', 'feff'].includes(start.toString('hex', 0, 2));
  if (hasMark || start.filter((byte) => byte === 0).length > start.length / 4)
    return withoutNul(iconv.decode(bytes, 'utf-16'));
  if (isUtf8(bytes)) return withoutNul(iconv.decode(bytes, 'utf-8'));
  const text = withoutNul(iconv.decode(bytes, 'windows-1252'));
  const doubtful = NOT_WESTERN.exec(text);
  if (!doubtful) return text;
  const line = lineAt(text, doubtful.index);
  throw new Unreadable(
    `Linje ${line} er hverken UTF-8 eller Windows-1252. Gem filen som UTF-8.`,
    `Line ${line} is neither UTF-8 nor Windows-1252. Save the file as UTF-8.`,
  );
}

export const lineAt = (text: string, index: number): number =>
  text.slice(0, index).split(/\r\n?|\n/).length;

function withoutNul(text: string): string {
  if (!text.includes('\0')) return text;
  const line = lineAt(text, text.indexOf('\0'));
  throw new Unreadable(
    `Linje ${line} har en NUL-byte, så filen er beskadiget eller ikke tekst. Gem den igen som UTF-8.`,
    `Line ${line} has a NUL byte, so the file is damaged or is not text. Save it again as UTF-8.`,
  );
}
