import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { AlarmView } from '@/domain/api/alarms';
import { Refusal } from '@/domain/basics/refusal';
import type { Clock, Instant } from '@/domain/basics/time';
import { type Crossing, normaliseCrossingId } from '@/domain/crossing/crossing';
import type { Alarm } from '@/domain/events/alarms';
import type { Command } from '@/domain/events/commands';
import { concerns, type SystemEvent } from '@/domain/events/events';
import type { FaultRecord } from '@/domain/events/faults';
import type { OpenItem } from '@/domain/events/log';
import type { Duty } from '@/domain/events/roster';
import { stamp } from '@/domain/events/stamp';
import type { Plan } from '@/domain/planning/plans';
import { AARHUS } from '@/domain/rulebook/rule-set';
import { openItemsOf } from '@/domain/supervision/handover';
import {
  noSuchAlarm,
  raise,
  setSystemAlarm,
  type SystemAlarmKind,
} from '@/domain/supervision/rules/alarms';
import { followCallOutAlarms } from '@/domain/supervision/rules/call-out';
import { followCommand } from '@/domain/supervision/rules/command-progress';
import { interruptCommand } from '@/domain/supervision/rules/commands';
import { followRetired } from '@/domain/supervision/rules/retirement';
import {
  applyRules,
  nothingDecided,
  type Outcome,
  type Rule,
} from '@/domain/supervision/rules/rule';
import type { CrossingContext, RuleContext } from '@/domain/supervision/state/context';
import { fold } from '@/domain/supervision/state/fold';
import {
  type CrossingRecord,
  EMPTY_RECORD,
  isInService,
  isStanding,
  lastHeardOfAny,
  SYSTEM_KEY,
} from '@/domain/supervision/state/record';
import { salvageRecord } from '@/domain/supervision/state/stored';
import { EXPIRIES, step } from '@/domain/supervision/step';
import { alarmView } from '@/domain/views/live';
import type { Journal } from '../journal/journal';

/** Through a smaller step back, time stands still until the clock has caught up. */
const CLOCK_SLACK_MS = 500;

export const TICK_MS = 200;
/** A larger railway is gone through over several ticks, so that no tick holds up a status for long. */
const CROSSINGS_A_TICK = 2500;

interface MonitorEvents {
  outcome: [key: string, outcome: Outcome];
  register: [];
  /** A fault in Ledvogter. `crossing` is null unless it has been given an alarm for it. */
  failure: [error: unknown, crossing: string | null];
}

/** Holds every record. Statuses, ticks and people's actions all pass through here, one at a time. */
export class Monitor extends EventEmitter<MonitorEvents> {
  rules = AARHUS;
  duty: Duty = { rosters: [], recipients: new Map(), timeZone: 'UTC' };
  /** By crossing. */
  plans = new Map<string, Plan[]>();
  /** `dueSince` is when this server began to expect its statuses: null until it is in service. */
  private register = new Map<string, { crossing: Crossing; dueSince: Instant | null }>();
  private brokerUpSince: Instant | null = null;
  /** The crossings that are heard without the broker. */
  private polled = new Set<string>();
  private unticked: string[] = [];
  /** The records whose crossings have left the register. */
  private retired: string[] = [];
  private latest: Instant = 0;

  constructor(
    private readonly records: Map<string, CrossingRecord>,
    private readonly journal: Pick<Journal, 'append' | 'appendEvents' | 'failing'>,
    private readonly clock: Clock,
  ) {
    super();
  }

  get listening(): boolean {
    return this.brokerUpSince !== null;
  }

  get size(): number {
    return this.register.size;
  }

  crossings(): Crossing[] {
    return [...this.register.values()].map(({ crossing }) => crossing);
  }

  crossing(id: string): Crossing | null {
    return this.register.get(id)?.crossing ?? null;
  }

  /** For an id that a person or a program has given. */
  requireCrossing(typed: string): Crossing {
    const crossing = this.crossing(normaliseCrossingId(typed));
    if (crossing) return crossing;
    throw new Refusal('not-found', 'unknown-crossing', 'That crossing is not in the register.');
  }

  recordOf(key: string): CrossingRecord {
    return this.records.get(key) ?? EMPTY_RECORD;
  }

  isInService(crossing: Crossing): boolean {
    return isInService(crossing, this.recordOf(crossing.id));
  }

  openAlarms(): Alarm[] {
    return [...this.records.values()].flatMap(({ alarms }) => Object.values(alarms));
  }

  /** Undefined once it is closed and all its trains are accounted for. */
  fault(id: string): FaultRecord | undefined {
    return [...this.records.values()]
      .flatMap(({ faults }) => faults)
      .find((each) => each.id === id);
  }

  viewOf(alarm: Alarm): AlarmView {
    return alarmView(alarm, this.recordOf(alarm.crossing ?? SYSTEM_KEY));
  }

  openItems(): OpenItem[] {
    return [...this.records].flatMap(([key, record]) =>
      openItemsOf(key === SYSTEM_KEY ? null : key, record),
    );
  }

  runningCommands(): Command[] {
    return [...this.records.values()].flatMap(({ command }) => command ?? []);
  }

  start(): void {
    // A clock that was set back while no server ran shows in what was last heard.
    this.latest = Math.max(
      this.latest,
      ...[...this.records.values()].map(({ lastHeardAt }) => lastHeardAt ?? 0),
    );
    this.now();
    const watchedUntil = lastHeardOfAny(this.records.values());
    // Without this, a replay would show the time after a crash as watched.
    if (watchedUntil !== null) this.announce('interrupted', watchedUntil);
    this.announce('started');
    for (const [key, { damage }] of this.records) {
      if (damage) this.salvage(key, new Error(`Its stored state is damaged: ${damage}`));
      this.contain(key, () => this.applyWithoutRegister(key, [interruptCommand]));
    }
    this.tick();
  }

  stop(): void {
    this.brokerUpSince = null;
    this.announce('stopped');
  }

  setRegister(crossings: Crossing[]): void {
    const now = this.now();
    this.register = new Map(
      crossings.map((crossing) => {
        const known = this.register.get(crossing.id)?.dueSince;
        return [crossing.id, { crossing, dueSince: known ?? (crossing.inService ? now : null) }];
      }),
    );
    this.unticked = [];
    this.retired = [...this.records.keys()].filter(
      (key) => key !== SYSTEM_KEY && !this.register.has(key),
    );
    this.emit('register');
  }

  setPolled(crossings: string[]): void {
    this.polled = new Set(crossings);
  }

  isPolled(id: string): boolean {
    return this.polled.has(id);
  }

  setBrokerUp(up: boolean): void {
    if (!up && this.listening) {
      const now = this.now();
      const except = [...this.polled];
      const behind = [...this.records].flatMap(([key, record]) =>
        this.isPolled(key) ? [] : record,
      );
      const silentMs = now - (lastHeardOfAny(behind) ?? now);
      this.announce('broker-lost', now, { silentMs, ...(except.length > 0 && { except }) });
    }
    this.brokerUpSince = up ? (this.brokerUpSince ?? this.now()) : null;
    this.setSystemAlarm('broker-lost', !up);
  }

  setSystemAlarm(kind: SystemAlarmKind, holds: boolean): void {
    this.applyWithoutRegister(SYSTEM_KEY, [setSystemAlarm(kind, holds)]);
  }

  /** For a moment rather than a condition. Each time must be acknowledged anew. */
  raiseSystemAlarm(kind: SystemAlarmKind): void {
    this.applyWithoutRegister(SYSTEM_KEY, [(record, context) => [raise(record, context, kind)]]);
  }

  /** Lets every deadline that has passed fire. */
  tick(): void {
    if (this.unticked.length === 0) this.unticked = [...this.register.keys()];
    for (const id of this.unticked.splice(0, CROSSINGS_A_TICK)) {
      // A nation's list may wait for its gateways, and those of which nothing is known have no deadline.
      if (this.crossing(id)?.inService || this.records.has(id) || this.plans.has(id))
        this.ingest(id, []);
    }
    for (const key of this.retired)
      this.contain(key, () =>
        this.applyWithoutRegister(key, [...EXPIRIES, followCommand, followRetired]),
      );
  }

  /** For input from the field, and for time passing. It never throws. Null if the rules failed on it. */
  ingest(id: string, input: Rule[]): Outcome | null {
    const attempt = (): Outcome => this.apply(id, input);
    // The input may be a stor fejl, so the salvaged record gets it too.
    return this.contain(id, attempt) ?? (input.length > 0 ? this.contain(id, attempt) : null);
  }

  /** For a person's action, which is told if it fails. */
  apply(id: string, input: Rule[]): Outcome {
    const context = this.contextOf(id); // First, since reading the clock may change the record.
    return this.accept(id, step(this.recordOf(id), context, input));
  }

  contextOf(id: string): CrossingContext {
    const now = this.now();
    const entry = this.register.get(id) ?? { crossing: this.requireCrossing(id), dueSince: 0 };
    const { crossing } = entry;
    entry.dueSince ??= this.isInService(crossing) ? now : null;
    const upSince = this.isPolled(id) ? 0 : this.brokerUpSince;
    const listeningSince = upSince === null ? null : Math.max(upSince, entry.dueSince ?? now);
    return {
      now,
      subject: id,
      newId: randomUUID,
      crossing,
      rules: this.rules,
      duty: this.duty,
      plans: this.plans.get(id),
      listeningSince,
      journalFailing: this.journal.failing,
    };
  }

  /** Applies a person's action to an open alarm, and returns the alarm as that leaves it. */
  applyToAlarm(alarmId: string, rule: Rule<RuleContext>): Alarm {
    const alarm = this.openAlarms().find(({ id }) => id === alarmId);
    if (!alarm) throw noSuchAlarm();
    return this.applyWithoutRegister(alarm.crossing ?? SYSTEM_KEY, [rule]).alarms.at(-1) ?? alarm;
  }

  /** Applies a person's step to a fault record, and returns the record as that leaves it. */
  applyToFault(
    known: FaultRecord,
    stepFor: (fault: FaultRecord) => Rule<RuleContext>,
  ): FaultRecord {
    const isIt = ({ id }: FaultRecord): boolean => id === known.id;
    // Another step may have come since `known` was read.
    const rule: Rule<RuleContext> = ({ faults }) => [stepFor(faults.find(isIt) ?? known)];
    const { faults } = this.crossing(known.crossing)
      ? this.apply(known.crossing, [rule])
      : this.applyWithoutRegister(known.crossing, [rule, followCallOutAlarms]);
    return faults.findLast(isIt) ?? known;
  }

  /** For rules that need no register, and so also serve Ledvogter's own and retired records. */
  applyWithoutRegister(key: string, rules: Rule<RuleContext>[]): Outcome {
    const context = this.baseContextOf(key);
    return this.accept(key, applyRules(this.recordOf(key), context, rules));
  }

  /** Keeps an exception in one crossing's rules from stopping any other. */
  private contain(key: string, run: () => Outcome): Outcome | null {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof Refusal)) this.salvage(key, error);
      return null;
    }
  }

  /** Makes the crossing unknown, with an alarm. Its open alarms stay. */
  private salvage(key: string, error: unknown): void {
    const before = this.recordOf(key);
    const isNews = !isStanding(before, 'rules-failed');
    if (isNews) this.emit('failure', error, key);
    else if (before.status === null && !before.damage) return;
    const rule: Rule<RuleContext> = (record, context) => [
      ...(key !== SYSTEM_KEY && before.contact === 'live'
        ? [{ type: 'link', crossing: key, ...stamp(context.now), action: 'doubted' } as const]
        : []),
      ...(isNews ? [raise(record, context, 'rules-failed')] : []),
    ];
    this.accept(key, applyRules(salvageRecord(before), this.baseContextOf(key), [rule]));
  }

  /** Every reading of the clock passes here, so that no rule sees it go back unannounced. */
  private now(): Instant {
    const now = this.clock.now();
    const byMs = this.latest - now;
    if (byMs <= CLOCK_SLACK_MS) return (this.latest = Math.max(this.latest, now));
    this.latest = now;
    if (this.brokerUpSince !== null) this.brokerUpSince -= byMs;
    for (const entry of this.register.values()) if (entry.dueSince !== null) entry.dueSince -= byMs;
    this.announce('clock-set-back', now, { byMs });
    return now;
  }

  private announce(
    action: SystemEvent['action'],
    at = this.now(),
    details: Pick<SystemEvent, 'byMs' | 'silentMs' | 'except'> = {},
  ): void {
    const event: SystemEvent = {
      type: 'system',
      crossing: null,
      ...stamp(at),
      action,
      ...details,
    };
    this.journal.appendEvents([event]);
    for (const [key, record] of this.records) {
      if (concerns(event, key))
        this.contain(key, () =>
          this.accept(key, { record: fold(record, event), ...nothingDecided() }),
        );
    }
  }

  private accept(key: string, outcome: Outcome): Outcome {
    if (outcome.record === this.recordOf(key) && outcome.events.length === 0) return outcome;
    this.records.set(key, outcome.record);
    this.journal.append(key, outcome);
    // One by one, so that a fault in the calls keeps nothing from the screens.
    for (const listener of this.listeners('outcome')) {
      try {
        listener(key, outcome);
      } catch (error) {
        this.emit('failure', error, null);
      }
    }
    return outcome;
  }

  private baseContextOf(key: string): RuleContext {
    return { now: this.now(), subject: key === SYSTEM_KEY ? null : key, newId: randomUUID };
  }
}
