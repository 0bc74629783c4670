/** What the control room sets on a crossing, and its free notes. */
import type { CrossingView } from '@/domain/api/crossings';
import type { LOG_ROUTES } from '@/domain/api/log';
import { badInput } from '@/domain/basics/refusal';
import { may } from '@/domain/basics/roles';
import { needsAnswer } from '@/domain/events/faults';
import { trainNumbersAt } from '@/domain/rulebook/rule-set';
import { describeForms, isSameNumber, readTrainNumber } from '@/domain/rulebook/train-numbers';
import { accept } from '@/domain/supervision/rules/fault-steps';
import {
  endPermit,
  givePermit,
  liftOutOfOrder,
  record,
  reportOutOfOrder,
} from '@/domain/supervision/rules/log';
import { beginWork, endWork, unshelve } from '@/domain/supervision/rules/quiet';
import type { Rule } from '@/domain/supervision/rules/rule';
import { openFault } from '@/domain/supervision/state/fold-faults';
import { SYSTEM_KEY } from '@/domain/supervision/state/record';
import { crossingView } from '@/domain/views/live';
import type { Handlers, RequestContext } from '../route';
import type { Parts } from './parts';

export function logRoutes({
  monitor,
  trains,
  config,
}: Parts<'monitor' | 'trains' | 'config'>): Handlers<typeof LOG_ROUTES> {
  /** Each of these answers with the crossing as the action leaves it. */
  function onCrossing<Input>(ruleFor: (input: Input, user: string, id: string) => Rule) {
    return ({ user, id, input }: RequestContext<Input>): CrossingView => {
      const crossing = monitor.requireCrossing(id);
      const { record } = monitor.apply(crossing.id, [ruleFor(input, user.name, crossing.id)]);
      return crossingView(crossing, record, may(user, 'seeDetail'));
    };
  }

  function trainAt(id: string, typed: string | number): string {
    const numbers = trainNumbersAt(monitor.requireCrossing(id), config.contents.rules);
    const train = readTrainNumber(String(typed), numbers);
    if (train) return train;
    const [danish, english] = describeForms(numbers);
    throw badInput([`tognummer: skal være ${danish}`, `train: must be ${english}`]);
  }

  return {
    'POST /notes'({ user, input: { crossing, text } }) {
      const key = crossing ? monitor.requireCrossing(crossing).id : SYSTEM_KEY;
      monitor.applyWithoutRegister(key, [record({ action: 'note', user: user.name, text })]);
    },
    'POST /crossings/:id/on-my-way': onCrossing(({ text }, user) => (crossingRecord) => {
      const fault = openFault(crossingRecord);
      const note = record({ action: 'note', user, text });
      return fault && needsAnswer(fault)
        ? [note, accept(fault, { user, by: user }, monitor.duty)]
        : [note];
    }),
    'POST /crossings/:id/unshelve': onCrossing(({ kind }, user) => unshelve(kind, user)),
    'POST /crossings/:id/work': onCrossing((work, user) => beginWork({ ...work, user })),
    'POST /crossings/:id/work/end': onCrossing((_, user) => endWork(user)),
    'POST /crossings/:id/permits': onCrossing((permit, user) => givePermit({ ...permit, user })),
    'POST /crossings/:id/permits/end': onCrossing(({ permit }, user) => endPermit(permit, user)),
    'POST /crossings/:id/out-of-order': onCrossing((input, user, id) => {
      const train = trainAt(id, input.train);
      const run = trains
        .due(id)
        .items.find(({ trainNumber }) => isSameNumber(train, trainNumber))?.run;
      return reportOutOfOrder({ user, train, run });
    }),
    'POST /crossings/:id/out-of-order/lift': onCrossing(({ comment }, user) =>
      liftOutOfOrder(user, comment),
    ),
  };
}
