/**
 * Lines of text, appended and synced. They form one stream of bytes, cut into numbered files of equal
 * size, and a position is an offset in that stream. Spare files hold room in advance, and a file that
 * is done with becomes a spare again. So the log goes on when the disk is full.
 */
import { crc32 } from 'node:zlib';
import type { Disk } from './disk';

const FILE_BYTES = 4 * 2 ** 20;
const READ_BYTES = 2 ** 20;
const SPARES = ['spare-1', 'spare-2'];
const SPARE_DRAFT = 'spare-draft';
const OUTDATED = 'outdated';
const NEWLINE = 0x0a;
const CHECKSUM_LENGTH = 8;

export interface Line {
  text: string;
  /** The position after it. */
  end: number;
}

const nameOf = (file: number): string => String(file).padStart(10, '0');

/** It covers the position too, so what a reused file still holds never passes for a line. */
function checksumOf(text: Buffer, position: number): string {
  return crc32(text, position % 2 ** 32)
    .toString(16)
    .padStart(CHECKSUM_LENGTH, '0');
}

export class LocalLog {
  /** The position after the last whole line. */
  end = 0;
  /** The last line at the time of opening. */
  lastLine: string | null = null;

  /** `fileBytes` is for the simulation, which must come to a file's end often. */
  static async open(disk: Disk, fileBytes = FILE_BYTES): Promise<LocalLog> {
    const log = new LocalLog(disk, fileBytes, new Set((await disk.list()).keys()));
    const files = log.files();
    const limit = ((files.at(-1) ?? 0) + 1) * fileBytes;
    for (const file of files.reverse()) {
      for await (const { text, end } of log.lines(file * fileBytes, limit)) {
        log.lastLine = text;
        log.end = end;
      }
      if (log.lastLine !== null) break;
    }
    return log;
  }

  private constructor(
    private readonly disk: Disk,
    readonly fileBytes: number,
    private readonly names: Set<string>,
  ) {}

  /** The oldest position that is kept. */
  get start(): number {
    return (this.files()[0] ?? 0) * this.fileBytes;
  }

  /** No server may go on from it, though its events may still have to be copied. */
  get isOutdated(): boolean {
    return this.names.has(OUTDATED);
  }

  async markOutdated(): Promise<void> {
    await this.disk.write(OUTDATED, 0, Buffer.alloc(0));
    this.names.add(OUTDATED);
  }

  /** Resolves when the line is on disk. Only one call may be under way. */
  async append(text: string): Promise<void> {
    try {
      await this.writeAt(this.end, text);
    } catch (error) {
      // The present file may have been begun without a spare, and so have no room of its own.
      if (!this.spare()) throw error;
      await this.writeAt((Math.floor(this.end / this.fileBytes) + 1) * this.fileBytes, text);
    }
  }

  /** Passes over what is torn or damaged. */
  async *lines(from: number, to = this.end): AsyncGenerator<Line> {
    let unread = Buffer.alloc(0);
    for (let position = from; position < to;) {
      const offset = position % this.fileBytes;
      const length = Math.min(READ_BYTES, this.fileBytes - offset, to - position);
      const bytes = await this.disk.read(this.nameAt(position), offset, length);
      // Padded, where the file is short.
      unread = Buffer.concat([unread, bytes], unread.length + length);
      position += length;
      for (let size; (size = unread.indexOf(NEWLINE)) >= 0; unread = unread.subarray(size + 1)) {
        const start = position - unread.length;
        const text = unread.subarray(CHECKSUM_LENGTH, size);
        const checksum = unread.toString('latin1', 0, CHECKSUM_LENGTH);
        if (text.length > 0 && checksum === checksumOf(text, start))
          yield { text: text.toString(), end: start + size + 1 };
      }
    }
  }

  /** Lets go of the files that lie wholly before `position`, and makes up the spares. */
  async trim(position: number): Promise<void> {
    const sizes = await this.disk.list();
    const lackingSpare = (): string | undefined => SPARES.find((name) => !this.names.has(name));
    for (const file of this.files().filter((each) => (each + 1) * this.fileBytes <= position)) {
      const spare = sizes.get(nameOf(file)) === this.fileBytes && lackingSpare();
      await (spare ? this.rename(nameOf(file), spare) : this.remove(nameOf(file)));
    }
    for (let spare; (spare = lackingSpare());) {
      await this.disk.write(SPARE_DRAFT, 0, Buffer.alloc(this.fileBytes));
      await this.rename(SPARE_DRAFT, spare);
    }
  }

  /** The spares go too, since their old lines would be valid again at their old positions. */
  async clear(): Promise<void> {
    if (this.names.size === 0) return;
    await this.markOutdated();
    for (const name of [...SPARES, ...this.files().map(nameOf), OUTDATED]) await this.remove(name);
    this.end = 0;
    this.lastLine = null;
  }

  /** A line also begins with a break, so that a torn write before it cannot spoil it. */
  private async writeAt(start: number, text: string): Promise<void> {
    const line = Buffer.from(`\n${' '.repeat(CHECKSUM_LENGTH)}${text}\n`);
    line.write(checksumOf(line.subarray(1 + CHECKSUM_LENGTH, -1), start + 1), 1, 'latin1');
    for (let done = 0; done < line.length;) {
      const name = this.nameAt(start + done);
      const spare = !this.names.has(name) && this.spare();
      if (spare) await this.rename(spare, name);
      const offset = (start + done) % this.fileBytes;
      const piece = line.subarray(done, done + this.fileBytes - offset);
      await this.disk.write(name, offset, piece);
      this.names.add(name);
      done += piece.length;
    }
    this.end = start + line.length;
  }

  private nameAt(position: number): string {
    return nameOf(Math.floor(position / this.fileBytes));
  }

  private files(): number[] {
    return [...this.names]
      .filter((name) => /^\d+$/.test(name))
      .sort()
      .map(Number);
  }

  private spare(): string | undefined {
    return SPARES.find((name) => this.names.has(name));
  }

  private async rename(from: string, to: string): Promise<void> {
    this.names.delete(from);
    await this.disk.rename(from, to);
    this.names.add(to);
  }

  private async remove(name: string): Promise<void> {
    await this.disk.remove(name);
    this.names.delete(name);
  }
}
