import { z } from 'zod';
import { flag, pageOf, text, time, whole } from './fields';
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

const commissioning = z.object({
  protocol: z.enum(['native', 'contacts', 'sparkplug', 'modbus', 'iec104']),
  topics: text
    .array()
    .describe('Where the crossing is to publish, or what is read from its module.'),
  trouble: z.tuple([text, text]).readonly().nullable().describe('In Danish and in English.'),
  awaited: text.array().describe('The required signals that its gateway has yet to send.'),
  signals: z.object({ name: text, now: flag.nullable(), seenTrue: flag, seenFalse: flag }).array(),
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
};
