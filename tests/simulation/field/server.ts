import { acknowledge } from '@/domain/watch/rules/alarms';
import { Monitor } from '@/server/monitor/monitor';
import { readWatch } from '@/domain/watch/state/stored';
import { startIntake } from '../intake';

/** The real intake and monitor on a simulated clock. Only what would be on disk outlasts a kill. */
export class SimulatedServer {
  monitor = null;
  intake = null;
  readonly events = [];
  readonly closures = [];
  readonly rejections = [];
  onEvent = () => {};
  private readonly stored = new Map();

  constructor(
    private readonly agenda,
    private readonly crossings,
    private readonly profiles,
    publish = () => {},
  ) {
    agenda.every(200, 200, () => {
      this.monitor?.tick();
      this.intake?.askGateways(publish);
    });
  }

  start() {
    const { agenda, stored } = this;
    const appendEvents = (events) => {
      this.events.push(...events);
      events.forEach(this.onEvent);
    };
    const append = (key, { watch, events, closures }) => {
      stored.set(key, watch);
      this.closures.push(...closures);
      appendEvents(events);
    };
    const watches = [...stored].map(([key, watch]) => [key, readWatch(JSON.stringify(watch))]);
    const monitor = new Monitor(new Map(watches), { failing: false, append, appendEvents }, agenda);
    const after = (ms, action) => agenda.after(ms, () => this.monitor === monitor && action());
    this.monitor = monitor;
    this.intake = startIntake(monitor, agenda, after, undefined, this.rejections);
    monitor.setRegister(this.crossings);
    monitor.start();
    this.intake.configure(this.crossings, this.profiles);
  }

  kill() {
    this.monitor = this.intake = null;
  }

  acknowledgeAll() {
    for (const { id } of this.monitor?.openAlarms() ?? [])
      this.monitor.applyToAlarm(
        id,
        acknowledge({ alarmId: id, user: 'operator', comment: null, seenCount: null }),
      );
  }
}
