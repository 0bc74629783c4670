import { once } from 'node:events';
import { createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { scope } from './scope';

export const [S1, S2, S3, H1, H2, ROUTE] = [101, 102, 103, 105, 106, 107];

export const IEC104_PROFILE = {
  name: 'rtu',
  protocol: 'iec104',
  address: '{gateway_id}',
  signals: { noMajorFault: { ioa: S1 }, noMinorFault: { ioa: S2 }, outOfNormal: { ioa: S3 } },
};

const K = 12;
const word = (number) => [number & 0xff, (number >> 8) & 0xff];
const address = (ioa) => [...word(ioa), ioa >> 16];

/** The seven bytes of a time, as a clock in UTC shows it. */
export function timeTag(at) {
  const date = new Date(at);
  const day = [date.getUTCDate(), date.getUTCMonth() + 1, date.getUTCFullYear() % 100];
  return [...word(at % 60_000), date.getUTCMinutes(), date.getUTCHours(), ...day];
}

/** `objects` are lists of an address and its bytes. */
export function asdu(type, cause, objects, commonAddress = 1) {
  const body = objects.flatMap(([ioa, ...bytes]) => [...address(ioa), ...bytes]);
  return [type, objects.length, cause, 0, ...word(commonAddress), ...body];
}

export const iFrame = (sent, received, bytes) =>
  Buffer.from([0x68, 4 + bytes.length, ...word(sent << 1), ...word(received << 1), ...bytes]);
export const sFrame = (received) => Buffer.from([0x68, 4, 1, 0, ...word(received << 1)]);
export const uFrame = (control) => Buffer.from([0x68, 4, control, 0, 0, 0]);

/**
 * An outstation that the test scripts. Like a real one, it keeps to k, and sends an event again on
 * the next connection unless it was acknowledged. A new master's STARTDT displaces the last.
 */
export class ScriptedOutstation {
  address = '';
  /** Each point's byte, with its quality. */
  readonly points = new Map([
    [S1, 1],
    [S2, 1],
    [S3, 0],
  ]);
  readonly doubles = new Set();
  /** As `select 45 5000`, `execute …` and `deselect …`. */
  readonly commands = [];
  connections = 0;
  interrogations = 0;
  tests = 0;
  sendsBufferLast = false;
  /** Which of its answers to an interrogation it leaves out: 7, 20 or 10. */
  omits = [];
  /** `reply` mirrors the command with a cause of transmission. */
  onCommand = (step, reply) => reply(step === 'deselect' ? 9 : 7);
  private master = null;
  /** The events that have not been acknowledged. */
  buffer = [];

  static async start(tls = undefined) {
    const outstation = new ScriptedOutstation();
    const sockets = new Set();
    const serve = (socket) => outstation.serve(socket.setNoDelay());
    const server = tls ? createTlsServer(tls, serve) : createServer(serve);
    server.on('connection', (socket) => sockets.add(socket));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    scope.add(() => {
      server.close();
      for (const socket of sockets) socket.destroy();
    });
    outstation.address = `127.0.0.1:${server.address().port}`;
    return outstation;
  }

  /** With `at` null, the event has no time tag. */
  set(ioa, byte, at = Date.now()) {
    this.points.set(ioa, byte);
    this.report(ioa, byte, at);
  }

  report(ioa, byte, at) {
    const type = (this.doubles.has(ioa) ? [3, 31] : [1, 30])[at === null ? 0 : 1];
    const event = asdu(type, 3, [[ioa, byte, ...(at === null ? [] : timeTag(at))]]);
    this.buffer.push(event);
    if (!this.master?.holdsBuffer) this.send(event);
  }

  send(bytes) {
    this.master?.waiting.push(bytes);
    this.flush();
  }

  write(bytes) {
    this.master.socket.write(bytes);
  }

  cut() {
    this.master?.socket.destroy();
    this.master = null;
  }

  private flush() {
    const { master } = this;
    while (master?.waiting.length > 0 && master.open.length < K) {
      master.open.push(master.waiting.shift());
      master.socket.write(iFrame(master.sent++, master.received, master.open.at(-1)));
    }
  }

  private serve(socket) {
    this.connections++;
    let unread = Buffer.alloc(0);
    socket.on('error', () => {});
    socket.on('data', (bytes) => {
      unread = Buffer.concat([unread, bytes]);
      while (unread.length >= 2 + unread[1]) {
        const frame = unread.subarray(0, 2 + unread[1]);
        unread = unread.subarray(frame.length);
        this.take(frame, socket);
      }
    });
  }

  private take(frame, socket) {
    if (frame[2] === 0x07) {
      this.cut();
      const holdsBuffer = this.sendsBufferLast;
      const waiting = holdsBuffer ? [] : [...this.buffer];
      this.master = { socket, sent: 0, received: 0, open: [], waiting, holdsBuffer };
      socket.write(uFrame(0x0b));
    } else if (frame[2] === 0x43) {
      this.tests++;
      socket.write(uFrame(0x83));
    } else if (socket === this.master?.socket) {
      const { master } = this;
      const stillOpen = (master.sent - (frame.readUInt16LE(4) >> 1)) & 0x7fff;
      const acknowledged = master.open.splice(0, master.open.length - stillOpen);
      this.buffer = this.buffer.filter((event) => !acknowledged.includes(event));
      if (frame.length > 6) {
        socket.write(sFrame(++master.received));
        this.answer([...frame.subarray(6)]);
      }
    }
    this.flush();
  }

  private answer(request) {
    const reply = (cause, bytes = request) => this.send(bytes.with(2, cause));
    if (request[0] !== 100) {
      const step = request[2] === 8 ? 'deselect' : request[9] & 0x80 ? 'select' : 'execute';
      this.commands.push(`${step} ${request[0]} ${request[6] + (request[7] << 8)}`);
      return this.onCommand(step, reply, request);
    }
    this.interrogations++;
    if (request[4] !== 1) return reply(46 | 0x40);
    if (!this.omits.includes(7)) reply(7);
    for (const type of this.omits.includes(20) ? [] : [1, 3]) {
      const points = [...this.points].filter(([ioa]) => this.doubles.has(ioa) === (type === 3));
      if (points.length > 0) this.send(asdu(type, 20, points));
    }
    if (!this.omits.includes(10)) reply(10);
    if (this.master.holdsBuffer) this.master.waiting.push(...this.buffer);
    this.master.holdsBuffer = false;
  }
}

/** With a relay plant's slukning, which `actAsPlant` obeys. */
export const ORDERING_PROFILE = {
  ...IEC104_PROFILE,
  signals: {
    ...IEC104_PROFILE.signals,
    secured: { ioa: H1 },
    timer2OrBlocked: { ioa: H2 },
    routeLocked: { ioa: ROUTE },
  },
  commands: { 'deactivate-delayed': { ioa: 5000 } },
};

/** Gives the outstation a crossing that is closed. It opens `delayMs` after the step `actsOn`. */
export function actAsPlant(outstation, { actsOn = 'execute', delayMs = 1000 } = {}) {
  const set = (...changes) => changes.forEach(([ioa, byte]) => outstation.set(ioa, byte));
  set([S3, 1], [H1, 1], [H2, 0], [ROUTE, 0]);
  outstation.onCommand = (step, reply) => {
    reply(step === 'deselect' ? 9 : 7);
    if (step !== actsOn) return;
    set([H1, 0], [H2, 1]);
    setTimeout(() => set([H2, 0], [S3, 0]), delayMs);
  };
}

export const WORK = { by: 'A technician', reason: 'Commissioning', seconds: 3600 };

/** Selects and confirms a slukning. Resolves with the last answer. */
export async function giveOrder(supervisor, crossing, more = {}) {
  const request = { crossing, type: 'deactivate-delayed', reason: 'No train', ...more };
  const selected = await supervisor.post('/commands', request);
  if (selected.status >= 400) return selected;
  return supervisor.post(`/commands/${selected.body.id}/confirm`, { crossing });
}
