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
  /** Where the next line goes, if that is after `end`. It never goes back, so no line can follow a newer one. */
  private skippedTo = 0;

  /** `fileBytes` is for the simulation, which must come to a file's end often. */
  static async open(disk: Disk, fileBytes = FILE_BYTES): Promise<LocalLog> {
    const log = new LocalLog(disk, fileBytes, await disk.list());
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
    /** By name. Only a file of the full size is known to have room. */
    private readonly sizes: Map<string, number>,
  ) {}

  /** The oldest position that is kept. */
  get start(): number {
    return (this.files()[0] ?? 0) * this.fileBytes;
  }

  /** No server may go on from it, though its events may still have to be copied. */
  get isOutdated(): boolean {
    return this.sizes.has(OUTDATED);
  }

  async markOutdated(): Promise<void> {
    await this.disk.write(OUTDATED, 0, Buffer.alloc(0));
    this.sizes.set(OUTDATED, 0);
  }

  /** Resolves when the line is on disk. Only one call may be under way. */
  async append(text: string): Promise<void> {
    const start = Math.max(this.end, this.skippedTo);
    try {
      await this.writeAt(start, text);
    } catch (error) {
      // The present file may have been begun without a spare, and so have no room of its own.
      const nextFile = (Math.floor(start / this.fileBytes) + 1) * this.fileBytes;
      const isRoomNext = this.spare() || this.hasRoom(this.nameAt(nextFile));
      if (this.hasRoom(this.nameAt(start)) || !isRoomNext) throw error;
      await this.writeAt((this.skippedTo = nextFile), text);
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
    const lackingSpare = (): string | undefined => SPARES.find((name) => !this.sizes.has(name));
    for (const file of this.files().filter((each) => (each + 1) * this.fileBytes <= position)) {
      const spare = this.hasRoom(nameOf(file)) && lackingSpare();
      await (spare ? this.rename(nameOf(file), spare) : this.remove(nameOf(file)));
    }
    for (let spare; (spare = lackingSpare());) {
      await this.disk.write(SPARE_DRAFT, 0, Buffer.alloc(this.fileBytes));
      await this.rename(SPARE_DRAFT, spare);
    }
  }

  /** The spares go too, since their old lines would be valid again at their old positions. */
  async clear(): Promise<void> {
    if (this.sizes.size === 0) return;
    await this.markOutdated();
    for (const name of [...SPARES, ...this.files().map(nameOf), OUTDATED]) await this.remove(name);
    this.end = this.skippedTo = 0;
    this.lastLine = null;
  }

  /** A line also begins with a break, so that a torn write before it cannot spoil it. */
  private async writeAt(start: number, text: string): Promise<void> {
    const line = Buffer.from(`\n${' '.repeat(CHECKSUM_LENGTH)}${text}\n`);
    line.write(checksumOf(line.subarray(1 + CHECKSUM_LENGTH, -1), start + 1), 1, 'latin1');
    for (let done = 0; done < line.length;) {
      const name = this.nameAt(start + done);
      const offset = (start + done) % this.fileBytes;
      const spare = offset === 0 && !this.hasRoom(name) && this.spare();
      if (spare) await this.rename(spare, name);
      const piece = line.subarray(done, done + this.fileBytes - offset);
      await this.disk.write(name, offset, piece);
      this.sizes.set(name, Math.max(this.sizes.get(name) ?? 0, offset + piece.length));
      done += piece.length;
    }
    this.end = start + line.length;
  }

  private nameAt(position: number): string {
    return nameOf(Math.floor(position / this.fileBytes));
  }

  private files(): number[] {
    return [...this.sizes.keys()]
      .filter((name) => /^\d+$/.test(name))
      .sort()
      .map(Number);
  }

  private hasRoom(name: string): boolean {
    return this.sizes.get(name) === this.fileBytes;
  }

  private spare(): string | undefined {
    return SPARES.find((name) => this.sizes.has(name));
  }

  /** Only whole files are renamed. */
  private async rename(from: string, to: string): Promise<void> {
    this.sizes.delete(from);
    await this.disk.rename(from, to);
    this.sizes.set(to, this.fileBytes);
  }

  private async remove(name: string): Promise<void> {
    await this.disk.remove(name);
    this.sizes.delete(name);
  }
}
