import type { Socket } from 'node:net';
import type { Clock } from '@/domain/basics/time';
import type { CommandType } from '@/domain/crossing/command-types';
import { CONTACTS } from '@/domain/crossing/signals';
import type { Device } from './device';
import type { Report } from './report';
import { readFrames } from './tcp-port';

const POINTS = [
  ...CONTACTS,
  ...['activated', 'activationStored', 'timer1Running', 'routeLocked', 'occupied'],
  ...['serviceSwitch', 'mainsOk', 'batteryOk', 'rectifierOk'],
];
const FIRST_POINT = 101;
const ORDERS: CommandType[] = ['deactivate-delayed', 'activate'];
const FIRST_ORDER = 5000;
const SELECTION_MS = 10_000;

const TYPE = { point: 1, taggedPoint: 30, command: 45, interrogation: 100 };
const CAUSE = {
  scan: 2,
  spontaneous: 3,
  act: 6,
  con: 7,
  deact: 8,
  deactCon: 9,
  term: 10,
  asked: 20,
};
const NEGATIVE = 0x40;
const UNKNOWN_TYPE = 44;
const STARTDT = 0x07;
const TESTFR = 0x43;

export const OUTSTATION_PROFILE = {
  protocol: 'iec104',
  address: '{gateway_id}',
  signals: Object.fromEntries(POINTS.map((name, index) => [name, { ioa: FIRST_POINT + index }])),
  commands: Object.fromEntries(ORDERS.map((type, index) => [type, { ioa: FIRST_ORDER + index }])),
};

/** An IEC 60870-5-104 RTU with common address 1 and a clock in UTC. It shares no code with the driver. */
export class Outstation {
  private master: { socket: Socket; sent: number; received: number } | null = null;
  private selection: { ioa: number; until: number } | null = null;
  private reported: Partial<Report> = {};

  constructor(
    private readonly device: Device,
    private readonly clock: Clock,
  ) {}

  serve(socket: Socket): void {
    const sizeOf = (head: Buffer): number => 2 + head.readUInt8(1);
    readFrames(socket, 2, sizeOf, (frame) => {
      if (frame[2] === TESTFR) socket.write(Buffer.from([0x68, 4, 0x83, 0, 0, 0]));
      else if (frame[2] === STARTDT) this.start(socket);
      else if (frame.length >= 16 && this.master?.socket === socket) {
        this.master.received++;
        this.answer(frame.subarray(6));
      }
    });
    socket.on('close', () => {
      if (this.master?.socket === socket) this.device.disconnect();
    });
  }

  /** The newest master displaces the one before it, and gets the buffered events. */
  private start(socket: Socket): void {
    if (this.master?.socket !== socket) this.master?.socket.destroy();
    this.master = { socket, sent: 0, received: 0 };
    this.selection = null;
    socket.write(Buffer.from([0x68, 4, 0x0b, 0, 0, 0]));
    this.device.connect((channel, payload) => {
      if (channel === 'status') this.report(JSON.parse(payload) as { at: string; signals: Report });
    });
  }

  /** A status that changes no point goes out as a background scan. */
  private report({ at, signals }: { at: string; signals: Report }): void {
    const changed = POINTS.filter((name) => signals[name] !== this.reported[name]);
    this.reported = signals;
    const objects = changed.map((name) => [...pointOf(name, signals), ...timeTag(new Date(at))]);
    if (objects.length > 0) this.sendPoints(TYPE.taggedPoint, CAUSE.spontaneous, objects);
    else this.sendAll(CAUSE.scan);
  }

  private answer(asdu: Buffer): void {
    const reply = (cause: number): void => this.send([...asdu].with(2, cause));
    if (asdu[0] === TYPE.interrogation) {
      reply(CAUSE.con);
      this.sendAll(CAUSE.asked);
      return reply(CAUSE.term);
    }
    if (asdu[0] !== TYPE.command) return reply(UNKNOWN_TYPE | NEGATIVE);

    const ioa = asdu.readUIntLE(6, 3);
    const order = ORDERS[ioa - FIRST_ORDER];
    const isSelected = this.selection?.ioa === ioa && this.clock.now() <= this.selection.until;
    this.selection = null;
    if (asdu[2] === CAUSE.deact) return reply(CAUSE.deactCon);
    if (order && asdu.readUInt8(9) & 0x80) {
      this.selection = { ioa, until: this.clock.now() + SELECTION_MS };
      return reply(CAUSE.con);
    }
    if (!order || !isSelected || !this.device.operate(order)) return reply(CAUSE.con | NEGATIVE);
    reply(CAUSE.con);
    reply(CAUSE.term);
  }

  private sendAll(cause: number): void {
    const objects = POINTS.map((name) => pointOf(name, this.reported));
    this.sendPoints(TYPE.point, cause, objects);
  }

  private sendPoints(type: number, cause: number, objects: number[][]): void {
    this.send([type, objects.length, cause, 0, 1, 0, ...objects.flat()]);
  }

  private send(asdu: number[]): void {
    if (!this.master) return;
    const frame = Buffer.from([0x68, 4 + asdu.length, 0, 0, 0, 0, ...asdu]);
    frame.writeUInt16LE((this.master.sent++ << 1) & 0xffff, 2);
    frame.writeUInt16LE((this.master.received << 1) & 0xffff, 4);
    this.master.socket.write(frame);
  }
}

function pointOf(name: string, signals: Partial<Report>): number[] {
  return [FIRST_POINT + POINTS.indexOf(name), 0, 0, Number(signals[name] === true)];
}

function timeTag(at: Date): number[] {
  const ms = at.getUTCSeconds() * 1000 + at.getUTCMilliseconds();
  const date = [at.getUTCDate(), at.getUTCMonth() + 1, at.getUTCFullYear() % 100];
  return [ms & 0xff, ms >> 8, at.getUTCMinutes(), at.getUTCHours(), ...date];
}
