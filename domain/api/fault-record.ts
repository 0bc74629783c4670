import { z } from 'zod';
import { CALL_STATES, FAULT_KINDS, FAULT_STAGES } from '../events/faults';
import { alarmKind, decimal, each, flag, text, time, whole } from './fields';

const detail = text.nullable().describe('Null for all but the `maintenance` role.');

export const faultAnswer = z.object({
  id: text,
  crossing: text,
  stage: z.enum(FAULT_STAGES),
  kinds: z.enum(FAULT_KINDS).array().describe('The worst first.'),
  alarms: z.object({ id: text, kind: alarmKind }).array(),
  openedAt: time,
  since: time.describe(
    'When it was opened, last grew worse, or outlasted marked work. The three times count from it.',
  ),
  ...each(['acceptedAt', 'onSiteAt', 'repairedAt', 'provedAt', 'closedAt', 'eta'], time.nullable()),
  ...each(['openedBy', 'acceptedBy', 'onSiteBy', 'repairedBy', 'closedBy'], text.nullable()),
  phone: text.nullable().describe('Of the technician who has accepted.'),
  ...each(['toAnswerS', 'toArriveS', 'toRestoreS'], decimal.nullable()),
  planned: flag.describe('It began under marked work, and has not outlasted that.'),
  returns: whole.describe('How often the fault has come back.'),
  calls: z
    .object({ to: text, phone: text.nullable(), at: time, state: z.enum(CALL_STATES) })
    .array(),
  calling: flag.describe('A technician is still being sought.'),
  unanswered: flag.describe('All on the roster have been called in vain.'),
  overdue: flag.describe('The technician who accepted has not arrived in time.'),
  untoldTrains: z
    .object({
      run: text,
      train: text,
      dueAt: time,
      account: z.object({ by: text.nullable(), at: time, text }).nullable(),
    })
    .array(),
  ...each(['finding', 'causeCode', 'remedy'], detail),
});
export type FaultView = z.infer<typeof faultAnswer>;
