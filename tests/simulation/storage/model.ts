import { Violation } from '../violation';

/** What Ledvogter has confirmed, and so must still hold whatever has happened since. */
export class Model {
  private readonly statuses = new Set();
  private readonly comments = new Set();
  /** The faults that nobody can have acknowledged, and whether each is confirmed. */
  private readonly unseenFaults = new Map();
  private readonly delivered = new Set();
  private ticksWithUnusedReserve = 0;

  onDelivered(message) {
    if (message.isFault && !this.delivered.has(message)) this.unseenFaults.set(message, false);
    this.delivered.add(message);
  }

  onConfirmed(message) {
    this.statuses.add(`${message.crossing}:${message.seq}`);
    if (this.unseenFaults.has(message)) this.unseenFaults.set(message, true);
  }

  onAcknowledged(crossing) {
    for (const fault of this.unseenFaults.keys())
      if (fault.crossing === crossing) this.unseenFaults.delete(fault);
  }

  onConfirmedAction(comment) {
    this.comments.add(comment);
  }

  /** At any moment: a confirmed stor fejl stands, or the desk is told that events may be missing. */
  checkDesk({ running: { monitor } }, isAllHandedOver = false) {
    const isWarned = monitor.openAlarms().some(({ kind }) => kind === 'events-missing');
    for (const [{ crossing, seq }, isConfirmed] of this.unseenFaults) {
      const alarm = monitor.recordOf(crossing).alarms['major-fault'];
      const stands = alarm && alarm.acknowledgement === null;
      if (isConfirmed && !stands && (isAllHandedOver || !isWarned))
        throw new Violation('alarm-stands', `the stor fejl of status ${crossing}:${seq} is gone`);
    }
  }

  /** A full disk stops nothing while there is room in reserve. A write is tried again within 1 s. */
  checkReserve({ running: { journal }, disk }) {
    const isUnused =
      journal.isDiskFailing && disk.hasReserve && !disk.isBroken && !disk.failsToSync;
    this.ticksWithUnusedReserve = isUnused ? this.ticksWithUnusedReserve + 1 : 0;
    if (this.ticksWithUnusedReserve > 4)
      throw new Violation('reserve-used', 'nothing is written, though the reserve has room');
  }

  checkCaughtUp(active, unconfirmed) {
    const { journal } = active?.running ?? {};
    if (!journal || journal.failing || journal.backlogSize > 0 || unconfirmed.length > 0)
      throw new Violation('catches-up', 'the faults have ended, but the journal is held up');
    this.checkDesk(active, true);
  }

  async checkJournal(database) {
    const events = database.query('SELECT "type", "crossing", "data" FROM "Event"');
    const journalled = events
      .filter(({ type }) => type === 'status')
      .map(({ crossing, data }) => `${crossing}:${JSON.parse(data).seq}`);
    const lost = [
      ...[...this.statuses].filter((key) => !journalled.includes(key)),
      ...[...this.comments].filter(
        (text) => !events.some(({ data }) => data.includes(`"${text}"`)),
      ),
    ];
    if (lost.length > 0) throw new Violation('nothing-lost', `${lost.join(', ')} is missing`);
    const twice = journalled.filter((key, index) => journalled.indexOf(key) !== index);
    if (twice.length > 0) throw new Violation('nothing-twice', `${twice.join(', ')} is repeated`);
    const { fault } = await database.store.verifyJournal();
    if (fault) throw new Violation('chain', fault);
  }
}
