/** A GTFS zip, whose files are streamed one at a time. */
import { crc32 } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { MAX_ZIP_BYTES } from '@/domain/timetable/timetable';
import { codeOf, fileTrouble, messageOf } from '../../host/errors';
import { Unreadable } from '../text/cells';
import { zipTooLarge } from './bad-feed';
import { openZip } from './zip';

const MAX_UNPACKED_BYTES = 8 * 1024 ** 3;
const MAX_ENTRIES = 1000;
const FILES = [
  'agency.txt',
  'feed_info.txt',
  'routes.txt',
  'calendar.txt',
  'calendar_dates.txt',
  'trips.txt',
  'frequencies.txt',
  'stops.txt',
  'shapes.txt',
  'stop_times.txt',
] as const;
export type FileName = (typeof FILES)[number];

export interface Archive {
  has(name: FileName): boolean;
  read(name: FileName): AsyncGenerator<Buffer>;
  close(): void;
}

/** `onProgress` is given the share of the feed that has been read. */
export async function openArchive(
  path: string,
  onProgress: (share: number) => void,
): Promise<Archive> {
  const zip = await openZip(path).catch((error: unknown) => {
    throw notAZip(error);
  });
  const entries = await feedEntries(zip).catch((error: unknown) => {
    zip.close();
    throw error instanceof Unreadable ? error : notAZip(error);
  });
  const total = sizeOf(entries);
  let done = 0;

  async function* read(name: FileName): AsyncGenerator<Buffer> {
    const entry = entries.get(name);
    if (!entry)
      throw new Unreadable(`${name} mangler i zip-filen.`, `${name} is missing from the zip.`);
    let checksum = 0;
    try {
      const stream = await zip.openReadStreamPromise(entry);
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        onProgress((done += chunk.length) / total);
        yield chunk;
      }
    } catch (error) {
      throw damaged(name, messageOf(error));
    }
    if (checksum !== entry.crc32) throw damaged(name, 'CRC-32');
  }

  return { has: (name) => entries.has(name), read, close: () => zip.close() };
}

async function feedEntries(zip: ZipFile): Promise<Map<string, Entry>> {
  if (zip.fileSize > MAX_ZIP_BYTES) throw zipTooLarge();
  if (zip.entryCount > MAX_ENTRIES)
    throw new Unreadable(
      `Zip-filen rummer over ${MAX_ENTRIES} filer.`,
      `The zip holds over ${MAX_ENTRIES} files.`,
    );
  const byPath = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) byPath.set(entry.fileName.toLowerCase(), entry);
  const folders = [...byPath.keys()].flatMap(
    (path) => /^(.*\/|)stop_times\.txt$/.exec(path)?.[1] ?? [],
  );
  if (folders.length > 1)
    throw new Unreadable(
      'Zip-filen rummer flere køreplaner, i hver sin mappe. Pak kun én.',
      'The zip holds several timetables, each in its own folder. Pack only one.',
    );
  const [folder] = folders;
  if (folder === undefined)
    throw new Unreadable(
      'stop_times.txt mangler i zip-filen. Er det en GTFS-køreplan?',
      'stop_times.txt is missing from the zip. Is it a GTFS timetable?',
    );
  const entries = new Map<string, Entry>();
  for (const name of FILES) {
    const entry = byPath.get(folder + name);
    if (entry) entries.set(name, entry);
  }
  if (sizeOf(entries) > MAX_UNPACKED_BYTES) throw zipTooLarge();
  return entries;
}

function sizeOf(entries: Map<string, Entry>): number {
  return [...entries.values()].reduce((sum, entry) => sum + entry.uncompressedSize, 0);
}

function notAZip(error: unknown): Unreadable {
  if (codeOf(error))
    return new Unreadable(
      `Filen kan ikke læses (${codeOf(error)}).`,
      `It cannot be read: ${fileTrouble(error)}.`,
    );
  return new Unreadable(
    'Filen er ikke en zip-fil, eller den er ikke hentet helt.',
    'The file is not a zip, or has not been downloaded whole.',
  );
}

function damaged(name: string, cause: string): Unreadable {
  return new Unreadable(
    `${name} kan ikke pakkes ud (${cause}). Hent filen igen.`,
    `${name} cannot be unpacked (${cause}). Download the file again.`,
  );
}
