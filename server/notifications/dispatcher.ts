import { setMaxListeners } from 'node:events';
import type { Logger } from 'pino';
import type { Notification } from '@/domain/api/notifications';
import { type Clock, DAY_MS, type Instant, MINUTE_MS, SECOND_MS } from '@/domain/basics/time';
import { ALARM_PRIORITY, isActive } from '@/domain/events/alarms';
import type { NotificationEvent } from '@/domain/events/events';
import { type FaultKind, isLesser } from '@/domain/events/faults';
import { MAX_ESCALATION_S, type Recipient } from '@/domain/events/notifications';
import { stamp } from '@/domain/events/stamp';
import { SYSTEM_KEY } from '@/domain/supervision/state/record';
import type { ConfigCache } from '../accounts/config-cache';
import type { Journal } from '../journal/journal';
import type { Flood } from '../monitor/flood';
import type { Metrics } from '../monitor/metrics';
import { runCallOuts } from './call-out';
import type { Deliver } from './channels';
import { ATTEMPT_MS, type Failure } from './failure';
import { gathered } from './gathering';
import { type MessageContext, messageFor } from './message';
import type { Outbox } from './outbox';

export const DISPATCH_INTERVAL_MS = SECOND_MS;
const DIGEST_INTERVAL_MS = 2 * MINUTE_MS;
const RETRY_MS = { first: 5 * SECOND_MS, longest: 10 * MINUTE_MS };
/** It takes both, so that a clock that jumps gives no call up. */
const GIVE_UP = { afterMs: 2 * DAY_MS, attempts: 10 };
const MAX_NOTIFICATIONS_A_MESSAGE = 500;

const isHigh = ({ kind }: Notification): boolean =>
  kind !== null && ALARM_PRIORITY[kind] === 'high';

const isUrgentCallOut = ({ reason, kind }: Notification): boolean =>
  reason === 'call-out' && !isLesser(kind as FaultKind);

/** A test call or a weekly review holds up no other, whatever it is answered. */
const isReal = ({ reason }: Notification): boolean => reason !== 'test' && reason !== 'review';

export interface DispatcherParts extends MessageContext {
  outbox: Outbox;
  config: ConfigCache;
  journal: Journal;
  flood: Flood;
  metrics: Metrics;
  deliver: Deliver;
  clock: Clock;
  log: Logger;
}

/** Empties the outbox. Each recipient is served by itself, so one that hangs delays no other. */
export class Dispatcher {
  private readonly stopped = new AbortController();
  /** By recipient. */
  private readonly lastTried = new Map<string, { at: Instant; pauseMs: number }>();
  private readonly lastHighAt = new Map<string, Instant>();
  private readonly addresses = new Map<string, string>();
  private readonly unreached = new Set<string>();

  constructor(private readonly parts: DispatcherParts) {
    setMaxListeners(0, this.stopped.signal); // Each call under way listens.
    const alarm = parts.monitor.recordOf(SYSTEM_KEY).alarms['call-failing'];
    if (!alarm || !isActive(alarm)) return;
    for (const { recipient, problem } of parts.outbox.all())
      if (problem !== null) this.unreached.add(recipient);
  }

  round(): void {
    const { config, outbox, monitor, flood, clock } = this.parts;
    const { recipients } = config.contents;
    runCallOuts(monitor, monitor.duty, clock.now());
    for (const [name, { address }] of recipients) this.followAddress(name, address);
    const now = clock.now();
    const due = new Map([...recipients.keys()].map((name) => [name, [] as Notification[]]));
    for (const notification of outbox.all()) {
      if (notification.state !== 'waiting') this.forgetIfDone(notification);
      else if (!recipients.has(notification.recipient)) outbox.withdraw(notification);
      else if (outbox.underWay.has(notification.id)) continue;
      else if (outbox.isNeedless(notification)) this.drop(notification);
      else if (isDue(notification, now)) due.get(notification.recipient)?.push(notification);
    }
    for (const name of this.unreached) if (!recipients.has(name)) this.unreached.delete(name);
    monitor.setSystemAlarm('call-failing', this.unreached.size > 0);

    for (const [name, recipient] of recipients) {
      const { at = 0, pauseMs = 0 } = this.lastTried.get(name) ?? {};
      const waiting = due.get(name) ?? [];
      // A flood of lesser alarms must not hold up a stor fejl.
      const digestAt = waiting.some(isHigh) ? (this.lastHighAt.get(name) ?? 0) : at;
      const isTooSoon = flood.size() !== null && Math.abs(now - digestAt) < DIGEST_INTERVAL_MS;
      if ((isTooSoon && !waiting.some(isUrgentCallOut)) || Math.abs(now - at) < pauseMs) continue;
      const notifications = oneMessageOf(gathered(waiting, monitor, now), recipient);
      if (notifications.some(isHigh)) this.lastHighAt.set(name, now);
      if (notifications.length > 0) void this.serve(name, recipient, notifications);
    }
  }

  stop(): void {
    this.stopped.abort();
  }

  /** A wait that the old address asked for, or earned by failing, does not hold for a new one. */
  private followAddress(name: string, address: string): void {
    const { outbox, clock } = this.parts;
    const before = this.addresses.get(name) ?? address;
    this.addresses.set(name, address);
    if (before === address) return;
    this.lastTried.delete(name);
    for (const call of outbox.all())
      if (call.recipient === name && call.state === 'waiting' && call.attempts > 0)
        outbox.save({ ...call, dueAt: clock.now() });
  }

  /** One that has failed stays in the list, since it may be what the alarm `call-failing` tells of. */
  private drop(notification: Notification): void {
    const { outbox, clock } = this.parts;
    if (notification.attempts === 0) outbox.withdraw(notification);
    else outbox.save({ ...notification, state: 'given-up', dueAt: clock.now() });
  }

  private forgetIfDone(notification: Notification): void {
    const { monitor, outbox, clock } = this.parts;
    const alarm =
      notification.kind &&
      monitor.recordOf(notification.crossing ?? SYSTEM_KEY).alarms[notification.kind];
    const explainsAlarm =
      notification.state === 'given-up' && this.unreached.has(notification.recipient);
    const isNeeded = notification.faultId
      ? outbox.canBeAnswered(notification, clock.now())
      : alarm?.id === notification.alarmId;
    if (!isNeeded && !explainsAlarm && !outbox.underWay.has(notification.id))
      outbox.forget(notification);
  }

  private async serve(
    name: string,
    recipient: Recipient,
    notifications: Notification[],
  ): Promise<void> {
    const { outbox, journal, deliver, metrics, clock, log } = this.parts;
    // A mail server may take minutes over its last answer, and newer calls do not wait for that.
    const tried = { at: clock.now(), pauseMs: ATTEMPT_MS };
    if (notifications.some(isReal)) this.lastTried.set(name, tried);
    for (const { id } of notifications) outbox.underWay.add(id);
    // No call leaves before its alarm is on disk, unless the disk fails.
    await journal.saved();
    if (this.stopped.signal.aborted) return;
    const message = messageFor(notifications, recipient.language, this.parts);
    const failure = await deliver(recipient, message, this.stopped.signal);
    if (this.stopped.signal.aborted) return;

    metrics.notifications.inc({ result: failure ? 'failed' : 'sent' });
    if (failure) log.warn({ recipient: name, cause: failure.problem }, 'A call did not arrive');
    const hasMoved = this.addresses.get(name) !== recipient.address;
    const askedMs = hasMoved ? 0 : Math.min(failure?.retryAfterMs ?? 0, RETRY_MS.longest);
    tried.pauseMs = askedMs && clock.now() - tried.at + askedMs;
    for (const { id } of notifications) outbox.underWay.delete(id);
    // As they are now: an alarm may have been acknowledged meanwhile.
    const current = notifications.flatMap(({ id }) => outbox.get(id) ?? []);
    if (failure) this.noteFailure(name, current, failure, askedMs);
    else this.noteSuccess(name, current);
  }

  private noteSuccess(name: string, notifications: Notification[]): void {
    const dueAt = this.parts.clock.now();
    for (const notification of notifications)
      this.note(notification, { state: 'sent', dueAt, problem: null }, 'sent');
    this.unreached.delete(name);
    this.parts.monitor.setSystemAlarm('call-failing', this.unreached.size > 0);
  }

  private noteFailure(
    name: string,
    notifications: Notification[],
    { problem, isRefusal }: Failure,
    askedMs: number,
  ): void {
    const now = this.parts.clock.now();
    const attempts = Math.max(0, ...notifications.map((notification) => notification.attempts));
    const dueAt =
      now + Math.max(askedMs, Math.min(RETRY_MS.longest, RETRY_MS.first * 2 ** attempts));
    for (const notification of notifications) {
      const isOver =
        notification.reason === 'test' ||
        notification.state !== 'waiting' ||
        (now - notification.at > GIVE_UP.afterMs && notification.attempts >= GIVE_UP.attempts);
      if (isOver) this.note(notification, { state: 'given-up', dueAt: now, problem }, 'given-up');
      else
        this.note(
          notification,
          { state: 'waiting', dueAt, problem },
          (notification.attempts === 0 || !!notification.faultId) && 'failed',
        );
    }
    // The admin who makes a test call sees its failure, and the operator can do nothing about it.
    if (!notifications.some(isReal) || !(isRefusal || attempts > 0) || this.unreached.has(name))
      return;
    this.unreached.add(name);
    this.parts.monitor.raiseSystemAlarm('call-failing');
  }

  private note(
    notification: Notification,
    change: Pick<Notification, 'state' | 'dueAt' | 'problem'>,
    action: NotificationEvent['action'] | false,
  ): void {
    const { outbox, journal, monitor, clock } = this.parts;
    const { crossing, recipient, reason, alarmId, kind, faultId } = notification;
    outbox.save({ ...notification, ...change, attempts: notification.attempts + 1 });
    if (!action) return;
    const event: NotificationEvent = {
      type: 'call',
      crossing,
      ...stamp(clock.now()),
      action,
      recipient,
      reason,
      alarmId,
      kind,
    };
    // The record shows the desk whether its call got through.
    if (faultId && crossing)
      monitor.applyWithoutRegister(crossing, [() => [{ ...event, faultId }]]);
    else journal.appendEvents([event]);
  }
}

/** Silences go last, so that they hold up no stor fejl. Only JSON gives each an item, and so needs them counted. */
function oneMessageOf(due: Notification[], recipient: Recipient): Notification[] {
  // A review goes by itself, when no alarm waits.
  if (due.every(({ letter }) => letter)) return due.slice(0, 1);
  const silences = due.filter(({ kind }) => kind === 'link-lost');
  const others = due
    .filter(({ kind, letter }) => kind !== 'link-lost' && !letter)
    .slice(0, MAX_NOTIFICATIONS_A_MESSAGE);
  const isJson = recipient.channel === 'webhook' && recipient.format === 'json';
  return [...others, ...silences].slice(0, isJson ? MAX_NOTIFICATIONS_A_MESSAGE : Infinity);
}

/** One that is further off than it can have been put was put there before the clock was set back. */
function isDue({ dueAt, reason, attempts }: Notification, now: Instant): boolean {
  const isEscalation = reason === 'unacknowledged' && attempts === 0;
  return (
    dueAt <= now ||
    dueAt - now > (isEscalation ? MAX_ESCALATION_S * SECOND_MS : RETRY_MS.longest) + SECOND_MS
  );
}
