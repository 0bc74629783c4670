/** What the control room sets on a crossing, and its free notes. */
import { z } from 'zod';
import { ALARM_KINDS } from '@/domain/alarms';
import { MAX_PERMIT_S, MAX_WORK_S, PERMIT_SCOPES, readTrainNumber } from '@/domain/log';
import { may, type Permission } from '@/domain/roles';
import { NOT_EMPTY, saying } from '@/domain/validation';
import { crossingView } from '@/domain/views';
import { endPermit, givePermit, liftOutOfOrder, record } from '@/domain/watch/log-rules';
import { beginWork, endWork, unshelve } from '@/domain/watch/quiet-rules';
import type { Rule } from '@/domain/watch/rule';
import { OWN } from '@/domain/watch/watch';
import type { Monitor } from '../../monitor/monitor';
import { crossingAnswer } from '../answers';
import { crossingId, optionalText, requiredText, type Route, route, secondsUpTo } from '../route';

const MAX_NOTE_LENGTH = 2000;

const SUMMARIES = {
  unshelve: 'Take an alarm off the shelf',
  work: 'Mark work on a crossing (§8.2)',
  'work/end': 'End the work',
  permits: 'Permit a release from the B1 box, or the turning of its switches',
  'permits/end': 'End a permission',
  'out-of-order': 'Note that a train has been told that the crossing is out of order',
  'out-of-order/lift': 'Lift the out-of-order report',
};

const trainNumber = z
  .union([z.string().max(20), z.int()])
  .transform((typed) => readTrainNumber(String(typed)))
  .pipe(
    z.string(
      saying(
        'skal være 11001–13999, med eller uden 4-tallet fra GSM-R foran',
        'must be 11001–13999, with or without the leading 4 of GSM-R',
      ),
    ),
  );

export function logRoutes(monitor: Monitor): Route[] {
  /** Each of these answers with the crossing as the action leaves it. */
  function onCrossing<Input>(
    action: keyof typeof SUMMARIES,
    needs: Permission,
    input: z.ZodType<Input>,
    ruleFor: (input: Input, user: string) => Rule,
  ): Route {
    return route({
      method: 'POST',
      path: `/crossings/:id/${action}`,
      summary: SUMMARIES[action],
      output: crossingAnswer,
      needs,
      input,
      handle({ user, id, input }) {
        const crossing = monitor.requireCrossing(id);
        const { watch } = monitor.apply(crossing.id, [ruleFor(input, user.name)]);
        return crossingView(crossing, watch, may(user, 'seeDetail'));
      },
    });
  }

  return [
    route({
      method: 'POST',
      path: '/notes',
      summary: 'Write a note in the log',
      needs: 'operate',
      status: 201,
      input: z.object({
        crossing: crossingId.nullish(),
        text: z.string().trim().min(1, NOT_EMPTY).max(MAX_NOTE_LENGTH),
      }),
      handle({ user, input: { crossing, text } }) {
        const key = crossing ? monitor.requireCrossing(crossing).id : OWN;
        monitor.applyPlainly(key, [record({ action: 'note', user: user.name, text })]);
        return {};
      },
    }),
    onCrossing('unshelve', 'supervise', z.object({ kind: z.enum(ALARM_KINDS) }), ({ kind }, user) =>
      unshelve(kind, user),
    ),
    onCrossing(
      'work',
      'supervise',
      z.object({ by: requiredText, reason: requiredText, seconds: secondsUpTo(MAX_WORK_S) }),
      (work, user) => beginWork({ ...work, user }),
    ),
    onCrossing('work/end', 'supervise', z.object({}), (_, user) => endWork(user)),
    onCrossing(
      'permits',
      'operate',
      z.object({
        scope: z.enum(PERMIT_SCOPES),
        to: requiredText,
        seconds: secondsUpTo(MAX_PERMIT_S),
      }),
      (permit, user) => givePermit({ ...permit, user }),
    ),
    onCrossing(
      'permits/end',
      'operate',
      z.object({ permit: z.string().max(64) }),
      ({ permit }, user) => endPermit(permit, user),
    ),
    onCrossing('out-of-order', 'operate', z.object({ train: trainNumber }), ({ train }, user) =>
      record({ action: 'out-of-order-reported', user, train }),
    ),
    onCrossing(
      'out-of-order/lift',
      'operate',
      z.object({ comment: optionalText }),
      ({ comment }, user) => liftOutOfOrder(user, comment),
    ),
  ];
}
