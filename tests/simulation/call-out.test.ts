/** The real monitor, outbox and dispatcher, against technicians who sleep and a server that dies. */
import { expect, test } from 'vitest';
import { parseStatus } from '@/domain/crossing/protocol';
import { needsAnswer } from '@/domain/events/faults';
import { takeInput } from '@/domain/supervision/ingest/take-input';
import { acknowledge } from '@/domain/supervision/rules/alarms';
import { accept, arrive, decline } from '@/domain/supervision/rules/fault-steps';
import { openFault } from '@/domain/supervision/state/fold-faults';
import { readStoredRecord } from '@/domain/supervision/state/stored';
import { Monitor } from '@/server/monitor/monitor';
import { Dispatcher } from '@/server/notifications/dispatcher';
import { Outbox } from '@/server/notifications/outbox';
import { seededRandom } from '@/simulator/random';
import { aCrossing, aRoster, CLOSING, FAULTY, OPEN, SECURED, T0 } from '../support/samples';
import { silentLog } from '../support/site';
import { SEEDS } from './mutants';

const STEP_S = 5;
const ANSWER_S = 60;
const ARRIVE_S = 300;
/** Of unbroken running: a round of the two who are called, or the wait for an arrival. */
const ALARM_WITHIN_S = Math.max(2 * ANSWER_S, ARRIVE_S) + 4 * STEP_S;
const CROSSINGS = ['1', '2', '3'].map((id) => aCrossing({ id, staleAfterS: 86_400 }));
const RECIPIENTS = new Map(
  ['a', 'b', 'manager'].map((name) => [
    name,
    { address: name, kinds: [], unacknowledgedAfterS: null },
  ]),
);

function startServer(stored, clock, deliver) {
  const { watches: records, calls } = structuredClone(stored);
  const journal = {
    failing: false,
    saved: async () => true,
    append: (key, { record }) => records.set(key, JSON.stringify(record)),
    appendEvents() {},
    noteNotification: (id, call) => (call ? calls.set(id, call) : calls.delete(id)),
    forgetNotification: (id) => calls.delete(id),
  };
  const monitor = new Monitor(
    new Map([...records].map(([key, each]) => [key, readStoredRecord(each)])),
    journal,
    clock,
  );
  const rosters = [aRoster({ answerWithinS: ANSWER_S, arriveWithinS: ARRIVE_S })];
  monitor.duty = { rosters, recipients: RECIPIENTS, timeZone: 'UTC' };
  const parts = { monitor, journal, config: { contents: { recipients: RECIPIENTS } } };
  const dispatcher = new Dispatcher({
    ...parts,
    outbox: new Outbox([...calls.values()], parts),
    flood: { size: () => null },
    metrics: { notifications: { inc() {} } },
    timeZone: () => 'UTC',
    deliver,
    clock,
    log: silentLog,
  });
  monitor.setRegister(CROSSINGS);
  monitor.start();
  return { monitor, dispatcher, stored: { watches: records, calls } };
}

async function simulate(seed, seen) {
  const random = seededRandom(seed);
  const chance = (oneIn) => random(1, oneIn) === 1;
  let now = T0;
  const pages = [];
  async function deliver({ address }, { calls }) {
    if (chance(5)) return { problem: 'HTTP 503' };
    for (const { faultId } of calls) pages.push({ by: address, faultId });
    return null;
  }
  const start = (stored) => startServer(stored, { now: () => now }, deliver);
  let server = start({ watches: new Map(), calls: new Map() });
  let copied = structuredClone(server.stored);
  const field = CROSSINGS.map(({ id }) => ({
    id,
    seq: 0,
    coming: [],
    signals: OPEN,
    neglectedS: 0,
  }));

  for (let step = 0; step < 720; step++) {
    now += STEP_S * 1000;
    if (chance(4)) copied = structuredClone(server.stored);
    if (chance(150)) {
      // A restart has the local log. A standby has only what was copied, and loses the rest.
      const isTakeover = chance(2);
      server.dispatcher.stop();
      now += random(0, 120) * 1000;
      server = start(isTakeover ? copied : server.stored);
      if (isTakeover) for (const crossing of field) crossing.neglectedS = 0;
      seen[isTakeover ? 'takeovers' : 'kills']++;
    }
    const { monitor, dispatcher } = server;
    for (const crossing of field) {
      const isFaulty = crossing.signals === FAULTY;
      if (crossing.coming.length === 0 && chance(isFaulty ? 200 : 60))
        crossing.coming = isFaulty ? [OPEN, CLOSING, SECURED, OPEN] : [FAULTY];
      crossing.signals = crossing.coming.shift() ?? crossing.signals;
      const message = { boot: 'a', seq: ++crossing.seq, signals: crossing.signals };
      const status = parseStatus(Buffer.from(JSON.stringify(message))).value;
      monitor.apply(crossing.id, takeInput({ kind: 'status', status, delivery: 'live' }));
    }
    for (const { id: alarmId } of monitor.openAlarms().filter(() => chance(3)))
      monitor.applyToAlarm(
        alarmId,
        acknowledge({ alarmId, user: 'operator', comment: null, seenCount: null }),
      );
    for (const { by, faultId } of pages.splice(0).filter(() => chance(5))) {
      const fault = monitor.fault(faultId);
      const answer = chance(3) ? decline : accept;
      if (fault && needsAnswer(fault) && fault.calls.some(({ to }) => to === by))
        monitor.applyToFault(fault, (each) => answer(each, { user: by, by }, monitor.duty));
    }
    dispatcher.round();
    for (let turn = 0; turn < 10; turn++) await null;

    for (const crossing of field) {
      const { alarms } = monitor.recordOf(crossing.id);
      const fault = openFault(monitor.recordOf(crossing.id));
      if (fault?.steps.accepted && !fault.steps['on-site'] && !fault.steps.proved && chance(100)) {
        monitor.applyToFault(fault, (each) => arrive(each, 'a'));
        seen.arrivals++;
      }
      const raised = ['call-unanswered', 'arrival-overdue'].filter(
        (kind) => alarms[kind]?.clearedAt === null,
      );
      for (const kind of raised) seen[kind]++;
      // An acceptance buys time, but only an arrival or an alarm ends the wait.
      const isSeenTo =
        raised.length > 0 || fault?.steps['on-site'] || fault?.steps.accepted?.at === now;
      crossing.neglectedS =
        crossing.signals === FAULTY && !isSeenTo ? crossing.neglectedS + STEP_S : 0;
      expect(crossing.neglectedS, `Seed ${seed}, step ${step}`).toBeLessThanOrEqual(ALARM_WITHIN_S);
    }
  }
}

test(
  'every covered fault ends in an arrival or an alarm, through kills and takeovers',
  { timeout: 0 },
  async () => {
    const seen = {
      kills: 0,
      takeovers: 0,
      arrivals: 0,
      'call-unanswered': 0,
      'arrival-overdue': 0,
    };
    for (let seed = SEEDS[0]; seed <= SEEDS[1]; seed++) await simulate(seed, seen);
    if (SEEDS[1] > SEEDS[0])
      expect(Object.keys(seen).filter((what) => seen[what] === 0)).toEqual([]);
  },
);
