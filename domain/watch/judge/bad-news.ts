/** Bad news is taken at its word, however it came, and is announced once. */
import { type Instant, MINUTE_MS } from '../../basics/time';
import type { Status } from '../../crossing/protocol';
import type { Flag, Signals } from '../../crossing/signals';
import { type AlarmKind } from '../../events/alarms';
import { raise } from '../rules/alarms';
import { type Decision, remember, type Rule } from '../rules/rule';
import type { Spell } from '../state/hearing';
import { isStanding, type Watch } from '../state/watch';

/** Each signal that is an alarm all by itself, with the value that is bad. */
const BAD_NEWS: [kind: AlarmKind, signal: Flag, bad: boolean][] = [
  ['major-fault', 'noMajorFault', false],
  ['minor-fault', 'noMinorFault', false],
  ['fault-lamp', 'faultLamp', true],
  ['long-closure', 'longClosure', true],
];

/** Beyond these, the oldest are forgotten, and a repeat of one would be announced again. */
const MAX_SPELLS = 24;
/** Statuses this close together can be of one fault. */
const NEAR_MS = MINUTE_MS;
const NEAR_STATUSES = 3;

export function badNewsIn(signals: Signals): AlarmKind[] {
  return BAD_NEWS.filter(([, signal, bad]) => signals[signal] === bad).map(([kind]) => kind);
}

/** For a status in order. It must see the watch as it was before that status. */
export function announceInOrder(status: Status, happenedAt: Instant | null): Rule {
  return (watch, moment) => {
    const decisions: Decision[] = [];
    let { spells } = watch.hearing;
    // Times from before the clock was set would cover other moments than they did.
    if (watch.hearing.clockStepped && status.deviceAt !== null) {
      const { times } = spellOf('major-fault', 'open', status);
      const reset = { open: { times }, over: { times: null }, late: {} };
      spells = spells.map((spell) => ({ ...spell, ...reset[spell.state] }));
    }
    for (const [kind, signal, bad] of BAD_NEWS) {
      const value = status.signals[signal];
      if (value === undefined) continue;
      const running = spells.filter((spell) => spell.kind === kind && spell.state !== 'over');
      const open = running.find(({ state }) => state === 'open');
      if (value === bad ? open?.boot === status.boot : running.length === 0) continue;

      spells = spells.map((spell) =>
        running.includes(spell) ? ended(spell, status, watch) : spell,
      );
      if (value !== bad) continue;
      // A watch that was stored without spells has only its last status to go by.
      const wasBad =
        watch.status?.signals[signal] === bad && !spells.some((spell) => spell.kind === kind);
      const goesOn =
        open !== undefined ||
        wasBad ||
        running.some((late) => isUnseen(watch, kind) || leadsUpTo(late, status, watch));
      // The controller's own 8-minute alarm tells of the same closure as our timer does.
      const isKnown = isStanding(watch, kind) && (goesOn || kind === 'long-closure');
      if (!isKnown) decisions.push(raise(watch, moment, kind, { happenedAt }));
      spells = withSpell(spells, spellOf(kind, 'open', status));
    }
    return spells === watch.hearing.spells ? decisions : [...decisions, remember({ spells })];
  };
}

export function isAnnounced(watch: Watch, kind: AlarmKind, status: Status): boolean {
  return watch.hearing.spells.some((spell) => spell.kind === kind && covers(spell, status));
}

/**
 * Whether it is the very status that began a fault which is over. An outstation sends its buffer again
 * after a crash. A clock that stands still proves no repeat.
 */
export function repeatsOldFault({ hearing }: Watch, { seq, deviceAt, signals }: Status): boolean {
  const began = (kind: AlarmKind): boolean =>
    hearing.spells.some(
      ({ kind: its, state, times }) =>
        its === kind && state === 'over' && times?.[0] === deviceAt && times[1] > times[0],
    );
  const kinds = badNewsIn(signals);
  return seq === null && kinds.length > 0 && kinds.every(began);
}

/** For a status that is not the newest. */
export function announceLate(kind: AlarmKind, status: Status, happenedAt: Instant | null): Rule {
  return (watch, moment) => {
    const { spells } = watch.hearing;
    const own = spellOf(kind, 'late', status);
    const known = spells.find((spell) => spell.kind === kind && covers(spell, status));
    const isUnseenLate = isUnseen(watch, kind) && isStanding(watch, kind);
    const joins =
      known ??
      spells.findLast(
        (spell) => spell.kind === kind && spell.state === 'late' && leadsUpTo(spell, status, watch),
      );
    const next = joins
      ? spells.map((spell) => (spell === joins ? joined(spell, own) : spell))
      : withSpell(spells, own);
    // An alarm that nobody has acknowledged is already calling, and a fault that still stands is known.
    const stillStands =
      isStanding(watch, kind) &&
      spells.some((spell) => spell.kind === kind && spell.state === 'open');
    const isTold = joins !== undefined || isUnseenLate || stillStands;
    const news = isTold ? [] : [raise(watch, moment, kind, { happenedAt, late: true })];
    return [...news, remember({ spells: next })];
  };
}

/** A late status that is good shows where a spell ended. What lies beyond it is another. */
export function cutShortBy(status: Status, spells: Spell[]): Spell[] {
  const { seq, deviceAt, signals } = status;
  const isGood = (kind: AlarmKind): boolean =>
    BAD_NEWS.some(([its, signal, bad]) => its === kind && signals[signal] === !bad);
  const upTo = (span: Spell['seqs'], end: number | null): Spell['seqs'] =>
    span && end !== null ? [span[0], Math.max(span[0], end - 1)] : span;
  return spells.map((spell) => {
    const { kind, state, boot, seqs, times } = spell;
    const isAfterStart =
      seqs && seq !== null ? seq > seqs[0] : (deviceAt ?? 0) > (times?.[0] ?? Infinity);
    if (!isGood(kind) || boot !== status.boot || !isAfterStart) return spell;
    if (!covers(spell, status)) return state === 'late' ? { ...spell, state: 'over' } : spell;
    return { ...spell, state: 'over', seqs: upTo(seqs, seq), times: upTo(times, deviceAt) };
  });
}

function isUnseen({ alarms }: Watch, kind: AlarmKind): boolean {
  return alarms[kind]?.acknowledgement === null;
}

function spellOf(kind: AlarmKind, state: Spell['state'], { boot, seq, deviceAt }: Status): Spell {
  return {
    kind,
    state,
    boot,
    seqs: boot === null || seq === null ? null : [seq, seq],
    times: deviceAt === null ? null : [deviceAt, deviceAt],
  };
}

function withSpell(spells: Spell[], spell: Spell): Spell[] {
  const forgotten =
    spells.length < MAX_SPELLS ? null : spells.find(({ state }) => state !== 'open');
  return [...spells.filter((each) => each !== forgotten), spell];
}

/** An open spell lasted until just before the status that ends it. */
function ended(spell: Spell, next: Status, { sequence }: Watch): Spell {
  if (spell.state !== 'open') return { ...spell, state: 'over' };
  const seq = next.boot === spell.boot && next.seq !== null ? next.seq - 1 : sequence.seq;
  const last = { ...next, boot: spell.boot, seq, deviceAt: next.deviceAt && next.deviceAt - 1 };
  return { ...joined(spell, spellOf(spell.kind, 'over', last)), state: 'over' };
}

function joined(spell: Spell, other: Spell): Spell {
  const span = (a: Spell['seqs'], b: Spell['seqs']): Spell['seqs'] =>
    a && b ? [Math.min(a[0], b[0]), Math.max(a[1], b[1])] : a;
  return { ...spell, seqs: span(spell.seqs, other.seqs), times: span(spell.times, other.times) };
}

function covers({ state, boot, seqs, times }: Spell, status: Status): boolean {
  const within = (span: Spell['seqs'], value: number | null, margin: number): boolean | null =>
    span === null || value === null
      ? null
      : value >= span[0] - margin && (state === 'open' || value <= span[1] + margin);
  if (boot !== status.boot) return false;
  const byNumber = within(seqs, status.seq, 1);
  // A device that starts counting again uses the same numbers for other statuses.
  if (byNumber !== null) return byNumber && within(times, status.deviceAt, NEAR_MS) !== false;
  return within(times, status.deviceAt, 0) ?? state === 'open';
}

/** Whether a late spell goes on in this status, with nothing good known between them. */
function leadsUpTo({ boot, seqs, times }: Spell, status: Status, { sequence }: Watch): boolean {
  const [{ seq, deviceAt }, newest] = [status, sequence.boot === boot ? sequence.seq : null];
  if (times && deviceAt !== null && (deviceAt < times[1] || deviceAt > times[1] + NEAR_MS))
    return false;
  if (!seqs || seq === null || boot !== status.boot) return times !== null && deviceAt !== null;
  const isBetween = newest !== null && newest > seqs[1] && newest < seq;
  return seq > seqs[1] && seq - seqs[1] <= NEAR_STATUSES && !isBetween;
}
