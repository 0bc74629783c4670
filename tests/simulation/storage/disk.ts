import { setImmediate as nextTurn } from 'node:timers/promises';

/** One server's disk, in memory. It can fill up, and a kill tears the write that is under way. */
export class FakeDisk {
  /** No file can grow or be made, as when another program takes every free block. */
  isFull = false;
  /** Nothing can be written at all. */
  isBroken = false;
  /** A write is kept, but reported as failed. */
  failsToSync = false;
  tornWrites = 0;
  private readonly files = new Map();

  constructor(private readonly random) {}

  get hasReserve() {
    return [...this.files.keys()].some((name) => /^spare-\d/.test(name));
  }

  /** The disk as one run of the server sees it. Once that is killed, no call returns. */
  mountFor(process) {
    const { files } = this;
    const call =
      (act, tear = null) =>
      (...args) =>
        process.step(() => nextTurn().then(() => act(...args)), tear && (() => tear(...args)));
    return {
      list: call(() => new Map([...files].map(([name, bytes]) => [name, bytes.length]))),
      read: call((name, offset, length) =>
        Buffer.from(files.get(name)?.subarray(offset, offset + length) ?? []),
      ),
      write: call(
        (...args) => this.write(...args),
        (...args) => this.tear(...args),
      ),
      rename: call((from, to) => {
        if (this.isBroken) throw new Error('EROFS: read-only file system');
        files.set(to, files.get(from));
        files.delete(from);
      }),
      remove: call((name) => {
        if (this.isBroken) throw new Error('EROFS: read-only file system');
        files.delete(name);
      }),
    };
  }

  private write(name, offset, bytes) {
    if (this.isBroken) throw new Error('EROFS: read-only file system');
    const before = this.files.get(name) ?? Buffer.alloc(0);
    const size = this.isFull ? before.length : Math.max(before.length, offset + bytes.length);
    const file = Buffer.concat([before], size);
    if (offset < size) bytes.copy(file, offset);
    this.files.set(name, file);
    if (size < offset + bytes.length) throw new Error('ENOSPC: no space left on device');
    if (this.failsToSync) throw new Error('EIO: i/o error');
  }

  /** Any stretch of it may have reached the disk: its beginning, its end, all or nothing. */
  private tear(name, offset, bytes) {
    const [from, to] = [
      this.random(0, 1) * this.random(0, bytes.length),
      bytes.length - this.random(0, 1) * this.random(0, bytes.length),
    ];
    if (this.isBroken || this.isFull || this.failsToSync || from >= to) return;
    this.write(name, offset + from, bytes.subarray(from, to));
    this.tornWrites++;
  }
}
