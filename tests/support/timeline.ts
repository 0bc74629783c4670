import { parseStatus } from '@/domain/crossing/protocol';
import { isActive } from '@/domain/events/alarms';
import { AARHUS } from '@/domain/rulebook/rule-set';
import { alarmView, crossingView } from '@/domain/views/live';
import { judge } from '@/domain/watch/judge/judge';
import { acknowledge } from '@/domain/watch/rules/alarms';
import { confirmCommand, requestCommand, takeResult } from '@/domain/watch/rules/commands';
import { EMPTY_WATCH } from '@/domain/watch/state/watch';
import { step } from '@/domain/watch/step';
import { aCrossing, T0 } from './samples';

/** One crossing under the real rules, on a clock that the test moves. */
export class Timeline {
  now = T0;
  listeningSince = T0;
  journalFailing = false;
  rules = AARHUS;
  watch = EMPTY_WATCH;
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
    const outcome = step(this.watch, this.moment, rules);
    this.watch = outcome.watch;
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
    return this.apply(...judge(heard));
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
    const alarmId = this.watch.alarms[kind].id;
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
    return crossingView(this.crossing, this.watch, false);
  }

  alarm(kind) {
    return alarmView(this.watch.alarms[kind], this.watch);
  }

  get command() {
    return this.commands.at(-1);
  }

  get active() {
    return Object.values(this.watch.alarms)
      .filter(isActive)
      .map(({ kind }) => kind)
      .sort();
  }

  get open() {
    return Object.keys(this.watch.alarms).sort();
  }

  journalled(type) {
    return this.events.filter((event) => event.type === type);
  }
}
