import type { Clock } from '@/domain/basics/time';
import type { Fault, InjectedFault } from '@/domain/crossing/demo';
import { setFault } from './faults';
import { IoModule } from './io-module';
import { MqttLink } from './mqtt-link';
import { Outstation } from './outstation';
import type { Railway } from './railway';
import type { TcpPort } from './tcp-port';

const PACE_MS = 100;

export interface Broker {
  url: string;
  /** By crossing. */
  passwords?: Map<string, string>;
  onError: (error: Error) => void;
}

const EQUIPMENT = { modbus: IoModule, iec104: Outstation };

/** What a crossing has in place of a connection to the broker. */
export interface Equipment {
  protocol: keyof typeof EQUIPMENT;
  port: TcpPort;
}

/** Keeps a railway in step with a clock, and puts its devices on the network. */
export class Simulation {
  private readonly links = new Map<string, MqttLink | TcpPort>();
  private pace: NodeJS.Timeout | undefined;

  constructor(
    private readonly railway: Railway,
    private readonly clock: Clock,
  ) {}

  start({ url, passwords, onError }: Broker, equipment?: Map<string, Equipment>): void {
    const catchUp = (): void => this.catchUp();
    catchUp();
    for (const [id, device] of this.railway.devices) {
      device.forgetPast();
      const own = equipment?.get(id);
      if (own) {
        const unit = new EQUIPMENT[own.protocol](device, this.railway.agenda);
        own.port.attach((socket) => unit.serve(socket.on('data', catchUp)));
      }
      const link =
        own?.port ?? new MqttLink(device, { url, password: passwords?.get(id), catchUp, onError });
      this.links.set(id, link);
      link[device.controller.faults.has('link-cut') ? 'cut' : 'open']();
    }
    this.pace = setInterval(catchUp, PACE_MS);
  }

  faults(): InjectedFault[] {
    return [...this.railway.devices].flatMap(([crossing, { controller }]) =>
      [...controller.faults].map((fault) => ({ crossing, fault })),
    );
  }

  /** False if no such crossing is simulated. */
  setFault(crossing: string, fault: Fault, present: boolean): boolean {
    const device = this.railway.devices.get(crossing);
    if (!device) return false;
    this.catchUp();
    device.act((controller) => setFault(controller, fault, present));
    if (fault === 'link-cut') this.links.get(crossing)?.[present ? 'cut' : 'open']();
    return true;
  }

  /** Leaves as a failing network would: each crossing's last will is sent. */
  abandon(): void {
    clearInterval(this.pace);
    for (const link of this.links.values()) link.cut();
  }

  /** Leaves every crossing open, so that no closure goes on ageing until the next start. */
  async stop(): Promise<void> {
    clearInterval(this.pace);
    for (const device of this.railway.devices.values()) device.restartOpen();
    await Promise.all([...this.links.values()].map((link) => link.close()));
  }

  private catchUp(): void {
    this.railway.agenda.runUntil(this.clock.now());
  }
}
