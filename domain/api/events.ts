import { z } from 'zod';
import { EVENT_TYPES, type JournalEvent } from '../events/events';
import { signalsAnswer } from './crossings';
import { each, text, time, whole } from './fields';

type ViewOf<Event> = Event extends JournalEvent
  ? { id: number } & {
      [Key in keyof Event as Exclude<Key, 'detail'>]: Key extends 'at' | 'receivedAt' | 'until'
        ? string
        : Key extends 'happenedAt'
          ? string | null
          : Event[Key];
    }
  : never;
export type EventView = ViewOf<JournalEvent>;

/** An event leaves as the journal holds it, so its type is the journal's and is not said again. */
export const eventAnswer = z
  .looseObject({
    id: whole,
    type: z.enum(EVENT_TYPES),
    crossing: text.nullable(),
    at: time,
    receivedAt: time,
    ...each(['action', 'commandId'], text.optional()),
    ...each(['user', 'boot', 'alarmId'], text.nullish()),
    seq: whole.nullish(),
    signals: signalsAnswer.optional(),
  })
  .describe('Each `type` and `action` has further fields of its own.') as z.ZodType<EventView>;
