import type { LogEvent } from '../../events/events';
import { withNote } from './notes';
import type { Watch } from './watch';

/** The journal has them all. */
const MAX_TRAINS_SHOWN = 200;

export function foldLog(watch: Watch, event: LogEvent): Watch {
  const { at } = event;
  switch (event.action) {
    case 'note':
      return { ...watch, notes: withNote(watch, event) };
    case 'handover-signed':
      return { ...watch, lastHandover: { user: event.user, at, comment: event.comment } };
    case 'work-begun': {
      const { user, by, reason, until, planId, phone } = event;
      const work = { user, by, reason, since: watch.work?.since ?? at, until };
      return { ...watch, work: planId ? { ...work, planId, phone } : work };
    }
    case 'work-ended':
      return { ...watch, work: null, ...(event.user !== null && { workEndedAt: at }) };
    case 'permit-given': {
      const { permitId: id, user, scope, to, until } = event;
      return { ...watch, permits: [...watch.permits, { id, user, scope, to, since: at, until }] };
    }
    case 'permit-ended':
      return { ...watch, permits: watch.permits.filter(({ id }) => id !== event.permitId) };
    case 'out-of-order-reported': {
      const { since, told } = watch.outOfOrder ?? { since: at, told: [] };
      const { train, run, user } = event;
      const telling = { train, ...(run && { run }), user, at };
      return {
        ...watch,
        outOfOrder: { since, told: [...told, telling].slice(-MAX_TRAINS_SHOWN) },
      };
    }
    case 'out-of-order-lifted':
      return { ...watch, outOfOrder: null };
    case 'gate-begun': {
      const { passageId: id, crossesTrack1, user } = event;
      return {
        ...watch,
        gatePassages: [...watch.gatePassages, { id, crossesTrack1, user, since: at, done: [] }],
      };
    }
    case 'gate-checked': {
      const gatePassages = watch.gatePassages.map((passage) => {
        if (passage.id !== event.passageId) return passage;
        const others = passage.done.filter((check) => check !== event.check);
        return { ...passage, done: event.done ? [...others, event.check] : others };
      });
      return { ...watch, gatePassages };
    }
    case 'gate-ended': {
      const { passageId: id, user, outcome } = event;
      const stops = outcome === 'passage-stop' ? [{ id, user, since: at, isBlocked: false }] : [];
      return {
        ...watch,
        gatePassages: watch.gatePassages.filter((passage) => passage.id !== id),
        passageStops: [...watch.passageStops, ...stops],
      };
    }
    case 'gate-reported': {
      const passageStops = watch.passageStops.flatMap((stop) => {
        if (stop.id !== event.passageId) return stop;
        return event.passable ? [] : { ...stop, isBlocked: true };
      });
      return { ...watch, passageStops };
    }
  }
}
