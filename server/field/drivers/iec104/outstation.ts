/** Keeps one connection to an outstation, for all the crossings behind it. */
import type { Duplex } from 'node:stream';
import { groupBy } from '@/domain/basics/grouping';
import type { Phrase } from '@/domain/basics/phrase';
import { type Clock, SECOND_MS } from '@/domain/basics/time';
import { decodeAsdu } from './asdu';
import { Commands } from './commands';
import type { CrossingPoints } from './crossing-points';
import { Link, type LinkSettings, type Timer, type Timers } from './link';
import { Station } from './station';

const RETRY_MS = SECOND_MS;
/** Buffered events come first. The interrogation waits for a pause in them, but not for long. */
const BUFFER_PAUSE_MS = 150;
const MAX_BUFFER_PAUSES = 20;

/** Opens a stream, and calls back when it has connected. */
export type Dial = (onConnected: () => void) => Duplex;

export class Outstation {
  /** Those of the present connection. */
  commands: Commands | null = null;
  private link: Link | null = null;
  private stations = new Map<number, Station>();
  private members: CrossingPoints[] = [];
  private hasSentBuffer = false;
  private pointFrames = 0;
  private timer: Timer;

  constructor(
    private readonly dial: Dial,
    private readonly settings: LinkSettings,
    private readonly timers: Timers,
    private readonly clock: Clock,
  ) {
    this.timer = timers.after(0, () => this.connect());
  }

  get isReady(): boolean {
    return this.link?.isReady ?? false;
  }

  serve(members: CrossingPoints[]): void {
    const isSame = members.every((member, index) => member === this.members[index]);
    if (isSame && members.length === this.members.length) return;
    this.members = members;
    for (const station of this.stations.values()) station.stop();
    this.stations = new Map();
    for (const [address, own] of groupBy(members, ({ profile }) => profile.commonAddress))
      this.stations.set(address, new Station(address, own, this.timers));
    if (this.hasSentBuffer) this.startStations();
  }

  close(): void {
    this.timer.cancel();
    this.link?.close();
    this.commands?.abandon();
    for (const station of this.stations.values()) station.stop();
    this.link = null;
    this.commands = null;
    this.hasSentBuffer = false;
  }

  private connect(): void {
    const link: Link = new Link(
      this.dial(() => link.start()),
      this.settings,
      this.timers,
      {
        onStarted: () => this.awaitBuffer(MAX_BUFFER_PAUSES),
        onAsdu: (bytes) => this.take(bytes),
        onAlive: () => this.members.forEach((member) => member.noteLife()),
        onLost: (cause) => this.reconnect(cause),
      },
    );
    this.link = link;
    this.commands = new Commands(link, this.timers, this.clock);
  }

  private reconnect(cause: Phrase): void {
    this.close();
    for (const member of this.members) member.loseLink(cause);
    this.timer = this.timers.after(RETRY_MS, () => this.connect());
  }

  private awaitBuffer(pausesLeft: number): void {
    const before = this.pointFrames;
    this.timer = this.timers.after(BUFFER_PAUSE_MS, () => {
      if (this.pointFrames > before && pausesLeft > 1) return this.awaitBuffer(pausesLeft - 1);
      this.hasSentBuffer = true;
      this.startStations();
    });
  }

  private startStations(): void {
    for (const station of this.stations.values()) if (this.link) station.start(this.link);
  }

  private async take(bytes: Buffer): Promise<unknown> {
    const asdu = decodeAsdu(bytes);
    if (!asdu) return this.passOver(bytes);
    if (asdu.kind === 'command') return this.commands?.take(asdu);
    if (asdu.kind === 'points') this.pointFrames++;
    return this.stations.get(asdu.commonAddress)?.take(asdu);
  }

  /**
   * An unreadable ASDU is acknowledged, or it would be sent for ever. Any change may have been lost
   * in it.
   */
  private passOver(bytes: Buffer): void {
    const start = bytes.toString('hex', 0, 12);
    const problem: Phrase = [
      `ASDU ${start} har forkert længde; årsag og stationsadresse skal fylde 2 bytes, og ioa 3`,
      `ASDU ${start} has the wrong length; cause and common address must take 2 bytes, and ioa 3`,
    ];
    for (const member of this.members) member.report(['malformed', problem]);
    for (const station of this.stations.values()) station.startAfresh();
  }
}
