import { type Alarm, isOpen } from '@/domain/events/alarms';
import type { JournalEvent, StatusEvent } from '@/domain/events/events';
import { type Check, CHECKS, type ClosureRecord, type Verdict } from '@/domain/inspection/checks';
import type { Prisma } from '@/prisma/generated/client';
import type { EventRow } from '../engines/engine';
import { type PackedSignals, packSignals, unpackSignals } from './packed-signals';

export type { Db, EventRow } from '../engines/engine';
export type Tx = Prisma.TransactionClient;

export function toEventRow(event: JournalEvent): Omit<EventRow, 'id'> {
  if (event.type !== 'status') {
    const { type, crossing, at, receivedAt, ...data } = event;
    return { type, crossing, at, receivedAt, data: JSON.stringify(data) };
  }
  const { type, crossing, at, receivedAt, boot, seq, deviceTime, arrival, changed } = event;
  const { clockStepped } = event;
  const { flags, others } = packSignals(event.signals, event.detail);
  return {
    type,
    crossing,
    at,
    receivedAt,
    data: JSON.stringify({ boot, seq, deviceTime, arrival, clockStepped, changed, flags, others }),
  };
}

export function fromEventRow({ type, crossing, at, receivedAt, data }: EventRow): JournalEvent {
  const stored = JSON.parse(data) as object;
  if (type !== 'status') return { type, crossing, at, receivedAt, ...stored } as JournalEvent;
  const { boot, seq, deviceTime, arrival, clockStepped, changed } = stored as StatusEvent;
  const { signals, detail } = unpackSignals(stored as PackedSignals);
  return {
    type,
    crossing: crossing ?? '',
    at,
    receivedAt,
    boot,
    seq,
    deviceTime,
    arrival,
    ...(clockStepped && { clockStepped }),
    changed,
    signals,
    detail,
  };
}

/** For an event that joins the journal after newer ones. */
export function arrivingLate(event: JournalEvent, receivedAt: number): JournalEvent {
  if (event.type !== 'status') return { ...event, receivedAt };
  return { ...event, receivedAt, arrival: 'late', changed: null };
}

export type ClosureRow = Omit<ClosureRecord, 'verdicts'> & { id: number; verdicts: string };

const VERDICT_LETTERS: Record<Verdict, string> = {
  pass: 'P',
  fail: 'F',
  'not-measured': '?',
  'not-applicable': '-',
};
const VERDICT_OF = new Map(
  Object.entries(VERDICT_LETTERS).map(([verdict, letter]) => [letter, verdict]),
);

export function toClosureRow({ verdicts, ...record }: ClosureRecord): Omit<ClosureRow, 'id'> {
  return { ...record, verdicts: CHECKS.map((check) => VERDICT_LETTERS[verdicts[check]]).join('') };
}

/** A pattern for LIKE, of the closures with that verdict. */
export function verdictPattern(check: Check, verdict: Verdict): string {
  return `${'_'.repeat(CHECKS.indexOf(check))}${VERDICT_LETTERS[verdict]}%`;
}

export function readVerdicts(letters: string): Record<Check, Verdict> {
  const entries = CHECKS.map((check, index) => [
    check,
    VERDICT_OF.get(letters.charAt(index)) ?? 'not-measured',
  ]);
  return Object.fromEntries(entries) as Record<Check, Verdict>;
}

export function toAlarmRow(alarm: Alarm): Prisma.AlarmCreateManyInput {
  const { id, crossing, kind, raisedAt, announcedAt, clearedAt, count, chattering } = alarm;
  const closedAt = isOpen(alarm) ? null : Math.max(clearedAt ?? 0, alarm.acknowledgement?.at ?? 0);
  return {
    id,
    crossing,
    kind,
    raisedAt,
    announcedAt,
    closedAt,
    count,
    chattering,
    data: JSON.stringify(alarm),
  };
}
