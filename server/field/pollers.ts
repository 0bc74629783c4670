/** Polls the Modbus modules. Each has a connection and a pace of its own, whoever shares it. */
import { type Clock, SECOND_MS } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import { moduleUrl, nameOf, type Run, runsOf } from '@/domain/crossing/gateways/modbus';
import { type GatewayProfile, modbusEndpoint } from '@/domain/crossing/gateways/profile';
import {
  type Failure,
  ModbusCrossing,
  type Poll,
  type PollNews,
} from './drivers/modbus/modbus-crossing';
import { ModbusConnection } from './drivers/modbus/modbus-connection';
import { ILLEGAL_ADDRESS } from './drivers/modbus/modbus-frames';
import { recipeOf } from './cabinet';

const RETRY_MS = SECOND_MS;

interface PollListener {
  isKnown(crossing: string): boolean;
  onPoll(crossing: string, source: string, news: PollNews): void;
}

export class Pollers {
  private readonly byUrl = new Map<string, Poller>();
  private byRecipe = new Map<string, ModbusCrossing>();
  private isStopped = false;

  constructor(
    private readonly listener: PollListener,
    private readonly clock: Clock,
  ) {}

  get crossings(): string[] {
    return [...this.byRecipe.values()].map(({ crossing }) => crossing.id);
  }

  /** Returns the crossings that were polled in another way until now. */
  configure(crossings: Crossing[], profiles: Map<string, GatewayProfile>): string[] {
    if (this.isStopped) return [];
    const before = this.byRecipe;
    this.byRecipe = new Map();
    const members = new Map<string, ModbusCrossing[]>();
    for (const crossing of crossings) {
      const profile = profiles.get(crossing.gateway ?? '');
      if (profile?.protocol !== 'modbus') continue;
      const endpoint = modbusEndpoint(profile, crossing);
      if (!endpoint) continue;
      const [recipe, url] = [recipeOf([{ crossing, profile }]), moduleUrl(endpoint, profile.unit)];
      const member = before.get(recipe) ?? new ModbusCrossing(crossing, profile);
      this.byRecipe.set(recipe, member);
      members.set(url, [...(members.get(url) ?? []), member]);
      if (this.byUrl.has(url)) continue;
      const connection = new ModbusConnection(endpoint, profile.unit, this.clock);
      this.byUrl.set(url, new Poller(url, connection, this.listener, this.clock));
    }
    for (const [url, poller] of this.byUrl) {
      poller.serve(members.get(url) ?? []);
      if (!members.has(url)) this.byUrl.delete(url);
    }
    return [...before].flatMap(([recipe, { crossing }]) =>
      this.byRecipe.has(recipe) ? [] : crossing.id,
    );
  }

  stop(): void {
    this.configure([], new Map());
    this.isStopped = true;
  }
}

class Poller {
  private plan = planFor([]);
  private timer = setTimeout(() => void this.round());

  constructor(
    private readonly url: string,
    private readonly connection: ModbusConnection,
    private readonly listener: PollListener,
    private readonly clock: Clock,
  ) {}

  /** With nobody to serve, it stops for good. */
  serve(members: ModbusCrossing[]): void {
    this.plan = planFor(members);
    if (members.length > 0) return;
    clearTimeout(this.timer);
    this.connection.close();
  }

  private async round(): Promise<void> {
    const { plan, listener, clock } = this;
    const startedAt = clock.now();
    const poll: Poll = new Map();
    const failure = await this.read(plan.runs, poll, plan.timeoutMs);
    if (this.plan.members.length === 0) return;
    const now = clock.now();
    const waitMs = failure ? RETRY_MS : plan.pollMs - Math.max(0, now - startedAt);
    this.timer = setTimeout(() => void this.round(), Math.max(0, waitMs));

    // The register may have changed while the module was answering.
    for (const member of plan.members.filter((each) => this.plan.members.includes(each))) {
      const { id } = member.crossing;
      const news = member.decode(poll, now, listener.isKnown(id));
      if (news) listener.onPoll(id, `${this.url}#${id}`, news);
    }
  }

  /** Fills the poll in. Returns the failure that ended it early, which also stands for the rest. */
  private async read(runs: Run[], poll: Poll, timeoutMs: number): Promise<Failure | null> {
    let failure: Failure | null = null;
    for (const run of runs) {
      const answer = failure ?? (await this.connection.read(run, timeoutMs));
      const singles = Array.from({ length: run.count }, (_, index) => ({
        table: run.table,
        address: run.address + index,
        count: 1,
      }));
      // One wrong address must not hide its neighbours.
      if ('exception' in answer && answer.exception === ILLEGAL_ADDRESS && run.count > 1) {
        failure = await this.read(singles, poll, timeoutMs);
        continue;
      }
      for (const [index, single] of singles.entries())
        poll.set(nameOf(single), 'values' in answer ? (answer.values[index] as number) : answer);
      if (!('values' in answer || 'exception' in answer)) failure = answer;
    }
    return failure;
  }
}

interface Plan {
  members: ModbusCrossing[];
  runs: Run[];
  pollMs: number;
  timeoutMs: number;
}

function planFor(members: ModbusCrossing[]): Plan {
  return {
    members,
    runs: runsOf(members.flatMap(({ points }) => points)),
    pollMs: Math.min(...members.map(({ profile, repeatMs }) => Math.min(profile.pollMs, repeatMs))),
    timeoutMs: Math.max(...members.map(({ profile }) => profile.timeoutMs)),
  };
}
