/** Holds the screen against the crossings' true state, with none of the judge's rules. */
import { stateOf } from '@/domain/supervision/state/record';
import { Violation } from '../violation';
import { SIGNALS } from './devices';

/** `stale_after_s`, a tick, and the slack that a device's clock is given. */
const STATED_DELAY_MS = 30_000 + 200 + 2000;
/** An alias may have to wait for the next birth, and a second device for its next turns. */
const NEWS_MS = 25_000;
const DOUBT_MS = 100_000;

export class Oracle {
  /** How often each thing happened, to show that a run was no idle one. */
  readonly seen = { known: 0, unknown: 0, announced: 0, twins: 0, losses: 0 };
  private readonly crossings = new Map();
  private owed = [];
  private hasDropped = false;

  constructor(
    private readonly world,
    private readonly isCalm,
  ) {}

  noteTruth({ id, truth }) {
    const { wasTrueAt, truthWas } = this.of(id);
    for (const contact in SIGNALS) wasTrueAt[`${contact} ${truthWas[contact]}`] = this.now;
    Object.assign(truthWas, truth);
  }

  noteDropped({ sample }) {
    this.hasDropped ||= sample?.isNumbered && sample.at === this.now;
  }

  noteDelivery({ sample }, delivery) {
    if (!sample) return;
    const { device, values, vouches, fault, at } = sample;
    const known = this.of(device.id);
    if (delivery === 'live')
      for (const contact of vouches)
        known.vouchedAt[contact] = Math.max(known.vouchedAt[contact] ?? 0, at);
    if (sample.isNumbered && this.hasDropped && delivery === 'live') {
      // A new boot hides how far the old one came.
      if (this.world.wasWatched(device)) this.owe(null, 'statuses-lost', 'lost', NEWS_MS);
      this.hasDropped = false;
    }
    const [isRepeat, isOutOfOrder] = [known.delivered.has(sample), at < known.newestAt];
    known.delivered.add(sample);
    known.newestAt = Math.max(known.newestAt, at);
    if (values.S1 === true) known.goodAt.push(at);
    if (values.S1 !== false) return;
    // A retained status, or one out of order, may not show which fault it is of. A true repeat does.
    if (delivery === 'retained' || (isOutOfOrder && !isRepeat)) known.mayRepeat++;
    if (known.faults.has(fault)) return;
    // If its end was never heard, the fault before it is still all that anyone can know of.
    const isSeparate = [...known.faults.values()].every((other) =>
      known.goodAt.some((good) => good > Math.min(other, at) && good <= Math.max(other, at)),
    );
    known.faults.set(fault, at);
    const { alarms, status } = this.world.server.monitor.recordOf(device.id);
    const isCalling = alarms['major-fault']?.acknowledgement === null;
    const isBehindAnother =
      status?.signals.noMajorFault === false && fault < Math.max(...known.faults.keys());
    if (isSeparate && !isCalling && !isBehindAnother)
      this.owe(device.id, 'major-fault', 'announced', NEWS_MS);
  }

  expectTwins(id) {
    this.owe(id, 'two-devices', 'twins', DOUBT_MS);
  }

  /** What was about to be told may be cut short by the kill. */
  noteOutage() {
    this.owed = [];
  }

  noteEvent({ type, action, crossing, kind }) {
    if (type !== 'alarm' || action !== 'raised') return;
    if (this.isCalm) throw new Violation('calm', `${crossing} raised ${kind} with nothing wrong`);
    const counted = {
      'major-fault': 'announced',
      'two-devices': 'twins',
      'statuses-lost': 'losses',
    }[kind];
    if (kind === 'statuses-lost') this.hasDropped = false;
    if (counted) this.seen[counted]++;
    if (kind === 'two-devices' && !this.world.hasHadTwin(crossing))
      throw new Violation('calm', `${crossing} has only one device`);
    this.owed = this.owed.filter((debt) => debt.crossing !== crossing || debt.kind !== kind);
    if (kind !== 'major-fault') return;
    const known = this.of(crossing);
    if (++known.raises > known.faults.size + known.mayRepeat && !this.world.hasHadTwin(crossing))
      throw new Violation(
        'once',
        `${crossing} has had ${known.faults.size} stor fejl, and ${known.raises} alarms`,
      );
  }

  check(devices) {
    for (const debt of this.owed)
      if (devices.find(({ id }) => id === debt.crossing)?.isCut) debt.by += 1000;
    const overdue = this.owed.find(({ by }) => by < this.now);
    if (overdue) throw new Violation(overdue.promise, `${overdue.crossing} has no ${overdue.kind}`);
    for (const device of devices) this.checkCrossing(device);
  }

  private checkCrossing({ id, truth }) {
    const record = this.world.server.monitor.recordOf(id);
    const state = stateOf(record);
    this.seen[state === 'unknown' ? 'unknown' : 'known']++;
    if (state === 'unknown' || this.world.hasHadTwin(id, DOUBT_MS)) return;
    const { vouchedAt, wasTrueAt } = this.of(id);
    for (const [contact, signal] of Object.entries(SIGNALS)) {
      if (this.now - (vouchedAt[contact] ?? 0) > STATED_DELAY_MS)
        throw new Violation(
          'proof',
          `${id} shows ${state}, but nothing live has vouched for ${contact}`,
        );
      const shown = record.status.signals[signal];
      if (
        shown !== truth[contact] &&
        this.now - (wasTrueAt[`${contact} ${shown}`] ?? 0) > STATED_DELAY_MS
      )
        throw new Violation('truth', `${id} shows ${contact} ${shown}`);
    }
  }

  private owe(crossing, kind, promise, withinMs) {
    const alarm = this.world.server.monitor.recordOf(crossing ?? '').alarms[kind];
    if (kind === 'major-fault' || alarm?.clearedAt !== null)
      this.owed.push({ crossing, kind, promise, by: this.now + withinMs });
  }

  private get now() {
    return this.world.agenda.now();
  }

  private of(id) {
    if (!this.crossings.has(id)) {
      this.crossings.set(id, {
        truthWas: { S1: true, S2: true, S3: false },
        ...{
          wasTrueAt: {},
          vouchedAt: {},
          goodAt: [],
          delivered: new WeakSet(),
          newestAt: 0,
          faults: new Map(),
          raises: 0,
          mayRepeat: 0,
        },
      });
    }
    return this.crossings.get(id);
  }
}
