/** Which crossings need a technician, and why. */
import { z } from 'zod';
import { DAY_MS, HOUR_MS, type Instant, SECOND_MS, toIso } from '../basics/time';
import { SETTLE_MS } from '../crossing/allowance';
import type { Crossing } from '../crossing/crossing';
import { ALARM_KINDS, type AlarmKind, isActive } from '../events/alarms';
import { FINDING_KINDS, type FindingKind } from '../inspection/checks';
import { isSlowing } from '../inspection/drift';
import { brokenEquipment, EQUIPMENT, EQUIPMENT_WEIGHTS, wrongLamps } from '../inspection/equipment';
import { type Limits, securingLimitS } from '../rulebook/limits';
import { type CrossingRecord, isStanding } from './state/record';

export const FINDINGS_COUNT_MS = 7 * DAY_MS;
export const FAULTS_COUNT_MS = 30 * DAY_MS;
/** A battery with less than this left gets a higher weight as it runs down. */
const AMPLE_BATTERY = { ms: DAY_MS, passages: 75 };
const CLOCK_TOLERANCE_MS = 5 * SECOND_MS;

export interface FindingTally {
  /** `never-secured` is a finding of `securing` that has no time. */
  kind: FindingKind | 'never-secured';
  count: number;
  lastAt: Instant;
}

const is = z.literal;
const at = z.iso.datetime();
const ms = z.number();
const count = z.int();
const reasonSchema = z.union([
  z.object({ reason: is('finding'), kind: z.enum(FINDING_KINDS), count, at }),
  z.object({ reason: is('alarm'), kind: z.enum(ALARM_KINDS), chattering: z.boolean(), at }),
  z.object({ reason: is('ended-alarm'), kind: z.enum(ALARM_KINDS), count, at }),
  z.object({ reason: is('never-secured'), count, at }),
  z.object({ reason: is('repeated-faults'), count, since: at, at }),
  z.object({ reason: is('equipment'), signal: z.enum(EQUIPMENT) }),
  z.object({ reason: is('lamp'), lamp: z.string(), aspect: z.enum(['white', 'dark']) }),
  z.object({ reason: is('battery'), at, leftMs: ms.nullable(), leftPassages: count.nullable() }),
  z.object({ reason: is('slowing'), baselineMs: ms, recentMs: ms, limitMs: ms }),
  z.object({ reason: is('idle'), at, usualMs: ms }),
  z.object({ reason: is('clock'), offsetMs: ms }),
  z.object({ reason: is('work'), by: z.string(), text: z.string(), until: at }),
]);
export type Reason = z.infer<typeof reasonSchema>;

export const attentionSchema = z.object({
  crossing: z.string(),
  urgency: z.enum(['now', 'today', 'soon']),
  reasons: reasonSchema.array().describe('The weightiest first.'),
});
export type AttentionView = z.infer<typeof attentionSchema>;

/** A weight of 80 or more is urgent, and one of 50 or more is for today. */
const FINDING_WEIGHTS: Record<FindingKind, number> = {
  'delayed-release': 95,
  'train-secured': 90,
  warning: 85,
  'arrow-mark': 82,
  securing: 65,
  'lamp-dark': 45,
  'motorist-time': 35,
};
const ALARM_WEIGHTS: Partial<Record<AlarmKind, number>> = {
  'major-fault': 100,
  'train-unprotected': 99,
  implausible: 98,
  'not-secured': 96,
  'opened-early': 95,
  'output-stuck': 91,
  'out-of-service': 78,
  'timing-out': 76,
  'long-closure': 75,
  'two-devices': 71,
  'link-lost': 70,
  'link-unstable': 58,
  'minor-fault': 55,
  'fault-lamp': 50,
};
/** These alarms can end with no repair. A welded H1, for example, looks right while a train passes. */
const ENDED_ALARM_WEIGHTS: Partial<Record<AlarmKind, number>> = {
  'train-unprotected': 94,
  implausible: 93,
  'opened-early': 92,
  'not-secured': 74,
};
export const REMEMBERED_KINDS = ['major-fault', ...Object.keys(ENDED_ALARM_WEIGHTS)] as AlarmKind[];

/** One raise of an alarm. */
export interface PastRaise {
  kind: AlarmKind;
  raisedAt: Instant;
  /** A technician has noted its repair. */
  isRepaired: boolean;
}

function weightOf(reason: Reason): number {
  switch (reason.reason) {
    case 'finding':
      return FINDING_WEIGHTS[reason.kind];
    case 'alarm':
      return ALARM_WEIGHTS[reason.kind] ?? 0;
    case 'ended-alarm':
      return ENDED_ALARM_WEIGHTS[reason.kind] ?? 0;
    case 'never-secured':
      return 94;
    case 'repeated-faults':
      return 72;
    case 'equipment':
      return EQUIPMENT_WEIGHTS[reason.signal];
    case 'lamp':
      return reason.aspect === 'white' ? 97 : 84;
    case 'battery': {
      const { leftMs, leftPassages } = reason;
      // A battery of unknown capacity may be nearly empty.
      if (leftMs === null && leftPassages === null) return 99;
      const { ms, passages } = AMPLE_BATTERY;
      return 99 - 30 * Math.min(1, (leftMs ?? ms) / ms, (leftPassages ?? passages) / passages);
    }
    case 'slowing':
      return reason.limitMs - reason.recentMs < SECOND_MS ? 60 : 48;
    case 'idle':
      return 40;
    case 'clock':
      return 20;
    case 'work':
      return 0;
  }
}

export function reasonsFor(
  crossing: Crossing,
  record: CrossingRecord,
  findings: FindingTally[],
  now: Instant,
  limits: Limits,
  /** Those of the last 30 days, oldest first. */
  raises: PastRaise[] = [],
): Reason[] {
  const { drift, mainsLost } = record.inspection;
  const reasons = findings.map(({ kind, count, lastAt }): Reason =>
    kind === 'never-secured'
      ? { reason: kind, count, at: toIso(lastAt) }
      : { reason: 'finding', kind, count, at: toIso(lastAt) },
  );
  for (const alarm of Object.values(record.alarms)) {
    const { kind, chattering, raisedAt } = alarm;
    if (kind in ALARM_WEIGHTS && (isActive(alarm) || chattering))
      reasons.push({ reason: 'alarm', kind, chattering, at: toIso(raisedAt) });
  }
  reasons.push(...reasonsInThePast(record, raises, now));
  if (record.work) {
    const { by, reason: text, until } = record.work;
    reasons.push({ reason: 'work', by, text, until: toIso(until) });
  }
  if (mainsLost) {
    const { batteryHours: hours, batteryPassages: passages } = limits;
    const leftMs = hours && Math.max(0, mainsLost.since + hours * HOUR_MS - now);
    const leftPassages = passages && Math.max(0, passages - mainsLost.passages);
    reasons.push({ reason: 'battery', at: toIso(mainsLost.since), leftMs, leftPassages });
  }
  if (isSlowing(drift)) {
    const baselineMs = Math.round(drift.baselineMs);
    const recentMs = Math.round(drift.recentMs);
    reasons.push({
      reason: 'slowing',
      baselineMs,
      recentMs,
      limitMs: securingLimitS(crossing, limits) * SECOND_MS,
    });
  }
  reasons.push(...reasonsInDetail(crossing, record, now));
  if (record.contact === 'live') reasons.push(...reasonsWhileHeard(record, now));
  return reasons.sort((a, b) => weightOf(b) - weightOf(a));
}

function reasonsInThePast(record: CrossingRecord, all: PastRaise[], now: Instant): Reason[] {
  const raises = all.filter(({ raisedAt }) => raisedAt > (record.inspection.servicedAt ?? 0));
  return REMEMBERED_KINDS.flatMap((kind): Reason | [] => {
    const own = raises.filter((raise) => raise.kind === kind);
    const at = toIso(own.at(-1)?.raisedAt ?? now);
    if (kind === 'major-fault') {
      const since = toIso(own[0]?.raisedAt ?? now);
      return own.length > 1 ? { reason: 'repeated-faults', count: own.length, since, at } : [];
    }
    const { length: count } = own.filter(
      ({ raisedAt, isRepaired }) => !isRepaired && now - raisedAt <= FINDINGS_COUNT_MS,
    );
    return count > 0 && !isStanding(record, kind) ? { reason: 'ended-alarm', kind, count, at } : [];
  });
}

function reasonsInDetail(crossing: Crossing, { status }: CrossingRecord, now: Instant): Reason[] {
  if (!status) return [];
  const { signals, detail, changedAt } = status;
  const lamps = now - changedAt >= SETTLE_MS ? wrongLamps(crossing, signals, detail) : [];
  return [
    ...brokenEquipment(detail).map((signal): Reason => ({ reason: 'equipment', signal })),
    ...lamps.map((lamp): Reason => ({ reason: 'lamp', ...lamp })),
  ];
}

function reasonsWhileHeard(
  { inspection, clockOffsetMs: offsetMs }: CrossingRecord,
  now: Instant,
): Reason[] {
  const { idleSince, firstSeenAt, usualPauseMs } = inspection;
  const reasons: Reason[] = [];
  // Until two nights have been seen, the usual pause is not known.
  const leastMs =
    now - (firstSeenAt ?? now) > 2 * DAY_MS && usualPauseMs > 0 ? 2 * HOUR_MS : DAY_MS;
  if (idleSince !== null && now - idleSince > Math.max(leastMs, 1.5 * usualPauseMs)) {
    reasons.push({ reason: 'idle', at: toIso(idleSince), usualMs: Math.round(usualPauseMs) });
  }
  if (offsetMs !== null && Math.abs(offsetMs) > CLOCK_TOLERANCE_MS)
    reasons.push({ reason: 'clock', offsetMs });
  return reasons;
}

export function rank(entries: Omit<AttentionView, 'urgency'>[]): AttentionView[] {
  return entries
    .flatMap((entry) => (entry.reasons[0] ? { entry, weight: weightOf(entry.reasons[0]) } : []))
    .sort((a, b) => b.weight - a.weight || b.entry.reasons.length - a.entry.reasons.length)
    .map(({ entry, weight }) => ({
      ...entry,
      urgency: weight >= 80 ? 'now' : weight >= 50 ? 'today' : 'soon',
    }));
}
