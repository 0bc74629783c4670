import { parseStatus } from '@/domain/crossing/protocol';
import { isActive } from '@/domain/events/alarms';
import { AARHUS } from '@/domain/rulebook/rule-set';
import { takeInput } from '@/domain/supervision/ingest/take-input';
import { acknowledge } from '@/domain/supervision/rules/alarms';
import { confirmCommand, requestCommand, takeResult } from '@/domain/supervision/rules/commands';
import { EMPTY_RECORD } from '@/domain/supervision/state/record';
import { step } from '@/domain/supervision/step';
import { alarmView, crossingView } from '@/domain/views/live';
import { aCrossing, T0 } from './samples';

/** One crossing under the real rules, on a clock that the test moves. */
export class Timeline {
  now = T0;
  listeningSince = T0;
  journalFailing = false;
  rules = AARHUS;
  record = EMPTY_RECORD;
  events = [];
  commands = [];
  closures = [];
  findings = [];
  crossing;
  private ids = 0;
  private seq = 0;
  private lastSignals;

  constructor(traits = {}) {
    this.crossing = aCrossing(traits);
  }

  get moment() {
    const { now, crossing, listeningSince, journalFailing } = this;
    return {
      now,
      subject: crossing.id,
      crossing,
      rules: this.rules,
      listeningSince,
      journalFailing,
      newId: () => `id-${++this.ids}`,
    };
  }

  apply(...rules) {
    const outcome = step(this.record, this.moment, rules);
    this.record = outcome.record;
    this.events.push(...outcome.events);
    this.commands.push(...outcome.commands);
    this.closures.push(...outcome.closures);
    this.findings.push(...outcome.findings);
    return this;
  }

  /** By default the next in sequence, from a device whose clock is right. */
  report(signals, { retained = false, delivery = 'live', ...fields } = {}) {
    const message = { boot: 'a', seq: this.seq + 1, at: new Date(this.now), signals, ...fields };
    this.seq = message.seq ?? this.seq;
    this.lastSignals = signals;
    const status = parseStatus(Buffer.from(JSON.stringify(message)));
    if (!status.value) throw new Error(status.problem[1]);
    return this.hear({
      kind: 'status',
      status: status.value,
      delivery: retained ? 'retained' : delivery,
    });
  }

  hear(heard) {
    return this.apply(...takeInput(heard));
  }

  /** Time passes with a heartbeat every 10 s. */
  pass(seconds) {
    for (let left = seconds; left > 0; left -= 10) {
      this.now += Math.round(Math.min(10, left) * 1000);
      this.report(this.lastSignals);
    }
    return this;
  }

  silence(seconds) {
    this.now += Math.round(seconds * 1000);
    return this.apply();
  }

  acknowledge(kind, seenCount = null) {
    const alarmId = this.record.alarms[kind].id;
    return this.apply(acknowledge({ alarmId, user: 'operator', comment: null, seenCount }));
  }

  request(type, id = 'c1') {
    return this.apply(requestCommand({ id, type, user: 'supervisor', reason: 'Stuck' }));
  }

  reply(_step, { ok = true, reason = 'refused-by-crossing' } = {}) {
    return this.apply(takeResult(ok ? 'done' : { refused: reason }));
  }

  confirm(user = 'supervisor', typed = this.crossing.id) {
    return this.apply(confirmCommand('c1', user, typed));
  }

  execute(type) {
    return this.request(type).reply('select').confirm().reply('execute');
  }

  get view() {
    return crossingView(this.crossing, this.record, false);
  }

  alarm(kind) {
    return alarmView(this.record.alarms[kind], this.record);
  }

  get command() {
    return this.commands.at(-1);
  }

  get active() {
    return Object.values(this.record.alarms)
      .filter(isActive)
      .map(({ kind }) => kind)
      .sort();
  }

  get open() {
    return Object.keys(this.record.alarms).sort();
  }

  journalled(type) {
    return this.events.filter((event) => event.type === type);
  }
}
