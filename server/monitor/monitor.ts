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
import { alarmView } from '@/domain/views/live';
import { openItemsOf } from '@/domain/watch/handover';
import { noSuchAlarm, type OwnAlarmKind, raise, setOwnAlarm } from '@/domain/watch/rules/alarms';
import { followCallOutAlarms } from '@/domain/watch/rules/call-out';
import { followCommand } from '@/domain/watch/rules/command-progress';
import { interruptCommand } from '@/domain/watch/rules/commands';
import { followRetired } from '@/domain/watch/rules/retirement';
import { applyRules, nothingDecided, type Outcome, type Rule } from '@/domain/watch/rules/rule';
import { fold } from '@/domain/watch/state/fold';
import type { CrossingMoment, Moment } from '@/domain/watch/state/moment';
import {
  EMPTY_WATCH,
  isInService,
  isStanding,
  lastHeardOfAny,
  OWN,
  type Watch,
} from '@/domain/watch/state/watch';
import { salvageWatch } from '@/domain/watch/state/stored';
import { EXPIRIES, step } from '@/domain/watch/step';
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

/** Holds every watch. Statuses, ticks and people's actions all pass through here, one at a time. */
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
  /** The watches whose crossings have left the register. */
  private retired: string[] = [];
  private latest: Instant = 0;

  constructor(
    private readonly watches: Map<string, Watch>,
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

  watch(key: string): Watch {
    return this.watches.get(key) ?? EMPTY_WATCH;
  }

  isInService(crossing: Crossing): boolean {
    return isInService(crossing, this.watch(crossing.id));
  }

  openAlarms(): Alarm[] {
    return [...this.watches.values()].flatMap(({ alarms }) => Object.values(alarms));
  }

  /** Undefined once it is closed and all its trains are accounted for. */
  fault(id: string): FaultRecord | undefined {
    return [...this.watches.values()]
      .flatMap(({ faults }) => faults)
      .find((each) => each.id === id);
  }

  viewOf(alarm: Alarm): AlarmView {
    return alarmView(alarm, this.watch(alarm.crossing ?? OWN));
  }

  openItems(): OpenItem[] {
    return [...this.watches].flatMap(([key, watch]) =>
      openItemsOf(key === OWN ? null : key, watch),
    );
  }

  runningCommands(): Command[] {
    return [...this.watches.values()].flatMap(({ command }) => command ?? []);
  }

  start(): void {
    // A clock that was set back while no server ran shows in what was last heard.
    this.latest = Math.max(
      this.latest,
      ...[...this.watches.values()].map(({ lastHeardAt }) => lastHeardAt ?? 0),
    );
    this.now();
    const watchedUntil = lastHeardOfAny(this.watches.values());
    // Without this, a replay would show the time after a crash as watched.
    if (watchedUntil !== null) this.announce('interrupted', watchedUntil);
    this.announce('started');
    for (const [key, { damage }] of this.watches) {
      if (damage) this.salvage(key, new Error(`Its stored state is damaged: ${damage}`));
      this.contain(key, () => this.applyPlainly(key, [interruptCommand]));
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
    this.retired = [...this.watches.keys()].filter((key) => key !== OWN && !this.register.has(key));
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
      const [now, except] = [this.now(), [...this.polled]];
      const behind = [...this.watches].flatMap(([key, watch]) => (this.isPolled(key) ? [] : watch));
      const silentMs = now - (lastHeardOfAny(behind) ?? now);
      this.announce('broker-lost', now, { silentMs, ...(except.length > 0 && { except }) });
    }
    this.brokerUpSince = up ? (this.brokerUpSince ?? this.now()) : null;
    this.setOwnAlarm('broker-lost', !up);
  }

  setOwnAlarm(kind: OwnAlarmKind, holds: boolean): void {
    this.applyPlainly(OWN, [setOwnAlarm(kind, holds)]);
  }

  /** For a moment rather than a condition. Each time must be acknowledged anew. */
  raiseOwnAlarm(kind: OwnAlarmKind): void {
    this.applyPlainly(OWN, [(watch, moment) => [raise(watch, moment, kind)]]);
  }

  /** Lets every deadline that has passed fire. */
  tick(): void {
    if (this.unticked.length === 0) this.unticked = [...this.register.keys()];
    for (const id of this.unticked.splice(0, CROSSINGS_A_TICK)) {
      // A nation's list may wait for its gateways, and those of which nothing is known have no deadline.
      if (this.crossing(id)?.inService || this.watches.has(id) || this.plans.has(id))
        this.ingest(id, []);
    }
    for (const key of this.retired)
      this.contain(key, () => this.applyPlainly(key, [...EXPIRIES, followCommand, followRetired]));
  }

  /** For input from the field, and for time passing. It never throws. Null if the rules failed on it. */
  ingest(id: string, input: Rule[]): Outcome | null {
    const attempt = (): Outcome => this.apply(id, input);
    // The input may be a stor fejl, so the salvaged watch gets it too.
    return this.contain(id, attempt) ?? (input.length > 0 ? this.contain(id, attempt) : null);
  }

  /** For a person's action, which is told if it fails. */
  apply(id: string, input: Rule[]): Outcome {
    const moment = this.momentOf(id); // First, since reading the clock may change the watch.
    return this.accept(id, step(this.watch(id), moment, input));
  }

  momentOf(id: string): CrossingMoment {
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
  applyToAlarm(alarmId: string, rule: Rule<Moment>): Alarm {
    const alarm = this.openAlarms().find(({ id }) => id === alarmId);
    if (!alarm) throw noSuchAlarm();
    return this.applyPlainly(alarm.crossing ?? OWN, [rule]).alarms.at(-1) ?? alarm;
  }

  /** Applies a person's step to a fault record, and returns the record as that leaves it. */
  applyToFault(known: FaultRecord, stepFor: (fault: FaultRecord) => Rule<Moment>): FaultRecord {
    const isIt = ({ id }: FaultRecord): boolean => id === known.id;
    // Another step may have come since `known` was read.
    const rule: Rule<Moment> = ({ faults }) => [stepFor(faults.find(isIt) ?? known)];
    const { faults } = this.crossing(known.crossing)
      ? this.apply(known.crossing, [rule])
      : this.applyPlainly(known.crossing, [rule, followCallOutAlarms]);
    return faults.findLast(isIt) ?? known;
  }

  /** For rules that need no register, and so also serve Ledvogter's own and retired watches. */
  applyPlainly(key: string, rules: Rule<Moment>[]): Outcome {
    const moment = this.moment(key);
    return this.accept(key, applyRules(this.watch(key), moment, rules));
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
    const before = this.watch(key);
    const isNews = !isStanding(before, 'rules-failed');
    if (isNews) this.emit('failure', error, key);
    else if (before.status === null && !before.damage) return;
    const rule: Rule<Moment> = (watch, moment) => [
      ...(key !== OWN && before.contact === 'live'
        ? [{ type: 'link', crossing: key, ...stamp(moment.now), action: 'doubted' } as const]
        : []),
      ...(isNews ? [raise(watch, moment, 'rules-failed')] : []),
    ];
    this.accept(key, applyRules(salvageWatch(before), this.moment(key), [rule]));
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
    for (const [key, watch] of this.watches) {
      if (concerns(event, key))
        this.contain(key, () =>
          this.accept(key, { watch: fold(watch, event), ...nothingDecided() }),
        );
    }
  }

  private accept(key: string, outcome: Outcome): Outcome {
    if (outcome.watch === this.watch(key) && outcome.events.length === 0) return outcome;
    this.watches.set(key, outcome.watch);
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

  private moment(key: string): Moment {
    return { now: this.now(), subject: key === OWN ? null : key, newId: randomUUID };
  }
}
