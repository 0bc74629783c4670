/** The fields that a column can be read as, and the edits of a mapping. */
import type { Phrase } from '@/components/ui/language';
import type { Remark } from '@/domain/basics/remark';
import { columnOf, type Mapping, sidesOf } from '@/domain/crossing/register';
import { FORM_FIELDS } from '../crossing-fields';

export const FIELD_NAMES: Record<string, Phrase> = {
  metres: ['Meter', 'Metres'],
  miles: ['Miles', 'Miles'],
  chains: ['Chains', 'Chains'],
  yards: ['Yards', 'Yards'],
  ...Object.fromEntries(
    Object.entries(FORM_FIELDS).map(([field, [, name]]) => [columnOf(field), name]),
  ),
  commands: ['Ordrer', 'Commands'],
  notes: ['Lokale forhold', 'Local instructions'],
  utm_x: ['Øst (x)', 'Easting (x)'],
  utm_y: ['Nord (y)', 'Northing (y)'],
  position: ['Kolonne', 'Column'],
};

export const FIELD_CHOICES = new Map(
  Object.entries(FORM_FIELDS).map(([field, [, , choices]]) => [columnOf(field), choices]),
);

/** The API names a field by its column, and the screen by its label. */
export function labelled(remark: Remark): Remark {
  const label = Object.hasOwn(FIELD_NAMES, remark.column ?? '') && FIELD_NAMES[remark.column ?? ''];
  if (!label || remark.row) return remark;
  return {
    ...remark,
    column: null,
    danish: `${label[0]}: ${remark.danish}`,
    message: `${label[1]}: ${remark.message}`,
  };
}

export const POSITION_FORMS = {
  degrees: { name: ['Bredde og længde', 'Latitude and longitude'], fields: ['lat', 'lon'] },
  grid: { name: ['Øst og nord', 'Easting and northing'], fields: ['utm_x', 'utm_y'] },
  together: { name: ['Begge i én kolonne', 'Both in one column'], fields: ['position'] },
} satisfies Record<string, { name: Phrase; fields: string[] }>;
export type PositionForm = keyof typeof POSITION_FORMS;

export const POSITION_FIELDS = Object.values(POSITION_FORMS).flatMap(({ fields }) => fields);

/** What the pairs give a field. */
export function givenTo(field: string, pairs: string[]): string[] {
  return pairs.map(sidesOf).flatMap(([name, value]) => (name === field && value ? value : []));
}

const without = (field: string, pairs: string[]): string[] =>
  pairs.filter((pair) => sidesOf(pair)[0] !== field);

/** With no header, it says so, or the field would be read from a column that has its name. */
export function withColumns(mapping: Mapping, field: string, headers: string[]): Mapping {
  const named = headers.filter(Boolean);
  const pairs = (named.length > 0 ? named : ['']).map((header) => `${field}=${header}`);
  return {
    ...mapping,
    column: [...without(field, mapping.column), ...pairs],
    set: without(field, mapping.set),
    value: mapping.value?.filter((meaning) => !meaning.startsWith(`${field}:`)),
  };
}

export function withValue(mapping: Mapping, field: string, value: string): Mapping {
  const unread = withColumns(mapping, field, []);
  return { ...unread, set: [...unread.set, `${field}=${value}`] };
}
