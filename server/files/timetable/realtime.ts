import type { FeedReport } from '@/domain/timetable/realtime';
import { Unreadable } from '../text/cells';
import { readGtfsRealtime } from './gtfs-realtime';
import { readSiri } from './siri';
import { decoderFor } from './xml';

/** Tells the formats apart by content, since servers label them at random. */
export function readRealtime(bytes: Uint8Array, timeZone: string): FeedReport {
  const head = decoderFor(bytes).decode(bytes.subarray(0, 200));
  // Protobuf begins with a line feed and a length, which can look like `<`. So test two characters.
  if (/^\s*<[?!\w]/.test(head)) return readSiri(bytes, timeZone);
  if (/^\s*[{[]\s*["{]/.test(head))
    throw new Unreadable(
      'Svaret er JSON. Bed om GTFS-Realtime som protobuf, eller SIRI-ET som XML.',
      'The answer is JSON. Ask for GTFS-Realtime as protobuf, or SIRI-ET as XML.',
    );
  return readGtfsRealtime(bytes);
}
