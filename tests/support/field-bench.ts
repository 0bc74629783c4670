import { profileSchema } from '@/domain/crossing/gateways/profile';
import { alarmView, crossingView } from '@/domain/views/live';
import { Agenda } from '@/simulator/agenda';
import { SimulatedServer } from '../simulation/field/server';
import { aCrossing, T0 } from './samples';

/** Messages as a broker hands them over, through the real adapters and judge, on a clock that the test moves. */
export class FieldBench {
  readonly agenda = new Agenda(T0);
  readonly requests = [];

  constructor(profile = undefined, traits = {}) {
    this.crossing = aCrossing({ id: '11', gateway: profile ? 'p' : null, ...traits });
    const profiles = new Map(profile ? [['p', profileSchema.parse(profile)]] : []);
    this.server = new SimulatedServer(this.agenda, [this.crossing], profiles, (topic, payload) =>
      this.requests.push([(this.agenda.now() - T0) / 1000, topic, String(payload)]),
    );
    this.start().up();
  }

  start() {
    this.server.start();
    return this;
  }

  up() {
    this.server.intake.onBroker(true);
    return this;
  }

  kill() {
    this.server.kill();
    return this;
  }

  /** Moves on to so many seconds after the start. */
  at(seconds) {
    this.agenda.runUntil(T0 + Math.round(seconds * 1000));
    return this;
  }

  send(topic, content, more = {}) {
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    const payload = Buffer.from(isRaw ? content : JSON.stringify(content));
    this.server.intake.onMessage({ topic, payload, delivery: 'live', ...more });
    return this;
  }

  acknowledge() {
    this.server.acknowledgeAll();
    return this;
  }

  get record() {
    return this.server.monitor.recordOf(this.crossing.id);
  }

  get view() {
    return crossingView(this.crossing, this.record, true);
  }

  /** The state, followed by the kinds of all open alarms. */
  get shown() {
    return [
      this.view.state,
      ...this.server.monitor
        .openAlarms()
        .map(({ kind }) => kind)
        .sort(),
    ];
  }

  alarm(kind) {
    return alarmView(this.record.alarms[kind], this.record);
  }

  journalled(type) {
    return this.server.events.filter((event) => event.type === type);
  }
}

export const timeAt = (seconds) => new Date(T0 + seconds * 1000).toISOString();
