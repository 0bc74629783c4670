import { z } from 'zod';
import { COMMAND_TYPES } from '../crossing/command-types';
import { COMMAND_STATES } from '../events/commands';
import { decimal, flag, text, time } from './fields';
import { crossingId, notAfter, requiredText } from './inputs';
import { route } from './route';

const type = z.enum(COMMAND_TYPES);
const state = z.enum(COMMAND_STATES);

export const commandAnswer = z.object({
  id: text,
  crossing: text,
  type,
  state,
  user: text,
  reason: text,
  commissioning: flag.optional().describe('True for the commissioning test of an order.'),
  cause: text.nullable().describe('Why it ended as it did, unless it completed.'),
  delayS: decimal.describe('How long the controller waits before it acts.'),
  requestedAt: time,
  confirmBy: time,
  dueAt: time.nullable(),
  steps: z.object({ state, at: time }).array(),
});
export type CommandView = z.infer<typeof commandAnswer>;

const answer = commandAnswer;

export const COMMAND_ROUTES = {
  'POST /commands': route(
    'operate',
    'Select a command: the first of its two steps. An operator may order only late activation',
    {
      input: z.object({
        crossing: crossingId,
        type,
        reason: requiredText,
        commissioning: flag
          .optional()
          .describe('Makes it the order’s commissioning test. Work must be marked.'),
        notAfter,
      }),
      answer,
      status: 201,
    },
  ),
  'POST /commands/:id/confirm': route(
    'operate',
    'Execute the command that you selected, by naming its crossing',
    { input: z.object({ crossing: crossingId, notAfter }), answer },
  ),
  'POST /commands/:id/cancel': route('operate', 'Cancel a selected command', { answer }),
  'GET /commands/:id': route('watch', 'Read a command', { answer }),
};
