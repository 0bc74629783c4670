import type { FaultView } from '@/domain/api/fault-record';
import type { FAULT_ROUTES } from '@/domain/api/faults';
import { badInput } from '@/domain/basics/refusal';
import { may, type User } from '@/domain/basics/roles';
import type { FaultRecord } from '@/domain/events/faults';
import { causeName, OTHER_CAUSE } from '@/domain/rulebook/fault-causes';
import { callAgain } from '@/domain/supervision/rules/call-out';
import {
  accept,
  accountFor,
  type Answer,
  arrive,
  close,
  decline,
  repair,
  reportFinding,
} from '@/domain/supervision/rules/fault-steps';
import type { Rule } from '@/domain/supervision/rules/rule';
import type { RuleContext } from '@/domain/supervision/state/context';
import { openFault } from '@/domain/supervision/state/fold-faults';
import { faultView } from '@/domain/views/faults';
import { stepTogether } from '../../notifications/call-out';
import { type Handlers, type RequestContext, wholeList } from '../route';
import { notFound } from './administration';
import type { Parts } from './parts';

/** A technician answers for themselves. Anyone else must say for whom. */
function answerOf(user: User, by: string | undefined): Answer {
  if (by === undefined && !user.roles.includes('maintenance'))
    throw badInput(['hvem: skal angives', 'by: is required']);
  return { user: user.name, by: by ?? user.name };
}

export function faultRoutes(
  parts: Parts<'monitor' | 'history' | 'config' | 'clock'>,
): Handlers<typeof FAULT_ROUTES> {
  const { monitor, history, config, clock } = parts;
  const siteLanguage = (): 'da' | 'en' => config.contents.locale?.language ?? 'da';

  async function requireFault(id: string): Promise<FaultRecord> {
    const fault = monitor.fault(id) ?? (await history.findFault(id));
    if (!fault) throw notFound('fault');
    return fault;
  }

  /** Each of these answers with the record as the step leaves it. A shared step holds for all of one cause. */
  function onFault<Input>(
    ruleFor: (fault: FaultRecord, input: Input, user: User) => Rule<RuleContext>,
    { isShared = true } = {},
  ) {
    return async ({ user, id, input }: RequestContext<Input>): Promise<FaultView> => {
      const fault = await requireFault(id);
      const step = (each: FaultRecord): Rule<RuleContext> => ruleFor(each, input, user);
      const after = isShared
        ? stepTogether(fault, step, monitor)
        : monitor.applyToFault(fault, step);
      return faultView(after, may(user, 'seeDetail'));
    };
  }

  return {
    'GET /faults': ({ user, input }) => history.listFaults(input, may(user, 'seeDetail')),
    'GET /faults/:id': async ({ user, id }) =>
      faultView(await requireFault(id), may(user, 'seeDetail')),
    'POST /faults'({ user, input }) {
      const { id } = monitor.requireCrossing(input.crossing);
      const { record } = monitor.apply(id, [reportFinding(input.finding, user.name)]);
      return faultView(openFault(record) as FaultRecord, true);
    },
    'POST /faults/:id/accept': onFault((fault, { by, eta }, user) =>
      accept(fault, { ...answerOf(user, by), eta }, monitor.duty),
    ),
    'POST /faults/:id/decline': onFault((fault, { by }, user) =>
      decline(fault, answerOf(user, by), monitor.duty),
    ),
    'POST /faults/:id/call': onFault(
      (fault, _, user) =>
        callAgain(fault, user.name, monitor.crossing(fault.crossing)?.line ?? null, monitor.duty),
      { isShared: false },
    ),
    'POST /faults/:id/on-site': onFault((fault, _, user) => arrive(fault, user.name)),
    'POST /faults/:id/repair': onFault((fault, { causeCode, remedy, correction }, user) => {
      const { faultCauses } = config.rules;
      const codes = new Set([...faultCauses, OTHER_CAUSE].map(({ code }) => code));
      const listed = [...codes].join(', ');
      if (!codes.has(causeCode))
        throw badInput([`årsag: skal være en af ${listed}`, `causeCode: must be one of ${listed}`]);
      const cause = causeName(causeCode, faultCauses, siteLanguage());
      return repair(fault, { user: user.name, causeCode, cause, remedy }, correction);
    }),
    'POST /faults/:id/trains': onFault(
      (fault, { runs, text }, user) => accountFor(fault, runs, text, user.name),
      { isShared: false },
    ),
    'POST /faults/:id/close': onFault((fault, { lift }, user) => close(fault, user.name, lift), {
      isShared: false,
    }),
    'GET /fault-causes': ({ input: { language = siteLanguage() } }) =>
      wholeList(
        config.rules.faultCauses.map((cause) => ({ code: cause.code, name: cause[language] })),
      ),
    'GET /reports/faults': ({ user, input }) =>
      history.reportFaults(input, clock.now(), may(user, 'seeDetail')),
  };
}
