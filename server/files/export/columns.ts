import type { EventView } from '@/domain/api/events';
import type { FaultView } from '@/domain/api/fault-record';
import type { ClosureView, PastAlarmView } from '@/domain/api/history';
import type { FindingView } from '@/domain/api/maintenance';
import { CHOICES, OPTIONAL_FLAGS, REQUIRED_FLAGS } from '@/domain/crossing/signals';
import type { StatusEvent } from '@/domain/events/events';
import { CHECKS } from '@/domain/inspection/checks';
import type { Columns, CsvValue } from './csv';

const time = (iso: string | null): Date | null => (iso === null ? null : new Date(iso));
export const seconds = (ms: number | null): number | null => (ms === null ? null : ms / 1000);
const asJson = (fields: object): string =>
  Object.keys(fields).length > 0 ? JSON.stringify(fields) : '';

const SIGNALS = [...REQUIRED_FLAGS, ...OPTIONAL_FLAGS, ...Object.keys(CHOICES)];
const NO_SIGNALS = SIGNALS.map(() => null);

/** Statuses are most of a journal, and few differ in their signals. So they share those cells. */
export interface ExportedStatus extends Pick<
  StatusEvent,
  'type' | 'at' | 'receivedAt' | 'arrival' | 'boot' | 'seq'
> {
  id: number;
  crossing: string | null;
  signalCells: CsvValue[];
}

export function signalCells(signals: Record<string, unknown>): CsvValue[] {
  const others = Object.entries(signals).filter(([name]) => !SIGNALS.includes(name));
  return [...SIGNALS.map((name) => signals[name] as CsvValue), asJson(Object.fromEntries(others))];
}

/** Whatever has no column of its own stands in `data`, so that the file holds the whole event. */
export const eventColumns: Columns<EventView | ExportedStatus> = {
  names: [
    'id',
    'at',
    'receivedAt',
    'crossing',
    'type',
    'subject',
    'action',
    'user',
    'text',
    'boot',
    'seq',
    ...SIGNALS,
    'data',
  ],
  cells(event) {
    if ('signalCells' in event) {
      const { id, at, receivedAt, crossing, type, arrival, boot, seq } = event;
      const sent = new Date(at);
      const came = new Date(receivedAt);
      return [
        id,
        sent,
        came,
        crossing,
        type,
        null,
        arrival,
        null,
        null,
        boot,
        seq,
        event.signalCells,
      ];
    }
    const { id, at, receivedAt, crossing, type, ...own } = event;
    const { kind, commandType, action, state, user, text, comment, reason, boot, ...rest } =
      own as Record<string, CsvValue>;
    return [
      ...[id, time(at), time(receivedAt), crossing, type],
      kind ?? commandType,
      action ?? state,
      user,
      text ?? comment ?? reason,
      boot,
      null,
      ...NO_SIGNALS,
      asJson(rest),
    ];
  },
};

export function commentsOf({ acknowledgements }: PastAlarmView): string {
  return acknowledgements.flatMap(({ comment }) => comment ?? []).join('\n');
}

export const alarmColumns: Columns<PastAlarmView> = {
  names: [
    'id',
    'crossing',
    'kind',
    'priority',
    'count',
    'raisedAt',
    'clearedAt',
    'durationS',
    'acknowledgedBy',
    'toAcknowledgeS',
    'comments',
    'cause',
    'repair',
  ],
  cells: (alarm) => [
    ...[alarm.id, alarm.crossing, alarm.kind, alarm.priority, alarm.count],
    ...[time(alarm.raisedAt), time(alarm.clearedAt), seconds(alarm.durationMs)],
    alarm.acknowledgements[0]?.user,
    seconds(alarm.toAcknowledgeMs),
    commentsOf(alarm),
    alarm.repair?.cause,
    alarm.repair?.repair,
  ],
};

export const findingColumns: Columns<FindingView> = {
  names: ['id', 'crossing', 'at', 'kind', 'measuredS', 'limitS'],
  cells: ({ id, crossing, at, kind, measuredMs, limitMs }) => [
    id,
    crossing,
    time(at),
    kind,
    seconds(measuredMs),
    seconds(limitMs),
  ],
};

export const closureColumns: Columns<ClosureView> = {
  names: [
    'id',
    'crossing',
    'startedAt',
    'barriersDownS',
    'securedS',
    'trainS',
    'timer1S',
    'openS',
    'pauseS',
    ...CHECKS,
  ],
  cells: ({
    id,
    crossing,
    startedAt,
    barriersDownMs,
    securedMs,
    trainMs,
    timer1Ms,
    openMs,
    pauseMs,
    verdicts,
  }) => [
    ...[id, crossing, time(startedAt)],
    ...[barriersDownMs, securedMs, trainMs, timer1Ms, openMs, pauseMs].map(seconds),
    ...CHECKS.map((check) => verdicts[check]),
  ],
};

const FAULT_TIMES = [
  'openedAt',
  'acceptedAt',
  'onSiteAt',
  'repairedAt',
  'provedAt',
  'closedAt',
] as const;
const FAULT_FIELDS = [
  'acceptedBy',
  'toAnswerS',
  'toArriveS',
  'toRestoreS',
  'returns',
  'causeCode',
  'remedy',
] as const;

export const untoldOf = ({ untoldTrains }: FaultView): string =>
  untoldTrains
    .map(({ train, account }) => (account ? `${train}: ${account.text}` : train))
    .join('\n');

export const faultColumns: Columns<FaultView> = {
  names: ['id', 'crossing', 'stage', 'kinds', ...FAULT_TIMES, ...FAULT_FIELDS, 'untoldTrains'],
  cells: (fault) => [
    ...[fault.id, fault.crossing, fault.stage, fault.kinds.join(' ')],
    ...FAULT_TIMES.map((name) => time(fault[name])),
    ...FAULT_FIELDS.map((name) => fault[name]),
    untoldOf(fault),
  ],
};
