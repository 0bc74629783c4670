/**
 * Raises the alarms that a status reports, among them stor fejl. A fault is believed even in a late
 * or retained status. Its statuses form an episode, and each episode raises one alarm.
 */
import { type Instant, MINUTE_MS } from '../../basics/time';
import type { Status } from '../../crossing/protocol';
import type { Flag, Signals } from '../../crossing/signals';
import { type AlarmKind } from '../../events/alarms';
import { raise } from '../rules/alarms';
import { type Decision, remember, type Rule } from '../rules/rule';
import type { CrossingContext } from '../state/context';
import type { FaultEpisode } from '../state/link-state';
import { type CrossingRecord, isStanding } from '../state/record';

/** Each signal that raises an alarm by itself, and the value at which it does. */
const FAULT_SIGNALS: [kind: AlarmKind, signal: Flag, bad: boolean][] = [
  ['major-fault', 'noMajorFault', false],
  ['minor-fault', 'noMinorFault', false],
  ['fault-lamp', 'faultLamp', true],
  ['long-closure', 'longClosure', true],
];

/** Older episodes are forgotten, so a repeat from one of them would raise its alarm again. */
const MAX_EPISODES = 24;
/** Statuses that are this close together may belong to one episode. */
const NEAR_MS = MINUTE_MS;
const NEAR_STATUSES = 3;

export function faultsIn(signals: Signals): AlarmKind[] {
  return FAULT_SIGNALS.filter(([, signal, bad]) => signals[signal] === bad).map(([kind]) => kind);
}

/** For the newest status. It must be given the state from before that status. */
export function raiseFaults(
  record: CrossingRecord,
  status: Status,
  happenedAt: Instant | null,
  context: CrossingContext,
): Decision[] {
  const decisions: Decision[] = [];
  let { spells: episodes } = record.hearing;
  // The device has set its clock, so the episodes' times can no longer be compared with its own.
  if (record.hearing.clockStepped && status.deviceAt !== null) {
    const { times } = episodeOf('major-fault', 'open', status);
    const reset = { open: { times }, over: { times: null }, late: {} };
    episodes = episodes.map((episode) => ({ ...episode, ...reset[episode.state] }));
  }
  for (const [kind, signal, bad] of FAULT_SIGNALS) {
    const value = status.signals[signal];
    if (value === undefined) continue;
    const running = episodes.filter((episode) => episode.kind === kind && episode.state !== 'over');
    const open = running.find(({ state }) => state === 'open');
    if (value === bad ? open?.boot === status.boot : running.length === 0) continue;

    episodes = episodes.map((episode) =>
      running.includes(episode) ? ended(episode, status, record) : episode,
    );
    if (value !== bad) continue;
    // State from an earlier release has no episodes, so its last status must stand in.
    const wasBad =
      record.status?.signals[signal] === bad && !episodes.some((episode) => episode.kind === kind);
    const goesOn =
      open !== undefined ||
      wasBad ||
      running.some((late) => isUnacknowledged(record, kind) || continuesIn(late, status, record));
    // The controller's 8-minute alarm and our own timer report the same closure.
    const isKnown = isStanding(record, kind) && (goesOn || kind === 'long-closure');
    if (!isKnown) decisions.push(raise(record, context, kind, { happenedAt }));
    episodes = withEpisode(episodes, episodeOf(kind, 'open', status));
  }
  return episodes === record.hearing.spells
    ? decisions
    : [...decisions, remember({ spells: episodes })];
}

export function isRaisedFor(record: CrossingRecord, kind: AlarmKind, status: Status): boolean {
  return record.hearing.spells.some((episode) => episode.kind === kind && covers(episode, status));
}

/**
 * Whether this very status began an episode that is over. An outstation sends its buffer again after
 * a crash. An episode with no length is not compared, since the device's clock may be standing still.
 */
export function repeatsOldFault(
  { hearing }: CrossingRecord,
  { seq, deviceAt, signals }: Status,
): boolean {
  const began = (kind: AlarmKind): boolean =>
    hearing.spells.some(
      ({ kind: its, state, times }) =>
        its === kind && state === 'over' && times?.[0] === deviceAt && times[1] > times[0],
    );
  const kinds = faultsIn(signals);
  return seq === null && kinds.length > 0 && kinds.every(began);
}

/** For a status that is not the newest. */
export function raiseLateFault(kind: AlarmKind, status: Status, happenedAt: Instant | null): Rule {
  return (record, context) => {
    const { spells: episodes } = record.hearing;
    const own = episodeOf(kind, 'late', status);
    const known = episodes.find((episode) => episode.kind === kind && covers(episode, status));
    const isWaiting = isUnacknowledged(record, kind) && isStanding(record, kind);
    const joins =
      known ??
      episodes.findLast(
        (episode) =>
          episode.kind === kind && episode.state === 'late' && continuesIn(episode, status, record),
      );
    const next = joins
      ? episodes.map((episode) => (episode === joins ? joined(episode, own) : episode))
      : withEpisode(episodes, own);
    // No new alarm is needed while one is unacknowledged, or while the fault is still present.
    const stillStands =
      isStanding(record, kind) &&
      episodes.some((episode) => episode.kind === kind && episode.state === 'open');
    const isRaised = joins !== undefined || isWaiting || stillStands;
    const alarms = isRaised ? [] : [raise(record, context, kind, { happenedAt, late: true })];
    return [...alarms, remember({ spells: next })];
  };
}

/** A late status without the fault shows where an episode ended. A later fault is a new episode. */
export function endEpisodesAt(status: Status, episodes: FaultEpisode[]): FaultEpisode[] {
  const { seq, deviceAt, signals } = status;
  const isGood = (kind: AlarmKind): boolean =>
    FAULT_SIGNALS.some(([its, signal, bad]) => its === kind && signals[signal] === !bad);
  const upTo = (span: FaultEpisode['seqs'], end: number | null): FaultEpisode['seqs'] =>
    span && end !== null ? [span[0], Math.max(span[0], end - 1)] : span;
  return episodes.map((episode) => {
    const { kind, state, boot, seqs, times } = episode;
    const isAfterStart =
      seqs && seq !== null ? seq > seqs[0] : (deviceAt ?? 0) > (times?.[0] ?? Infinity);
    if (!isGood(kind) || boot !== status.boot || !isAfterStart) return episode;
    if (!covers(episode, status)) return state === 'late' ? { ...episode, state: 'over' } : episode;
    return { ...episode, state: 'over', seqs: upTo(seqs, seq), times: upTo(times, deviceAt) };
  });
}

function isUnacknowledged({ alarms }: CrossingRecord, kind: AlarmKind): boolean {
  return alarms[kind]?.acknowledgement === null;
}

function episodeOf(
  kind: AlarmKind,
  state: FaultEpisode['state'],
  { boot, seq, deviceAt }: Status,
): FaultEpisode {
  return {
    kind,
    state,
    boot,
    seqs: boot === null || seq === null ? null : [seq, seq],
    times: deviceAt === null ? null : [deviceAt, deviceAt],
  };
}

function withEpisode(episodes: FaultEpisode[], episode: FaultEpisode): FaultEpisode[] {
  const forgotten =
    episodes.length < MAX_EPISODES ? null : episodes.find(({ state }) => state !== 'open');
  return [...episodes.filter((each) => each !== forgotten), episode];
}

/** An open episode lasted until just before the status that ends it. */
function ended(episode: FaultEpisode, next: Status, { sequence }: CrossingRecord): FaultEpisode {
  if (episode.state !== 'open') return { ...episode, state: 'over' };
  const seq = next.boot === episode.boot && next.seq !== null ? next.seq - 1 : sequence.seq;
  const last = { ...next, boot: episode.boot, seq, deviceAt: next.deviceAt && next.deviceAt - 1 };
  return { ...joined(episode, episodeOf(episode.kind, 'over', last)), state: 'over' };
}

function joined(episode: FaultEpisode, other: FaultEpisode): FaultEpisode {
  const span = (a: FaultEpisode['seqs'], b: FaultEpisode['seqs']): FaultEpisode['seqs'] =>
    a && b ? [Math.min(a[0], b[0]), Math.max(a[1], b[1])] : a;
  return {
    ...episode,
    seqs: span(episode.seqs, other.seqs),
    times: span(episode.times, other.times),
  };
}

function covers({ state, boot, seqs, times }: FaultEpisode, status: Status): boolean {
  const within = (
    span: FaultEpisode['seqs'],
    value: number | null,
    margin: number,
  ): boolean | null =>
    span === null || value === null
      ? null
      : value >= span[0] - margin && (state === 'open' || value <= span[1] + margin);
  if (boot !== status.boot) return false;
  const byNumber = within(seqs, status.seq, 1);
  // A device that starts counting again uses the same numbers for other statuses.
  if (byNumber !== null) return byNumber && within(times, status.deviceAt, NEAR_MS) !== false;
  return within(times, status.deviceAt, 0) ?? state === 'open';
}

/** Whether this status continues a late episode: it follows closely, with no good status between. */
function continuesIn(
  { boot, seqs, times }: FaultEpisode,
  status: Status,
  { sequence }: CrossingRecord,
): boolean {
  const { seq, deviceAt } = status;
  const newest = sequence.boot === boot ? sequence.seq : null;
  if (times && deviceAt !== null && (deviceAt < times[1] || deviceAt > times[1] + NEAR_MS))
    return false;
  if (!seqs || seq === null || boot !== status.boot) return times !== null && deviceAt !== null;
  const isBetween = newest !== null && newest > seqs[1] && newest < seq;
  return seq > seqs[1] && seq - seqs[1] <= NEAR_STATUSES && !isBetween;
}
