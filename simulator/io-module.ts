import type { Socket } from 'node:net';
import { CONTACTS } from '@/domain/crossing/signals';
import type { Agenda, Timer } from './agenda';
import type { Device } from './device';
import { readFrames } from './tcp-port';

const READ_COILS = 1;
const READ_INPUTS = 2;
const WRITE_COIL = 5;
const ILLEGAL_FUNCTION = 1;
const ILLEGAL_ADDRESS = 2;
const WATCHDOG_MS = 10_000;

export const IO_MODULE_PROFILE = {
  protocol: 'modbus',
  address: '{gateway_id}',
  signals: Object.fromEntries(CONTACTS.map((name, discreteInput) => [name, { discreteInput }])),
  commands: {
    'deactivate-delayed': {
      arm: { coil: 0 },
      armed: { discreteInput: CONTACTS.length },
      execute: { coil: 1 },
      executing: { discreteInput: CONTACTS.length + 1 },
    },
  },
};

/** A Modbus TCP module on a relay plant. Its two relays feed the B2 circuit in series (§1.6.3.1). */
export class IoModule {
  private readonly relays = [false, false];
  private watchdog: Timer | null = null;

  constructor(
    private readonly device: Device,
    private readonly agenda: Agenda,
  ) {}

  serve(socket: Socket): void {
    const sizeOf = (head: Buffer): number => 6 + head.readUInt16BE(4);
    readFrames(socket, 6, sizeOf, (request) => {
      if (request.length < 12) return void socket.destroy();
      const answer = this.answer(request.subarray(7));
      const head = [...request.subarray(0, 4), 0, 1 + answer.length, request.readUInt8(6)];
      socket.write(Buffer.from([...head, ...answer]));
    });
  }

  private answer(request: Buffer): number[] {
    const code = request.readUInt8(0);
    const address = request.readUInt16BE(1);
    const countOrValue = request.readUInt16BE(3);
    if (code === WRITE_COIL) {
      if (address >= this.relays.length) return [code | 0x80, ILLEGAL_ADDRESS];
      this.setRelay(address, countOrValue !== 0);
      return [...request];
    }
    if (code !== READ_COILS && code !== READ_INPUTS) return [code | 0x80, ILLEGAL_FUNCTION];
    const signals = this.device.signals();
    const contacts = code === READ_INPUTS ? CONTACTS.map((name) => signals[name] === true) : [];
    const bits = [...contacts, ...this.relays].slice(address, address + countOrValue);
    if (bits.length < countOrValue) return [code | 0x80, ILLEGAL_ADDRESS];
    const word = bits.reduce((sum, bit, index) => sum | (Number(bit) << index), 0);
    const bytes = [word & 0xff, word >> 8].slice(0, Math.ceil(bits.length / 8));
    return [code, bytes.length, ...bytes];
  }

  private setRelay(index: number, isOn: boolean): void {
    const wasFed = this.relays.every(Boolean);
    this.relays[index] = isOn;
    if (!wasFed && this.relays.every(Boolean)) this.device.operate('deactivate-delayed');
    this.watchdog?.cancel();
    this.watchdog = this.agenda.after(WATCHDOG_MS, () => this.relays.fill(false));
  }
}
