/** Turns a value that the user clicks in a message into a topic and a path for a profile. */
import { contentOf } from './contact-message';
import { followInput, followRequests, inputsOf } from './inputs';
import type { ContactSource, ContactsProfile, MappableSignal, Named } from './profile';

export type Spot = NonNullable<ContactSource['also']>[number];

export interface Pointed {
  /** Null where the whole message is the value. */
  path: string | null;
  value: string | number | boolean;
}

/** A message is its values, and the text between them. */
export type Piece = string | Pointed;

/** The keys under which gateways name the items of a list, the likeliest first. */
const NAME_KEYS = ['id', 'name', 'tag', 'tagname', 'tagid', 'nodeid', 'key', 'label', 'channel'];
const MAX_DEPTH = 16;
/** Longer text is no contact's value, but a message that is garbled or cut short. */
const MAX_WORD = 64;
/** A shorter id, such as 2, turns up by chance in names such as `input:2`. */
const MIN_ID_INSIDE = 3;

export function piecesOf(text: string, crossing: Named): Piece[] {
  const content = contentOf(text);
  if (typeof content === 'string' && (!content || content.length > MAX_WORD)) return [text];
  const pieces: Piece[] = [];

  /** `ownName` is the key that a list's item is found by, which is no value to pick. */
  function walk(value: unknown, steps: string[], ownName?: string): void {
    if (isPlain(value)) {
      pieces.push({ path: steps.length > 0 ? `$${steps.join('')}` : null, value });
    } else if (value === null || steps.length >= MAX_DEPTH) {
      pieces.push(value === null ? 'null' : '…');
    } else if (Array.isArray(value)) {
      const nameKey = nameKeyOf(value);
      pieces.push('[');
      value.forEach((item, index) => {
        // A tag is easier to find on a line of its own.
        pieces.push(`${index > 0 ? ',' : ''}${isPlain(item) ? '' : '\n'}`);
        walk(item, [...steps, itemStep(item, nameKey, crossing) ?? `[${index}]`], nameKey);
      });
      pieces.push(']');
    } else {
      pieces.push('{');
      Object.entries(value as object).forEach(([key, inner], index) => {
        pieces.push(`${index > 0 ? ', ' : ''}${JSON.stringify(key)}:`);
        if (key === ownName && isPlain(inner)) pieces.push(JSON.stringify(inner));
        else walk(inner, [...steps, keyStep(key, crossing)]);
      });
      pieces.push('}');
    }
  }
  walk(content, []);
  return pieces;
}

function isPlain(value: unknown): value is Pointed['value'] {
  return ['string', 'number', 'boolean'].includes(typeof value);
}

function nameOf(item: unknown, key: string): string | number | null {
  const name = (item as Record<string, unknown> | null)?.[key];
  return typeof name === 'string' || typeof name === 'number' ? name : null;
}

/** Prefers a key whose values are unique, and then text to numbers, since a number may be a counter. */
function nameKeyOf(list: unknown[]): string | undefined {
  const keys = new Set(
    list.flatMap((item) => (item && typeof item === 'object' ? Object.keys(item) : [])),
  );
  const candidates = NAME_KEYS.flatMap((name) =>
    [...keys].filter((key) => key.toLowerCase().replaceAll('_', '') === name),
  );
  const merit = (key: string): number => {
    const names = list.flatMap((item) => nameOf(item, key) ?? []);
    return 2 * new Set(names).size + Number(typeof names[0] === 'string');
  };
  return candidates.sort((a, b) => merit(b) - merit(a))[0];
}

function itemStep(item: unknown, key: string | undefined, crossing: Named): string | null {
  const name = key === undefined ? null : nameOf(item, key);
  if (name === null) return null;
  return `[?@.${key}==${typeof name === 'number' ? name : quoted(name, crossing)}]`;
}

function keyStep(key: string, crossing: Named): string {
  const name = quoted(key, crossing);
  return /^'[a-z_]\w*'$/i.test(name) ? `.${key}` : `[${name}]`;
}

/** Braces are escaped too, since a profile takes them for placeholders. */
function quoted(name: string, { id, gatewayId }: Named): string {
  const escape = (text: string): string =>
    text
      .replace(/['\\]/g, '\\$&')
      .replace(/[{}\p{C}]/gu, (character) => character.split('').map(escapeUnit).join(''));
  const own = gatewayId ?? id;
  const parts = (escape(own) === own && around(own, name)) || [name];
  return `'${parts.map(escape).join('{gateway_id}')}'`;
}

/** The JSONPath parser takes a line break or a tab only in its short form. */
function escapeUnit(unit: string): string {
  if (unit < ' ') return JSON.stringify(unit).slice(1, -1);
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** What stands before and after an id, where it is a word of its own. */
function around(id: string, text: string): [string, string] | null {
  if (id.length < MIN_ID_INSIDE) return null;
  for (let at = text.indexOf(id); at >= 0; at = text.indexOf(id, at + 1)) {
    const before = text.slice(0, at);
    const after = text.slice(at + id.length);
    if (!/[\p{L}\p{N}]$/u.test(before) && !/^[\p{L}\p{N}]/u.test(after)) return [before, after];
  }
  return null;
}

/** Replaces the first occurrence of the crossing's id in a topic with a placeholder. */
export function topicTemplate(topic: string, { id, gatewayId }: Named): string {
  for (const [own, placeholder] of [
    [gatewayId ?? id, '{gateway_id}'],
    [id, '{id}'],
  ] as const) {
    const level = `/${topic}/`.indexOf(`/${own}/`);
    const parts =
      level >= 0 ? [topic.slice(0, level), topic.slice(level + own.length)] : around(own, topic);
    if (parts) return parts.join(placeholder);
  }
  return topic;
}

export interface Mapping {
  signal: MappableSignal;
  spot: Spot;
  invert: boolean;
  /** The signal goes on being read where it was, and here too. */
  keepsOld: boolean;
}

export function withMapping<Profile extends ContactsProfile>(
  profile: Profile,
  { signal, spot, invert, keepsOld }: Mapping,
): Profile {
  const old = profile.signals[signal];
  const source: ContactSource =
    old && keepsOld
      ? { ...old, also: [...(old.also ?? []), spot] }
      : { ...spot, path: spot.path ?? null, invert, also: old?.also };
  const followed = keepsOld ? source : followInput(inputsOf(profile), source);
  return followRequests({ ...profile, signals: { ...profile.signals, [signal]: followed } });
}
