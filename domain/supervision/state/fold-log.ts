import type { LogEvent } from '../../events/events';
import { withNote } from './notes';
import type { CrossingRecord } from './record';

/** The journal has them all. */
const MAX_TRAINS_SHOWN = 200;

export function foldLog(record: CrossingRecord, event: LogEvent): CrossingRecord {
  const { at } = event;
  switch (event.action) {
    case 'note':
      return { ...record, notes: withNote(record, event) };
    case 'handover-signed':
      return { ...record, lastHandover: { user: event.user, at, comment: event.comment } };
    case 'work-begun': {
      const { user, by, reason, until, planId, phone } = event;
      const work = { user, by, reason, since: record.work?.since ?? at, until };
      return { ...record, work: planId ? { ...work, planId, phone } : work };
    }
    case 'work-ended':
      return { ...record, work: null, ...(event.user !== null && { workEndedAt: at }) };
    case 'permit-given': {
      const { permitId: id, user, scope, to, until } = event;
      return { ...record, permits: [...record.permits, { id, user, scope, to, since: at, until }] };
    }
    case 'permit-ended':
      return { ...record, permits: record.permits.filter(({ id }) => id !== event.permitId) };
    case 'out-of-order-reported': {
      const { since, told } = record.outOfOrder ?? { since: at, told: [] };
      const { train, run, user } = event;
      const telling = { train, ...(run && { run }), user, at };
      return {
        ...record,
        outOfOrder: { since, told: [...told, telling].slice(-MAX_TRAINS_SHOWN) },
      };
    }
    case 'out-of-order-lifted':
      return { ...record, outOfOrder: null };
    case 'gate-begun': {
      const { passageId: id, crossesTrack1, user } = event;
      return {
        ...record,
        gatePassages: [...record.gatePassages, { id, crossesTrack1, user, since: at, done: [] }],
      };
    }
    case 'gate-checked': {
      const gatePassages = record.gatePassages.map((passage) => {
        if (passage.id !== event.passageId) return passage;
        const others = passage.done.filter((check) => check !== event.check);
        return { ...passage, done: event.done ? [...others, event.check] : others };
      });
      return { ...record, gatePassages };
    }
    case 'gate-ended': {
      const { passageId: id, user, outcome } = event;
      const stops = outcome === 'passage-stop' ? [{ id, user, since: at, isBlocked: false }] : [];
      return {
        ...record,
        gatePassages: record.gatePassages.filter((passage) => passage.id !== id),
        passageStops: [...record.passageStops, ...stops],
      };
    }
    case 'gate-reported': {
      const passageStops = record.passageStops.flatMap((stop) => {
        if (stop.id !== event.passageId) return stop;
        return event.passable ? [] : { ...stop, isBlocked: true };
      });
      return { ...record, passageStops };
    }
  }
}
