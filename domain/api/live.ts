import { z } from 'zod';
import { alarmAnswer } from './alarms';
import { commandAnswer } from './commands';
import { crossingAnswer, crossingNewsAnswer } from './crossings';
import { text, time, whole } from './fields';

const update = z.object({
  now: time.describe('The server’s time, by which the pages count.'),
  crossings: crossingNewsAnswer.array(),
  alarms: alarmAnswer.array(),
  commands: commandAnswer.array().describe('Under way, or in an update just ended.'),
  flood: whole.nullable().describe('New alarms in the last ten minutes, while that is a flood.'),
  desks: whole.describe('How many operators’ sessions have a screen connected.'),
});

/** What the socket sends. A `snapshot` holds everything, and an `update` what changed. */
export const LIVE_EVENTS = {
  snapshot: update.extend({
    crossings: crossingAnswer.array(),
    run: text.describe('Changes at a restart or a takeover. For `Idempotency-Run`.'),
  }),
  update,
};

type Name = keyof typeof LIVE_EVENTS;
export type LiveView<Event extends Name = 'update'> = z.infer<(typeof LIVE_EVENTS)[Event]>;
export type LiveEvents = { [Event in Name]: (view: LiveView<Event>) => void };
