import type { Server as HttpServer } from 'node:http';
import { Server, type Socket } from 'socket.io';
import type { CrossingNews } from '@/domain/api/crossings';
import type { LiveEvents, LiveView } from '@/domain/api/live';
import { may } from '@/domain/basics/roles';
import { type Clock, toIso } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import type { Alarm } from '@/domain/events/alarms';
import type { Command } from '@/domain/events/commands';
import type { Outcome } from '@/domain/supervision/rules/rule';
import type { CrossingRecord } from '@/domain/supervision/state/record';
import { commandView, crossingNews, crossingView } from '@/domain/views/live';
import type { Flood } from '../monitor/flood';
import type { Monitor } from '../monitor/monitor';
import type { Access } from './access';

/** An update goes out this often even if it is empty, so that silence means trouble. */
export const PULSE_MS = 1000;
/** A browser this far behind, its snapshot aside, is cut off. It gets a new snapshot when it returns. */
const MAX_QUEUED_BYTES = 16 * 2 ** 20;
const SNAPSHOT_BYTES_PER_CROSSING = 2048;

const REST_MS_PER_SCREEN = 1;
const MAX_REST_MS = 50;
/** The room of those who still wait for a snapshot. */
const NEW = 'new';

const AUDIENCES = ['control-room', 'maintenance'] as const;
type Audience = (typeof AUDIENCES)[number];
type Incoming = Record<string, never>;

interface LiveFeedParts {
  monitor: Monitor;
  access: Access;
  flood: Flood;
  clock: Clock;
  run: string;
}

/** Tells the browsers what has changed, without waiting for the disk. It only sends. */
export class LiveFeed {
  /** The sessions with a screen that may acknowledge alarms, as of the last pulse. */
  desks = 0;
  private readonly io: Server<Incoming, LiveEvents>;
  private readonly changedCrossings = new Set<string>();
  private readonly changedAlarms = new Map<string, Alarm>();
  private readonly changedCommands = new Map<string, Command>();
  private isUpdateDue = false;
  private isResting = false;
  private nextSnapshotAt = 0;

  constructor(
    server: HttpServer,
    private readonly parts: LiveFeedParts,
  ) {
    this.io = new Server(server, {
      serveClient: false,
      maxHttpBufferSize: 1024,
      connectTimeout: 10_000,
      allowRequest: ({ headers }, answer) => answer(null, !parts.access.hasForeignOrigin(headers)),
    });
    this.io.use((socket, next) =>
      next(this.audienceOf(socket) ? undefined : new Error('not-signed-in')),
    );
    this.io.on('connection', (socket) => this.welcome(socket));
    parts.monitor.on('outcome', (key, outcome) => this.note(key, outcome));
    parts.monitor.on('register', () => {
      this.io.socketsJoin(NEW);
      this.sendSoon();
    });
  }

  get screens(): number {
    return this.io.sockets.sockets.size;
  }

  pulse(): void {
    this.checkSockets();
    this.countDesks();
    this.sendSoon();
  }

  /** Cuts those who are no longer signed in or have stopped reading. It also renews the others. */
  checkSockets(): void {
    const limit = MAX_QUEUED_BYTES + SNAPSHOT_BYTES_PER_CROSSING * this.parts.monitor.size;
    for (const socket of this.io.sockets.sockets.values()) {
      const audience = this.audienceOf(socket);
      const { writeBuffer } = socket.conn as unknown as { writeBuffer: { data?: string }[] };
      const queuedBytes = writeBuffer.reduce((sum, { data }) => sum + (data?.length ?? 0), 0);
      if (!audience || !socket.rooms.has(audience)) socket.disconnect(true);
      else if (queuedBytes > limit) drop(socket);
    }
  }

  /** Drops the connections without a goodbye, so that clients come back by themselves. */
  close(): void {
    for (const socket of this.io.sockets.sockets.values()) drop(socket);
    this.io.engine.close();
  }

  private countDesks(): void {
    const { access } = this.parts;
    const sessions = [...this.io.sockets.sockets.values()].flatMap(({ request: { headers } }) => {
      const user = access.userIn(headers);
      return user && may(user, 'operate') ? [access.tokenIn(headers)] : [];
    });
    this.desks = new Set(sessions).size;
  }

  private audienceOf(socket: Socket<Incoming, LiveEvents>): Audience | null {
    const user = this.parts.access.userIn(socket.request.headers);
    return user && (may(user, 'seeDetail') ? 'maintenance' : 'control-room');
  }

  private welcome(socket: Socket<Incoming, LiveEvents>): void {
    const audience = this.audienceOf(socket);
    if (!audience) return void socket.disconnect(true);
    void socket.join([audience, NEW]);
    this.sendSoon();
  }

  private note(key: string, { record, events, alarms, commands }: Outcome): void {
    this.changedCrossings.add(key);
    // Work makes alarms quiet without any event of theirs.
    const affected = events.some(({ type }) => type === 'log') ? Object.values(record.alarms) : [];
    for (const alarm of [...alarms, ...affected]) this.changedAlarms.set(alarm.id, alarm);
    for (const command of commands) this.changedCommands.set(command.id, command);
    // A mere sign of life rides with the next update.
    if (events.length > 0) this.sendSoon();
  }

  /** With many screens an update is costly. So after one, changes gather for a while, and go out as one. */
  private sendSoon(): void {
    this.isUpdateDue = true;
    if (this.isResting) return;
    this.isResting = true;
    queueMicrotask(() => {
      this.isUpdateDue = false;
      this.sendUpdate();
      this.sendSnapshots();
      setTimeout(
        () => {
          this.isResting = false;
          if (this.isUpdateDue) this.sendSoon();
        },
        Math.min(this.screens * REST_MS_PER_SCREEN, MAX_REST_MS),
      );
    });
  }

  /** A snapshot of 20,000 crossings takes 0.5 s to build. So screens share one, and they get half the time at most. */
  private sendSnapshots(): void {
    const { rooms } = this.io.sockets.adapter;
    const waiting = [...(rooms.get(NEW) ?? [])];
    const start = performance.now();
    if (waiting.length === 0) return;
    if (start < this.nextSnapshotAt) return void (this.isUpdateDue = true);
    for (const audience of AUDIENCES) {
      const ids = waiting.filter((id) => rooms.get(audience)?.has(id));
      if (ids.length > 0) this.io.to(ids).emit('snapshot', this.snapshot(audience));
    }
    this.io.socketsLeave(NEW);
    this.nextSnapshotAt = performance.now() + (performance.now() - start);
  }

  private sendUpdate(): void {
    const crossings = [...this.changedCrossings].flatMap(
      (id) => this.parts.monitor.crossing(id) ?? [],
    );
    const alarms = [...this.changedAlarms.values()];
    const commands = [...this.changedCommands.values()];
    this.changedCrossings.clear();
    this.changedAlarms.clear();
    this.changedCommands.clear();
    for (const audience of AUDIENCES) {
      if (!this.io.sockets.adapter.rooms.has(audience)) continue;
      this.io
        .to(audience)
        .except(NEW)
        .emit('update', this.view(audience, crossingNews, crossings, alarms, commands));
    }
  }

  private snapshot(audience: Audience): LiveView<'snapshot'> {
    const { monitor, run } = this.parts;
    const view = this.view(
      audience,
      crossingView,
      monitor.crossings(),
      monitor.openAlarms(),
      monitor.runningCommands(),
    );
    return { ...view, run };
  }

  private view<Item extends CrossingNews>(
    audience: Audience,
    viewOf: (crossing: Crossing, record: CrossingRecord, withDetail: boolean) => Item,
    crossings: Crossing[],
    alarms: Alarm[],
    commands: Command[],
  ): Omit<LiveView, 'crossings'> & { crossings: Item[] } {
    const { monitor, clock } = this.parts;
    const withDetail = audience === 'maintenance';
    return {
      now: toIso(clock.now()),
      crossings: crossings.map((each) => viewOf(each, monitor.recordOf(each.id), withDetail)),
      alarms: alarms.map((alarm) => monitor.viewOf(alarm)),
      commands: commands.map(commandView),
      flood: this.parts.flood.size(),
      desks: this.desks,
    };
  }
}

/** A client that began by polling has since left the connection of its first request. */
function drop({ conn }: Socket<Incoming, LiveEvents>): void {
  const { socket: webSocket } = conn.transport as unknown as { socket?: { terminate(): void } };
  conn.close(true);
  webSocket?.terminate();
}
