import { randomUUID } from 'node:crypto';
import type { INSPECTION_ROUTES } from '@/domain/api/inspections';
import { badInput } from '@/domain/basics/refusal';
import { appliesTo } from '@/domain/planning/inspections';
import { recordVisit } from '@/domain/supervision/rules/visits';
import { openFault } from '@/domain/supervision/state/fold-faults';
import { visitView } from '@/domain/views/planning';
import { failedItems } from '@/domain/words/planning';
import { type Handlers, wholeList } from '../route';
import { notFound, refuseIfChanged, requireLines } from './administration';
import type { Parts } from './parts';

export function inspectionRoutes(
  parts: Parts<'store' | 'history' | 'config' | 'monitor' | 'change' | 'clock' | 'timeZone'>,
): Handlers<typeof INSPECTION_ROUTES> {
  const { store, history, config, monitor, change, clock, timeZone } = parts;
  return {
    'GET /inspection-kinds': () => wholeList([...config.contents.inspections.values()]),
    async 'POST /inspection-kinds'({ user, input: { expected, ...kind } }) {
      await change(user, (author) => {
        refuseIfChanged(expected, config.contents.inspections.get(kind.name));
        requireLines(kind.lines, config);
        return store.saveSettings('inspection', { [kind.name]: kind }, author);
      });
      return kind;
    },
    async 'DELETE /inspection-kinds/:id'({ user, id }) {
      if (!(await change(user, (author) => store.removeSetting('inspection', id, author))))
        throw notFound('kind of inspection');
    },
    'GET /inspections': ({ input }) => history.dueInspections(input, clock.now(), timeZone()),
    'GET /visits': ({ input }) => history.listVisits(input),
    'POST /crossings/:id/visits'({ user, id, input: { kind: name, ...given } }) {
      const crossing = monitor.requireCrossing(id);
      const kind = config.contents.inspections.get(name);
      if (!kind || !appliesTo(kind, crossing))
        throw notFound('kind of inspection at that crossing');
      // Also when the admin has changed the checklist while the form stood open.
      const missing = kind.checklist.find(
        (item) => !given.results.some((each) => each.item === item),
      );
      if (missing !== undefined)
        throw badInput([
          `der mangler svar på: ${missing}`,
          `results: none is given for: ${missing}`,
        ]);
      if (given.results.length > kind.checklist.length)
        throw badInput([
          'der er flere svar end punkter på tjeklisten',
          'results: there are more than the checklist has items',
        ]);
      const visit = { ...given, visitId: randomUUID(), inspection: name };
      const failed = failedItems(visit);
      const finding = failed ? `${name}: ${failed}` : null;
      const { events, record } = monitor.apply(crossing.id, [
        recordVisit(visit, finding, user.name),
      ]);
      const at = events.at(-1)?.at ?? clock.now();
      const faultId = finding && (openFault(record)?.id ?? null);
      return visitView({ ...visit, crossing: crossing.id, at, user: user.name, faultId });
    },
  };
}
