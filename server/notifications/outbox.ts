import { randomUUID } from 'node:crypto';
import type { Notification } from '@/domain/api/notifications';
import { HOUR_MS, type Instant, MINUTE_MS } from '@/domain/basics/time';
import type { Alarm, AlarmEvent } from '@/domain/events/alarms';
import { EQUIPMENT_ALARMS, type FaultEvent, needsAnswer } from '@/domain/events/faults';
import {
  type NotificationReason,
  notificationsFor,
  type Recipient,
} from '@/domain/events/notifications';
import { openFault } from '@/domain/supervision/state/fold-faults';
import type { CrossingRecord } from '@/domain/supervision/state/record';
import type { ConfigCache } from '../accounts/config-cache';
import { newSecret } from '../host/secrets';
import type { Journal } from '../journal/journal';
import type { Monitor } from '../monitor/monitor';

/** A chattering alarm must stay away this long before its end is told. */
const CHATTER_END_MS = MINUTE_MS;

export const ANSWER_PATH = '/answer';
/** How long the link in a roster's call can be used. */
const ANSWER_LINK_MS = 12 * HOUR_MS;

type Subject = Pick<Notification, 'alarmId' | 'crossing' | 'kind' | 'at'>;

/**
 * Decides who is to be called. The calls are held in memory, so that they leave while the database
 * fails, and each change goes into the journal with the alarm that caused it.
 */
export class Outbox {
  /** The ids of those that are being delivered just now. */
  readonly underWay = new Set<string>();
  private readonly notifications = new Map<string, Notification>();
  private readonly idsByAlarm = new Map<string | null, Set<string>>();

  constructor(
    stored: Notification[],
    private readonly parts: { monitor: Monitor; config: ConfigCache; journal: Journal },
  ) {
    for (const notification of stored) this.hold(notification);
    parts.monitor.on('outcome', (_, { events, alarms, record }) => {
      for (const event of events) {
        if (event.type === 'alarm') this.follow(event, alarms);
        if (event.type === 'fault' && event.action === 'called') this.callOut(event, record);
      }
    });
  }

  all(): Notification[] {
    return [...this.notifications.values()];
  }

  get(id: string): Notification | undefined {
    return this.notifications.get(id);
  }

  findByAnswerKey(key: string, now: Instant): Notification | undefined {
    return this.all().find((call) => call.answerKey === key && this.canBeAnswered(call, now));
  }

  canBeAnswered({ faultId, crossing, at }: Notification, now: Instant): boolean {
    const fault = openFault(this.parts.monitor.recordOf(crossing ?? ''));
    return !!faultId && fault?.id === faultId && now - at < ANSWER_LINK_MS;
  }

  /** A roster's call that has not got through is dropped when nobody need answer it any longer. */
  isNeedless({ faultId, crossing }: Notification): boolean {
    const fault = openFault(this.parts.monitor.recordOf(crossing ?? ''));
    return !!faultId && !(fault?.id === faultId && needsAnswer(fault));
  }

  test(recipient: string, now: Instant): void {
    this.add(recipient, 'test', { alarmId: null, crossing: null, kind: null, at: now }, now);
  }

  mailReview(recipient: string, at: Instant, letter: string): void {
    this.add(recipient, 'review', { alarmId: null, crossing: null, kind: null, at }, at, {
      letter,
    });
  }

  save(notification: Notification): void {
    this.hold(notification);
    this.parts.journal.noteNotification(notification.id, notification);
  }

  withdraw(notification: Notification): void {
    this.forget(notification);
    this.parts.journal.noteNotification(notification.id, null);
  }

  /** It stays in the database. */
  forget({ id, alarmId }: Notification): void {
    this.notifications.delete(id);
    this.parts.journal.forgetNotification(id);
    const ids = this.idsByAlarm.get(alarmId);
    if (ids?.delete(id) && ids.size === 0) this.idsByAlarm.delete(alarmId);
  }

  private hold(notification: Notification): void {
    this.notifications.set(notification.id, notification);
    this.idsByAlarm.set(
      notification.alarmId,
      (this.idsByAlarm.get(notification.alarmId) ?? new Set<string>()).add(notification.id),
    );
  }

  /** It takes the place of an earlier call that has not got through, so that none piles up. */
  private callOut(event: FaultEvent & { action: 'called' }, { alarms }: CrossingRecord): void {
    const { to, faultId, crossing, at } = event;
    const stuck = this.all().find(
      (call) =>
        call.faultId === faultId &&
        call.recipient === to &&
        call.state === 'waiting' &&
        !this.underWay.has(call.id),
    );
    if (stuck) return this.save({ ...stuck, at, dueAt: at });
    const kind = EQUIPMENT_ALARMS.find((each) => each === event.kind) ?? null;
    const alarmId = (kind && alarms[kind]?.id) ?? null;
    this.add(to, 'call-out', { alarmId, crossing, kind, at }, at, {
      key: null,
      faultId,
      answerKey: newSecret(),
    });
  }

  private follow(event: AlarmEvent, alarms: Alarm[]): void {
    for (const [name, recipient] of this.parts.config.contents.recipients) {
      if (event.action === 'acknowledged') this.stopEscalating(name, event);
      else if (event.action !== 'cleared') this.notification(name, recipient, event);
      else if (recipient.whenEnded)
        this.tellEnd(
          name,
          event,
          alarms.some(({ id, chattering }) => id === event.alarmId && chattering),
        );
    }
  }

  private callsTo(recipient: string, { alarmId }: AlarmEvent): Notification[] {
    return [...(this.idsByAlarm.get(alarmId) ?? [])]
      .flatMap((id) => this.notifications.get(id) ?? [])
      .filter((notification) => notification.recipient === recipient);
  }

  /** The calls that keep this recipient from being told the same again. */
  private standing(recipient: string, event: AlarmEvent): Notification[] {
    return this.callsTo(recipient, event).filter(({ key }) => key !== null);
  }

  private isUntried({ id, attempts }: Notification): boolean {
    return attempts === 0 && !this.underWay.has(id);
  }

  private notification(name: string, recipient: Recipient, event: AlarmEvent): void {
    const wanted = notificationsFor(event, recipient);
    if (wanted.length === 0) return;
    const end = this.standing(name, event).find(({ reason }) => reason === 'ended');
    if (end && this.isUntried(end)) this.withdraw(end);
    // One who may have heard that it was over must hear that it is back.
    else if (end)
      for (const notification of this.standing(name, event))
        if (!this.isUntried(notification)) this.save({ ...notification, key: null });
    const told = this.standing(name, event).map(({ reason }) => reason);
    for (const { reason, dueAt } of wanted)
      if (!told.includes(reason)) this.add(name, reason, event, dueAt);
  }

  /** A repeat after this is news again. */
  private stopEscalating(name: string, event: AlarmEvent): void {
    for (const notification of this.standing(name, event)) {
      if (notification.reason !== 'unacknowledged') continue;
      if (this.isUntried(notification)) this.withdraw(notification);
      else if (notification.state !== 'waiting') this.save({ ...notification, key: null });
      else this.save({ ...notification, key: null, state: 'given-up', dueAt: event.at });
    }
  }

  private tellEnd(name: string, event: AlarmEvent, isChattering: boolean): void {
    const first = this.callsTo(name, event).find(
      (notification) => notification.reason === 'raised' || !this.isUntried(notification),
    );
    const standing = this.standing(name, event);
    if (!first || standing.some(({ reason }) => reason === 'ended')) return;
    // It must not overtake the call that tells of the alarm.
    const waiting = standing.filter(({ state, attempts }) => state === 'waiting' && attempts > 0);
    const dueAt = Math.max(
      event.at + (isChattering ? CHATTER_END_MS : 0),
      ...waiting.map((notification) => notification.dueAt),
    );
    this.add(name, 'ended', first, dueAt);
  }

  private add(
    recipient: string,
    reason: NotificationReason,
    subject: Subject,
    dueAt: Instant,
    more: Partial<Notification> = {},
  ): void {
    const { alarmId, crossing, kind, at } = subject;
    const key = alarmId && `${recipient} ${alarmId} ${reason}`;
    this.save({
      ...{ id: randomUUID(), key, recipient, reason, alarmId, crossing, kind, at, dueAt },
      ...{ state: 'waiting', attempts: 0, problem: null },
      ...more,
    });
  }
}
