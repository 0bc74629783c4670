/** Reads an xlsx file. The limits apply to the bytes that are unpacked, and not to its stated sizes. */
import { strToU8, Unzip, UnzipInflate, zipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { MAX_REGISTER_BYTES } from '@/domain/crossing/register';
import { DATE_CELL, Unreadable } from '../text/cells';
import { checkSize } from '../text/decode';

/** Deflate packs a thousand to one at most, so no slice unpacks to much. */
const SLICE_BYTES = 4096;
const MAX_SHEETS = 50;

export async function readSheets(
  bytes: Buffer,
  maxRow: number,
): Promise<{ name: string; rows: string[][] }[]> {
  try {
    const parts = [...unpack(bytes)].map(([name, xml]) => [
      name,
      strToU8(name.includes('worksheets/') ? withoutEmptyCells(xml, maxRow) : xml),
    ]);
    const file = zipSync(Object.fromEntries(parts) as Record<string, Uint8Array>, { level: 0 });
    const sheets = await readXlsxFile(new Blob([file]));
    return sheets.map(({ sheet: name, data }) => ({
      name,
      rows: data.map((row) => row.map(toText)),
    }));
  } catch (error) {
    if (error instanceof Unreadable) throw error;
    throw new Unreadable(
      'Filen er ikke en hel xlsx-fil. Gem den igen som xlsx eller CSV.',
      'The file is not a whole xlsx file. Save it again as xlsx or CSV.',
    );
  }
}

function toText(value: unknown): string {
  if (value instanceof Date)
    return DATE_CELL + (value.toJSON() ?? '').replace(/T00:00:00.000Z|\.000Z/, '');
  // A sum such as 0.1 + 0.2 is shown to 15 digits, and meant so.
  if (typeof value === 'number') return String(Number(value.toPrecision(15)));
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : '';
}

function unpack(bytes: Buffer): Map<string, string> {
  const parts = new Map<string, string>();
  let unpackedBytes = 0;
  let sheets = 0;
  const unzip = new Unzip((file) => {
    if (!/\.xml(\.rels)?$/.test(file.name)) return;
    if (file.name.includes('worksheets/') && ++sheets > 2 * MAX_SHEETS)
      throw new Unreadable(
        `Filen har over ${MAX_SHEETS} ark.`,
        `The file has over ${MAX_SHEETS} sheets.`,
      );
    const pieces: Uint8Array[] = [];
    file.ondata = (error, piece, isLast) => {
      if (error) throw error;
      checkSize((unpackedBytes += piece.length), MAX_REGISTER_BYTES);
      pieces.push(piece);
      if (isLast) parts.set(file.name, Buffer.concat(pieces).toString());
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += SLICE_BYTES)
    unzip.push(bytes.subarray(start, start + SLICE_BYTES), start + SLICE_BYTES >= bytes.length);
  return parts;
}

/**
 * The reader fills a grid out to the farthest cell, and formatting alone can put one a million rows
 * down. It also reads an error such as #N/A as empty, so errors are handed to it as text.
 */
function withoutEmptyCells(xml: string, maxRow: number): string {
  const lean = xml
    .replace(/<(\w+:)?(c|dimension)\b[^<>]*\/>/g, '')
    .replace(/<(\w+:)?row\b[^<>]*(\/>|>\s*<\/(\w+:)?row>)/g, '')
    .replace(/\bt=["']e["'](?=[^<>]*>)/g, 't="str"');
  for (const [, column = '', row] of lean.matchAll(
    /<(?:\w+:)?(?:c|row)\s(?:[^<>]*\s)?r=["']([A-Z]*)(\d+)/g,
  )) {
    if (column.length > 2 || (column.length === 2 && column >= 'EA') || Number(row) > maxRow)
      throw new Unreadable(
        `Cellen ${column}${row} ligger for langt ude. Grænsen er kolonne DZ og række ${maxRow}.`,
        `The cell ${column}${row} lies too far out. The limit is column DZ and row ${maxRow}.`,
      );
  }
  return lean;
}
