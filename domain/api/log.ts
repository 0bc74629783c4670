/** What the control room sets on a crossing, and its free notes. */
import { z } from 'zod';
import { MAX_PERMIT_S, MAX_WORK_S, PERMIT_SCOPES } from '../events/log';
import { MAX_NUMBER_LENGTH } from '../rulebook/train-numbers';
import { crossingAnswer as answer } from './crossings';
import { alarmKind } from './fields';
import { crossingId, optionalText, requiredText, secondsUpTo, textUpTo } from './inputs';
import { route } from './route';

const MAX_NOTE_LENGTH = 2000;

const trainNumber = z
  .union([z.string().max(MAX_NUMBER_LENGTH), z.int()])
  .describe('In one of the forms of the rule set.');

const scope = z.enum(PERMIT_SCOPES);

export const LOG_ROUTES = {
  'POST /notes': route('operate', 'Write a note in the log', {
    input: z.object({ crossing: crossingId.nullish(), text: textUpTo(MAX_NOTE_LENGTH) }),
    status: 201,
  }),
  'POST /crossings/:id/on-my-way': route('seeDetail', 'Write a technician’s note to the desk', {
    input: z.object({ text: requiredText }),
    answer,
  }),
  'POST /crossings/:id/unshelve': route('supervise', 'Take an alarm off the shelf', {
    input: z.object({ kind: alarmKind }),
    answer,
  }),
  'POST /crossings/:id/work': route('supervise', 'Mark work on a crossing', {
    input: z.object({ by: requiredText, reason: requiredText, seconds: secondsUpTo(MAX_WORK_S) }),
    answer,
  }),
  'POST /crossings/:id/work/end': route('supervise', 'End the work', {
    input: z.looseObject({}),
    answer,
  }),
  'POST /crossings/:id/permits': route(
    'operate',
    'Permit a release from the local box (B1), or the turning of its switches',
    { input: z.object({ scope, to: requiredText, seconds: secondsUpTo(MAX_PERMIT_S) }), answer },
  ),
  'POST /crossings/:id/permits/end': route('operate', 'End a permission', {
    input: z.object({ permit: z.string().max(64) }),
    answer,
  }),
  'POST /crossings/:id/out-of-order': route(
    'operate',
    'Note that a train has been told that the crossing is out of order',
    { input: z.object({ train: trainNumber }), answer },
  ),
  'POST /crossings/:id/out-of-order/lift': route('operate', 'Withdraw the out-of-order report', {
    input: z.object({ comment: optionalText }),
    answer,
  }),
};
