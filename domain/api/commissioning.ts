import { z } from 'zod';
import { COMMAND_TYPES } from '../crossing/command-types';
import { type Acceptance, FIELD_TESTS } from '../events/commissioning';
import { flag, pageOf, text, time, whole } from './fields';
import { optionalText } from './inputs';
import { route } from './route';

const rejection = z.object({
  topic: text,
  crossing: text.nullable().describe('Null if it is from no known crossing.'),
  cause: z.enum([
    'malformed',
    'too-large',
    'unknown-crossing',
    'not-authorised',
    'not-mapped',
    'too-fast',
    'outdated',
    'no-answer',
    'exception',
  ]),
  problem: text.describe('What was wrong with the latest one.'),
  danish: text,
  count: whole,
  lastAt: time,
});
export type RejectionView = z.infer<typeof rejection>;
export type RejectionCause = RejectionView['cause'];

const message = z.object({
  number: whole,
  at: time,
  topic: text,
  bytes: whole,
  retained: flag,
  payload: text.nullable().describe('It may hold detail, so only maintenance gets it.'),
  problem: text.nullable(),
  danish: text.nullable(),
});
export type MessageView = z.infer<typeof message>;

const signature = z.object({ user: text, at: time });

const checklist = z.object({
  signals: z.object({ name: text, proved: flag }).array(),
  fieldTests: z.object({ test: z.enum(FIELD_TESTS), passed: signature.nullable() }).array(),
  orders: z
    .object({
      type: z.enum(COMMAND_TYPES),
      passed: signature.extend({ commandId: text }).nullable(),
    })
    .array()
    .describe('Those that both the profile and the register have.'),
});

const acceptance = z.object({
  ...checklist.shape,
  ...signature.shape,
  title: text,
  gateway: text.nullable(),
  gatewayId: text.nullable(),
  sources: text.array(),
  remark: text,
}) satisfies z.ZodType<Acceptance>;

const commissioning = z.object({
  protocol: z.enum(['native', 'contacts', 'sparkplug', 'modbus', 'iec104']),
  topics: text
    .array()
    .describe('Where the crossing is to publish, or what is read from its module.'),
  trouble: z.tuple([text, text]).readonly().nullable().describe('In Danish and in English.'),
  awaited: text.array().describe('The required signals that its gateway has yet to send.'),
  signals: z
    .object({
      name: text,
      now: flag.nullable(),
      seenTrue: flag,
      seenFalse: flag,
      disagrees: flag.describe('Its sources differ, so nothing counts as seen.'),
    })
    .array(),
  checklist,
  acceptance: acceptance.nullable().describe('The latest that was signed.'),
  isAccepted: flag.describe('The acceptance holds for the wiring and the orders as they are.'),
  messages: message.array().describe('Newest first.'),
  rejections: rejection.array(),
});
export type CommissioningView = z.infer<typeof commissioning>;

export const COMMISSIONING_ROUTES = {
  'GET /rejections': route(
    'commission',
    'List what could not be taken in since the server started',
    { answer: pageOf(rejection) },
  ),
  'GET /crossings/:id/commissioning': route(
    'commission',
    'Listen to what arrives from a crossing, and see which signals have been proved',
    { answer: commissioning },
  ),
  'POST /crossings/:id/field-tests': route(
    'commission',
    "Say that S1's wire, or the gateway's plug, is out just now. The test passes if that shows",
    { input: z.object({ test: z.enum(FIELD_TESTS) }) },
  ),
  'POST /crossings/:id/acceptance': route('commission', "Sign a crossing's acceptance record", {
    input: z.object({ remark: optionalText.describe('Required if a signal is not proved.') }),
    answer: acceptance,
  }),
};
