import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { MAX_FILE_BYTES } from '@/domain/register';
import { Unreadable } from './cells';

export function checkSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES)
    throw new Unreadable(
      'Filen er over 10 MB, pakket eller udpakket.',
      'The file is over 10 MB, packed or unpacked.',
    );
}

/** Text as people and spreadsheets save it: UTF-8, UTF-16 or Windows-1252. */
export function decodeText(bytes: Buffer): string {
  // No text in an 8-bit encoding holds a zero byte, and UTF-16 with any Latin letter always does.
  if (bytes.subarray(0, 1024).includes(0)) return iconv.decode(bytes, 'utf-16');
  return iconv.decode(bytes, isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}
