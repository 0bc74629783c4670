/** Gives the demo a past: the simulator's statuses, through the real rules, as fast as they will go. */
import { DAY_MS, HOUR_MS, type Instant, MINUTE_MS, SECOND_MS } from '@/domain/basics/time';
import { zonedIso } from '@/domain/basics/zoned-time';
import type { Crossing } from '@/domain/crossing/crossing';
import type { Line } from '@/domain/crossing/network';
import { parseStatus } from '@/domain/crossing/protocol';
import type { JournalEvent } from '@/domain/events/events';
import { takeLastWill } from '@/domain/supervision/ingest/link';
import { takeStatus } from '@/domain/supervision/ingest/statuses';
import { acknowledge } from '@/domain/supervision/rules/alarms';
import { givePermit } from '@/domain/supervision/rules/log';
import type { Outcome } from '@/domain/supervision/rules/rule';
import type { Device } from '@/simulator/device';
import { setFault } from '@/simulator/faults';
import { buildRailway, type Railway } from '@/simulator/railway';
import { Monitor } from '../monitor/monitor';
import { addEvents, addOutcome, emptyBatch } from '../store/queries/batch';
import type { Store } from '../store/store';
import { callAndDeliver, closeProved, demoDuty, responseTo } from './call-out';
import { type Incident, INCIDENTS, wearMs } from './incidents';
import { demoVisits } from './planning';

const COMMIT_EVERY_MS = 2 * HOUR_MS;
const LAST_TRAIN_HOUR = 23;
const FIRST_TRAIN_HOUR = 5;

export interface HistorySettings {
  crossings: Crossing[];
  lines: Line[];
  seed: number;
  timeZone: string;
  start: Instant;
  end: Instant;
}

export async function makeHistory(
  store: Pick<Store, 'commit' | 'advanceTrustedTime'>,
  settings: HistorySettings,
): Promise<void> {
  const { crossings, start, end } = settings;
  const local = zonedIso(settings.timeZone);
  const railway = buildRailway({
    ...settings,
    startAt: start,
    heartbeats: false,
    wearMs: (id, now) => wearMs(id, end - now),
    isInService(now) {
      const hour = Number(local(now).slice(11, 13));
      return hour >= FIRST_TRAIN_HOUR && hour <= LAST_TRAIN_HOUR;
    },
  });
  const { agenda, devices } = railway;

  let batch = emptyBatch(0);
  const journal = {
    failing: false,
    append: (key: string, outcome: Outcome) => addOutcome(batch, key, outcome),
    appendEvents: (events: JournalEvent[]) => addEvents(batch, events),
  };
  addEvents(batch, demoVisits(crossings, start));
  const monitor = new Monitor(new Map(), journal, agenda);
  // There are no heartbeats, so silence means nothing here.
  monitor.setRegister(
    crossings.map((crossing) => ({ ...crossing, staleAfterS: (end - start + DAY_MS) / SECOND_MS })),
  );
  monitor.duty = demoDuty(end, settings.timeZone);
  monitor.on('outcome', (crossing, { events }) => {
    if (events.some((event) => event.type === 'fault' && event.action === 'proved'))
      agenda.after(2 * MINUTE_MS, () => monitor.apply(crossing, [closeProved]));
  });
  monitor.start();
  monitor.setBrokerUp(true);
  for (const device of devices.values()) connect(device, monitor);
  for (const incident of INCIDENTS) stage(incident, railway, monitor, end);

  // The database writes one batch while the next is being simulated.
  let writing = Promise.resolve();
  while (agenda.now() < end) {
    agenda.runUntil(Math.min(end, agenda.now() + COMMIT_EVERY_MS));
    if (agenda.now() === end) endOpen(railway, monitor);
    await writing;
    writing = store.commit(batch);
    batch = emptyBatch(batch.serial);
  }
  await writing;
  // Or these days would be taken for a jump of the clock.
  await store.advanceTrustedTime(end, end - start);
}

function connect(device: Device, monitor: Monitor): void {
  device.connect((channel, payload) => {
    const status = channel === 'status' && parseStatus(Buffer.from(payload));
    if (status && status.value)
      monitor.apply(device.controller.crossing.id, [takeStatus(status.value, 'live')]);
  });
}

function stage(
  incident: Incident,
  { agenda, devices }: Railway,
  monitor: Monitor,
  end: Instant,
): void {
  const { crossing, fault, minutes, comment = null } = incident;
  const device = devices.get(crossing);
  const inMs = end - incident.hoursAgo * HOUR_MS - agenda.now();
  if (!device || inMs < 0) return;
  const at = (afterMs: number, action: () => void): void =>
    void agenda.after(inMs + afterMs, action);
  const lengthMs = (minutes ?? 10) * MINUTE_MS;

  at(0, () => {
    device.act((controller) => setFault(controller, fault, true));
    if (fault !== 'link-cut') return;
    device.disconnect();
    monitor.apply(crossing, [takeLastWill]);
  });
  for (let afterMs = 0; afterMs < lengthMs; afterMs += SECOND_MS)
    at(afterMs, () => monitor.apply(crossing, [callAndDeliver(monitor.duty)]));
  for (const [minute, rule] of responseTo(incident, monitor.duty))
    at(minute * MINUTE_MS, () => monitor.apply(crossing, [rule]));
  for (const afterMs of [
    Math.min(lengthMs, (fault === 'stuck' ? 9 : 1) * MINUTE_MS),
    lengthMs + MINUTE_MS,
  ]) {
    at(afterMs, () => {
      for (const alarm of Object.values(monitor.recordOf(crossing).alarms)) {
        monitor.applyToAlarm(
          alarm.id,
          acknowledge({ alarmId: alarm.id, user: 'operator', comment, seenCount: null }),
        );
      }
    });
  }
  if (minutes === null) return;
  at(lengthMs, () => {
    if (fault === 'stuck')
      monitor.apply(crossing, [
        givePermit({ user: 'operator', scope: 'release', to: 'Føreren', seconds: 900 }),
      ]);
    device.act((controller) => setFault(controller, fault, false));
    if (fault === 'link-cut') connect(device, monitor);
  });
  at(lengthMs + 900 * SECOND_MS, () => monitor.apply(crossing, []));
}

/** No closure may go on ageing while the demo starts. A restart in the midst of one leaves it unmeasured. */
function endOpen({ devices }: Railway, monitor: Monitor): void {
  for (const device of devices.values()) device.restartOpen();
  monitor.stop();
}
