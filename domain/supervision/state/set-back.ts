import type { Instant } from '../../basics/time';
import type { Term } from '../../events/log';
import type { CrossingRecord } from './record';
import { mapTimers } from './timers';

/** When our clock is set back, moves every running timer back with it, so that none fires late. */
export function setBack(record: CrossingRecord, byMs: number): CrossingRecord {
  const earlier = (at: Instant | null): Instant | null => (at === null ? null : at - byMs);
  const shortened = <Kind extends Term>(term: Kind): Kind => ({
    ...term,
    until: term.until - byMs,
  });
  const { status, closure, command, shelves, work, permits } = record;
  return {
    ...record,
    lastHeardAt: earlier(record.lastHeardAt),
    contradictorySince: earlier(record.contradictorySince),
    lasting: mapTimers(record.lasting, (start) => ({ ...start, since: start.since - byMs })),
    vacatedAt: earlier(record.vacatedAt),
    status: status && { ...status, changedAt: status.changedAt - byMs },
    closure: closure && { ...closure, since: closure.since - byMs },
    command: command && {
      ...command,
      requestedAt: command.requestedAt - byMs,
      steps: command.steps.map((step) => ({ ...step, at: step.at - byMs })),
    },
    shelves: Object.fromEntries(
      Object.entries(shelves).map(([kind, shelf]) => [kind, shortened(shelf)]),
    ),
    work: work && shortened(work),
    permits: permits.map(shortened),
  };
}
