import { randomUUID } from 'node:crypto';
import type { Page } from '@/domain/api/fields';
import type { GATE_ROUTES, GatePassageView, PassageStopView } from '@/domain/api/gate';
import { Refusal } from '@/domain/basics/refusal';
import { hasPart } from '@/domain/rulebook/rule-set';
import {
  beginGatePassage,
  checkGatePassage,
  endGatePassage,
  noteDriversReport,
} from '@/domain/supervision/rules/log';
import type { Rule } from '@/domain/supervision/rules/rule';
import type { RuleContext } from '@/domain/supervision/state/context';
import { SYSTEM_KEY } from '@/domain/supervision/state/record';
import { gatePassageView, passageStopView } from '@/domain/views/live';
import { type Handlers, wholeList } from '../route';
import type { Parts } from './parts';

export function gateRoutes(
  parts: Parts<'monitor' | 'journal' | 'store' | 'clock'>,
): Handlers<typeof GATE_ROUTES> {
  const { monitor, journal, store, clock } = parts;
  function underWayAfter(...rules: Rule<RuleContext>[]): Page<GatePassageView> {
    return wholeList(
      monitor.applyWithoutRegister(SYSTEM_KEY, rules).record.gatePassages.map(gatePassageView),
    );
  }

  function stopsAfter(...rules: Rule<RuleContext>[]): Page<PassageStopView> {
    return wholeList(
      monitor.applyWithoutRegister(SYSTEM_KEY, rules).record.passageStops.map(passageStopView),
    );
  }

  return {
    'GET /gate-passages': () => underWayAfter(),
    async 'POST /gate-passages'({ user, input: { crossesTrack1, ...visitor } }) {
      // One that is under way can still be ended.
      if (!hasPart(monitor.rules, 'gate-a'))
        throw new Refusal('conflict', 'not-in-rules', 'The rule set does not have this part.');
      // The details never enter the journal, so they cannot wait in its buffer.
      if (journal.failing)
        throw new Refusal('conflict', 'journal-failing', 'The details cannot be stored just now.');
      const passageId = randomUUID();
      await store.noteVisitor(passageId, visitor, clock.now());
      const { items } = underWayAfter(beginGatePassage(passageId, user.name, crossesTrack1));
      return items.at(-1)!;
    },
    'POST /gate-passages/:id/check': ({ user, id, input }) =>
      underWayAfter(checkGatePassage(id, user.name, input.check, input.done)),
    'POST /gate-passages/:id/end': ({ user, id, input }) =>
      underWayAfter(endGatePassage(id, user.name, input.outcome)),
    async 'GET /gate-passages/:id/visitor'({ id }) {
      const visitor = await store.findVisitor(id);
      if (visitor) return visitor;
      throw new Refusal('not-found', 'erased', 'The personal details have been erased.');
    },
    'GET /passage-stops': () => stopsAfter(),
    'POST /passage-stops/:id/report': ({ user, id, input }) =>
      stopsAfter(noteDriversReport(id, user.name, input.passable)),
  };
}
