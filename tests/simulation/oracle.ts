/** What must hold, worked out from what was delivered and in true time, with none of the monitor's rules. */
import { isDeepStrictEqual } from 'node:util';
import { EMPTY_RECORD, SYSTEM_KEY } from '@/domain/supervision/state/record';
import { crossingView } from '@/domain/views/live';
import { replayEvent } from '@/domain/views/replay';
import { Violation } from './violation';

const MAX_UNHEARD_MS = 180_000;

export class Oracle {
  /** How often each thing happened, to show that a run was no idle one. */
  readonly seen = { longClosure: 0, majorFault: 0, unknown: 0, alarmEnded: 0, switchedOff: 0 };
  /** A clock that is set back between two ticks hides that tick's worth of time. */
  private slackMs = 0;
  private readonly known = new Map();
  private readonly confirmed = new Set();
  private readonly sent = new Map();
  private readonly obeyed = new Set();
  private readonly replayed = new Map();
  private readonly compared = new WeakMap();
  private readonly unfinished = new Map();

  constructor(private readonly crossings) {
    for (const { id } of crossings)
      this.known.set(id, {
        boots: [],
        seq: 0,
        newest: 0,
        unheard: null,
        freshAt: null,
        closedAt: null,
        signals: null,
      });
  }

  noteStatus(id, { boot, seq, signals }, now, taken) {
    const known = this.known.get(id);
    if (boot !== undefined) {
      const looksNewer =
        boot === known.boots.at(-1) ? seq > known.seq : !known.boots.includes(boot);
      // The boots' names tell their true order, which the monitor cannot know. It may take its time.
      const place = Number(boot.split('-')[1]) * 1e6 + seq;
      const isNewest = place > known.newest;
      known.newest = Math.max(known.newest, place);
      if (!looksNewer && !(isNewest && taken.boot === boot && taken.seq === seq)) {
        if (isNewest) this.noteUnheard(id, now);
        return;
      }
      known.unheard = null;
      if (boot !== known.boots.at(-1)) known.boots.push(boot);
    }
    Object.assign(known, {
      seq,
      signals,
      freshAt: now,
      closedAt: signals.outOfNormal ? (known.closedAt ?? now) : null,
    });
  }

  private noteUnheard(id, now) {
    const known = this.known.get(id);
    const since = known.unheard && now - known.unheard.lastAt < 20_000 ? known.unheard.since : now;
    known.unheard = { since, lastAt: now };
    if (now - since > MAX_UNHEARD_MS) throw new Violation('heard', `${id} is shut out`);
  }

  noteLoss(id = undefined) {
    for (const [key, known] of this.known)
      if (id === undefined || key === id) Object.assign(known, { freshAt: null, unheard: null });
  }

  noteClockJump(tickMs) {
    this.slackMs += tickMs;
    for (const known of this.known.values()) known.unheard = null;
  }

  noteConfirmation(commandId) {
    this.confirmed.add(commandId);
  }

  noteOrder(id, { id: commandId, step, type }) {
    const key = `${commandId} ${step}`;
    if (this.sent.has(key)) throw new Violation('two-steps', `${key} was sent twice`);
    this.sent.set(key, type);
    if (step !== 'execute') return;
    if (!this.confirmed.has(commandId))
      throw new Violation('two-steps', `${type} was executed without a right confirmation`);
    const { signals } = this.known.get(id);
    if (type.startsWith('deactivate') && (signals.routeLocked || signals.occupied))
      throw new Violation('interlocks', `${type} was sent to ${id} with a route or a train`);
  }

  /** What the controller itself obeys, stray messages included. */
  noteReply({ id, step, ok }) {
    if (step !== 'execute' || !ok) return;
    if (!this.confirmed.has(id) || this.obeyed.has(id))
      throw new Violation('two-steps', 'a controller obeyed an order that nobody gave');
    this.obeyed.add(id);
    if (this.sent.get(`${id} execute`).startsWith('deactivate')) this.seen.switchedOff++;
  }

  noteEvent(event) {
    replayEvent(this.replayed, event);
    if (event.type !== 'alarm') return;
    const lacks = this.unfinished.get(event.alarmId) ?? new Set();
    if (event.action === 'raised') lacks.add('cleared').add('acknowledged');
    if (event.action === 'returned') lacks.add('acknowledged');
    if (lacks.delete(event.action) && lacks.size === 0) this.seen.alarmEnded++;
    if (lacks.size > 0) this.unfinished.set(event.alarmId, lacks);
    else this.unfinished.delete(event.alarmId);
  }

  check(monitor, now) {
    for (const crossing of this.crossings)
      this.checkCrossing(crossing, monitor.recordOf(crossing.id), now);
    const open = new Set(monitor.openAlarms().map(({ id }) => id));
    for (const [id, lacks] of this.unfinished)
      if (!open.has(id))
        throw new Violation(
          'no-alarm-vanishes',
          `${id} is gone, and was never ${[...lacks].join(' or ')}`,
        );
    if (
      !isDeepStrictEqual(
        monitor.recordOf(SYSTEM_KEY).alarms,
        (this.replayed.get(SYSTEM_KEY) ?? EMPTY_RECORD).alarms,
      )
    )
      throw new Violation('replay', 'the own alarms differ');
  }

  private checkCrossing(crossing, record, now) {
    const { id, staleAfterS, alarmAfterS } = crossing;
    const { freshAt, closedAt, signals } = this.known.get(id);
    const view = crossingView(crossing, record, true);
    const isActive = (kind) => record.alarms[kind]?.clearedAt === null;

    if (freshAt === null || now - freshAt > staleAfterS * 1000 + this.slackMs) {
      this.seen.unknown++;
      if (view.state !== 'unknown')
        throw new Violation('fresh-contact', `${id} shows ${view.state}`);
    }
    if (view.state === 'normal' && signals.outOfNormal)
      throw new Violation('fresh-contact', `${id} shows an older status`);
    if (closedAt !== null && now - closedAt > alarmAfterS * 1000 + this.slackMs) {
      this.seen.longClosure++;
      if (!isActive('long-closure'))
        throw new Violation('long-closure', `${id} has been closed for ${now - closedAt} ms`);
    }
    if (signals?.noMajorFault === false) {
      this.seen.majorFault++;
      if (!isActive('major-fault')) throw new Violation('major-fault', `${id} has no alarm`);
    }

    // Signs of life are not journalled, so what hangs on them alone is left out.
    const shown = (each) =>
      JSON.stringify([
        {
          ...crossingView(crossing, each, true),
          lastHeardAt: 0,
          seq: 0,
          closedSince: 0,
          signals: 0,
        },
        each.alarms,
      ]);
    const replayed = this.replayed.get(id) ?? EMPTY_RECORD;
    if (this.compared.get(record) === replayed) return;
    this.compared.set(record, replayed);
    if (shown(replayed) !== shown(record) || !isDeepStrictEqual(replayed.status, record.status))
      throw new Violation(
        'replay',
        `${id}\n  live     ${shown(record)}\n  replayed ${shown(replayed)}`,
      );
  }
}
