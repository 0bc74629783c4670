/** The demo's roster, and how it answered the faults of the simulated past. Nobody on it exists. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { DAY_MS, type Instant, MINUTE_MS, toIso } from '@/domain/basics/time';
import { type FaultRecord, isMajor, stageOf } from '@/domain/events/faults';
import { type Recipient, recipientSchema } from '@/domain/events/notifications';
import type { Duty, Roster } from '@/domain/events/roster';
import { stamp } from '@/domain/events/stamp';
import { causeName, STANDARD_CAUSES } from '@/domain/rulebook/fault-causes';
import { followCallOut } from '@/domain/supervision/rules/call-out';
import { accept, accountFor, arrive, close, repair } from '@/domain/supervision/rules/fault-steps';
import { faultEvent } from '@/domain/supervision/rules/faults';
import { reportOutOfOrder } from '@/domain/supervision/rules/log';
import type { Rule } from '@/domain/supervision/rules/rule';
import type { RuleContext } from '@/domain/supervision/state/context';
import { openFault } from '@/domain/supervision/state/fold-faults';
import type { Incident } from './incidents';

export const DEMO_TARGETS = { answerTargetS: 600, arriveTargetS: 3600, restoreTargetS: 14_400 };

const PEOPLE = new Map([
  ['Demovagt A', { phone: '00 00 00 01', user: 'maintenance' }],
  ['Demovagt B', { phone: '00 00 00 02' }],
  ['Demobagvagt', { phone: '00 00 00 03' }],
]);

/** The `maintenance` account is on duty at `now`. */
export function demoDuty(now: Instant, timeZone: string): Duty & { rosters: [Roster] } {
  const roster: Roster = {
    name: 'Sikringsvagt',
    recipients: ['Demovagt A', 'Demovagt B'],
    backup: ['Demobagvagt'],
    startsAt: `${toIso(now - 16 * DAY_MS).slice(0, 10)}T07:00`,
    everyDays: 7,
    kinds: ['major-fault'],
    lines: [],
    answerWithinS: 600,
    arriveWithinS: 3600,
    workingHours: null,
    overrides: [],
  };
  return { rosters: [roster], recipients: PEOPLE, timeZone };
}

/** Takes the roster's calls on loopback, so that none leaves the machine. */
export async function startPager(): Promise<{
  recipients: Record<string, Recipient>;
  stop: () => void;
}> {
  const server = createServer((request, response) =>
    request.resume().on('end', () => response.end()),
  );
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const recipients = [...PEOPLE].map(
    ([name, person]) =>
      [name, recipientSchema.parse({ channel: 'webhook', address, ...person })] as const,
  );
  return {
    recipients: Object.fromEntries(recipients),
    stop: () => server.close().closeAllConnections(),
  };
}

/** A step of the past is left out if the record is no longer where the script has it. */
function onRecord(
  step: (fault: FaultRecord, now: Instant) => Rule<RuleContext> | false,
): Rule<RuleContext> {
  return (record, { now }) => {
    const fault = openFault(record);
    const rule = fault && step(fault, now);
    return rule ? [rule] : [];
  };
}

export function callAndDeliver(duty: Duty): Rule<RuleContext> {
  const deliver = onRecord(({ id: faultId, crossing, calls }, now) => {
    const call = calls.at(-1);
    const about = { reason: 'call-out', alarmId: null, kind: 'major-fault', faultId } as const;
    return (
      call?.state === 'waiting' &&
      (() => [
        { type: 'call', crossing, ...stamp(now), action: 'sent', recipient: call.to, ...about },
      ])
    );
  });
  return () => [followCallOut(null, duty), deliver];
}

export const closeProved = onRecord(
  (fault) => isMajor(fault) && stageOf(fault) === 'proved' && close(fault, 'operator', true),
);

/** What people did about an incident, by the minute after it began. */
export function responseTo(
  { minutes, response, cause }: Incident,
  duty: Duty,
): [number, Rule<RuleContext>][] {
  const technician = ({ steps }: FaultRecord): string => steps.accepted?.by ?? 'maintenance';
  const steps: [number, Rule<RuleContext>][] = [];
  if (response) {
    const { answerAt, arriveAt, untold } = response;
    const answer = onRecord((fault, now) => {
      const by = fault.calls.at(-1)?.to ?? 'maintenance';
      return (
        stageOf(fault) === 'open' &&
        accept(fault, { user: by, by, eta: now + (arriveAt - answerAt) * MINUTE_MS }, duty)
      );
    });
    steps.push(
      [2, reportOutOfOrder({ user: 'operator', train: '11023' })],
      [answerAt, answer],
      [
        arriveAt,
        onRecord((fault) => stageOf(fault) === 'accepted' && arrive(fault, technician(fault))),
      ],
    );
    if (untold) {
      const [train, text] = untold;
      const pass = onRecord((fault, now) => (_, context) => [
        faultEvent(fault, context, {
          action: 'train-untold',
          run: train,
          train,
          dueAt: toIso(now),
        }),
      ]);
      steps.push(
        [20, pass],
        [25, onRecord((fault) => accountFor(fault, [train], text, 'operator'))],
      );
    }
  }
  if (cause && minutes !== null) {
    const [causeCode, remedy] = cause;
    const note = { causeCode, remedy, cause: causeName(causeCode, STANDARD_CAUSES, 'da') };
    steps.push([
      minutes + 0.1,
      onRecord((fault) => repair(fault, { user: technician(fault), ...note }, true)),
    ]);
  }
  return steps;
}
