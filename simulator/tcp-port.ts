import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';

/** Long enough for the last change to be polled. */
const GOODBYE_MS = 400;

/** The network port of simulated equipment that is connected to, on loopback. */
export class TcpPort {
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (socket) => this.accept(socket));
  private equipment: ((socket: Socket) => void) | null = null;
  private isCut = false;

  /** Resolves with its `host:port`, which the register needs before there is any equipment. */
  async listen(): Promise<string> {
    await once(this.server.listen(0, '127.0.0.1').unref(), 'listening');
    return `127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  attach(equipment: (socket: Socket) => void): void {
    this.equipment = equipment;
    for (const socket of this.sockets) equipment(socket);
  }

  open(): void {
    this.isCut = false;
  }

  cut(): void {
    this.isCut = true;
    for (const socket of this.sockets) socket.destroy();
  }

  async close(): Promise<void> {
    await delay(GOODBYE_MS);
    this.cut();
    this.server.close();
  }

  private accept(socket: Socket): void {
    if (this.isCut) return void socket.destroy();
    this.sockets.add(socket);
    socket.on('close', () => this.sockets.delete(socket)).on('error', () => socket.destroy());
    this.equipment?.(socket);
  }
}

/** `sizeOf` reads a frame's length from its first `headBytes`. */
export function readFrames(
  socket: Socket,
  headBytes: number,
  sizeOf: (head: Buffer) => number,
  onFrame: (frame: Buffer) => void,
): void {
  let unread = Buffer.alloc(0);
  socket.on('data', (bytes) => {
    unread = Buffer.concat([unread, bytes]);
    while (unread.length >= headBytes && unread.length >= sizeOf(unread)) {
      const frame = unread.subarray(0, sizeOf(unread));
      unread = unread.subarray(frame.length);
      onFrame(frame);
    }
  });
}
