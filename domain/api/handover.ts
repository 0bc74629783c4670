import { z } from 'zod';
import { OPEN_ITEM_SORTS } from '../events/log';
import { alarmAnswer } from './alarms';
import { commandAnswer } from './commands';
import { crossingAnswer } from './crossings';
import { alarmKind, noteAnswer, text, time } from './fields';
import { gatePassageAnswer, passageStopAnswer } from './gate';
import { optionalText } from './inputs';
import { planAnswer } from './planned-work';
import { route } from './route';
import { credentials } from './session';

const handover = z.object({
  now: time,
  digest: text.describe('Names this very list, so that a signature covers nothing unseen.'),
  crossings: crossingAnswer.array().describe('Those on which something stands.'),
  alarms: alarmAnswer.array(),
  commands: commandAnswer.array(),
  plannedWork: planAnswer.array().describe('The approved work that begins within 24 hours.'),
  gatePassages: gatePassageAnswer.array(),
  passageStops: passageStopAnswer.array(),
  notes: noteAnswer
    .extend({ crossing: text.nullable() })
    .array()
    .describe('Oldest first: those of the shift, and all on an alarm that is still open.'),
  outsideSuccessor: text
    .nullable()
    .describe('Who has just signed on in this browser, to take over.'),
  lastSigned: z.object({ user: text, at: time, comment: text.nullable() }).nullable(),
});
export type HandoverView = z.infer<typeof handover>;

const openItem = z.object({
  what: z.enum(OPEN_ITEM_SORTS),
  crossing: text.nullable(),
  ref: text,
  kind: alarmKind.optional(),
});

const successor = credentials.optional();
const outsideSuccessor = text.max(100).optional().describe('In place of `successor`.');

export const HANDOVER_ROUTES = {
  'GET /handover': route('watch', 'Read all that is open, with its digest', { answer: handover }),
  'POST /handover': route('operate', 'Sign for what is open', {
    input: z.object({ digest: text.max(64), comment: optionalText, successor, outsideSuccessor }),
    answer: z.object({ items: openItem.array() }),
    status: 201,
  }),
};
