/** What answers are made of. They are typed and described by these, and never parsed. */
import { z } from 'zod';
import { ALARM_KINDS } from '../events/alarms';

export const text = z.string();
export const flag = z.boolean();
export const whole = z.int();
export const decimal = z.number();
export const time = z.iso.datetime();
export const alarmKind = z.enum(ALARM_KINDS);

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

export function pageOf<Item>(item: z.ZodType<Item>): z.ZodType<Page<Item>> {
  const next = text.nullable().describe('The `cursor` of the next page.');
  return z.object({ items: item.array(), next });
}

/** The same field under each of the names. */
export function each<const Name extends string, Field>(
  names: readonly Name[],
  field: Field,
): Record<Name, Field> {
  return Object.fromEntries(names.map((name) => [name, field])) as Record<Name, Field>;
}

export const noteAnswer = z.object({ user: text, at: time, text });
export type NoteView = z.infer<typeof noteAnswer>;

export const remarkAnswer = z.object({
  row: whole.nullable(),
  column: text.nullable(),
  message: text,
  danish: text,
});

export const errorAnswer = z.object({
  error: z.object({ code: text, message: text, problems: remarkAnswer.array().optional() }),
});
export type ErrorView = z.infer<typeof errorAnswer>;
