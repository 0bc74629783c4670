import { acknowledge } from '@/domain/supervision/rules/alarms';
import { readStoredRecord } from '@/domain/supervision/state/stored';
import { CommandDesk } from '@/server/monitor/command-desk';
import { Monitor } from '@/server/monitor/monitor';
import { startIntake } from '../intake';

/** The real intake, monitor and command desk on a simulated clock. Only what would be on disk outlasts a kill. */
export class SimulatedServer {
  monitor = null;
  intake = null;
  desk = null;
  /** How long a write takes to reach the disk. */
  diskMs = 0;
  send = () => false;
  onSaved = () => {};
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
    let saved = Promise.resolve(true);
    const append = (key, { record, events, closures }) => {
      const save = () => {
        stored.set(key, record);
        this.onSaved(events);
      };
      if (this.diskMs === 0) save();
      else saved = new Promise((resolve) => after(this.diskMs, () => (save(), resolve(true))));
      this.closures.push(...closures);
      appendEvents(events);
    };
    const records = [...stored].map(([key, record]) => [
      key,
      readStoredRecord(JSON.stringify(record)),
    ]);
    const monitor = new Monitor(new Map(records), { failing: false, append, appendEvents }, agenda);
    const after = (ms, action) => agenda.after(ms, () => this.monitor === monitor && action());
    const send = async (...order) => this.monitor === monitor && this.send(...order);
    this.monitor = monitor;
    this.intake = startIntake(monitor, agenda, after, send, this.rejections);
    const { gateways } = this.intake;
    const journal = { settled: () => saved };
    const history = { findCommand: async () => null };
    this.desk = new CommandDesk({ monitor, journal, history, clock: agenda });
    this.desk.field = { channelOf: (id) => gateways.channelOf(id), after };
    monitor.setRegister(this.crossings);
    monitor.start();
    this.intake.configure(this.crossings, this.profiles);
  }

  kill() {
    this.monitor = this.intake = this.desk = null;
  }

  acknowledgeAll() {
    for (const { id } of this.monitor?.openAlarms() ?? [])
      this.monitor.applyToAlarm(
        id,
        acknowledge({ alarmId: id, user: 'operator', comment: null, seenCount: null }),
      );
  }
}
