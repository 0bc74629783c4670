/** Streams an XML document, and keeps only the elements that are asked for. */
import sax from 'sax';
import { Unreadable } from '../text/cells';
import { checkLimit } from './bad-feed';

const CHUNK_BYTES = 64 * 1024;
const MAX_DEPTH = 64;
/** Held at one time. A journey of 1,000 calls has about 20,000. */
const MAX_ELEMENTS = 200_000;

/** Names are without their namespace. */
export interface Element {
  name: string;
  text: string;
  children: Element[];
}

/** `take` sees each element as it ends, and returns true if it is done with it. No entity is ever expanded. */
export function readXml(bytes: Uint8Array, take: (element: Element) => boolean): void {
  const parser = sax.parser(true);
  const open: Element[] = [];
  /** How many were held before each of the open ones. */
  const heldBefore: number[] = [];
  let held = 0;
  const problem = (cause: string): Unreadable =>
    new Unreadable(
      `Svaret er ikke hel og gyldig XML. Linje ${parser.line + 1}: ${cause}.`,
      `The answer is not whole and valid XML. Line ${parser.line + 1}: ${cause}.`,
    );
  parser.onerror = ({ message }) => {
    throw problem(message.split('\n')[0]?.replace(/\.$/, '') ?? '');
  };
  parser.onopentag = ({ name }) => {
    const element = { name: name.slice(name.indexOf(':') + 1), text: '', children: [] };
    if (open.push(element) > MAX_DEPTH) throw problem(`over ${MAX_DEPTH} levels`);
    heldBefore.push(held);
    checkLimit(
      ++held,
      MAX_ELEMENTS,
      'elementer i eller uden for én tur',
      'elements in or outside one journey',
    );
  };
  parser.ontext = parser.oncdata = (text) => {
    const element = open.at(-1);
    if (element?.children.length === 0) element.text += text;
  };
  parser.onclosetag = () => {
    const element = open.pop();
    const before = heldBefore.pop() ?? 0;
    if (!element || take(element)) held = before;
    else open.at(-1)?.children.push(element);
  };
  const decoder = decoderFor(bytes);
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
    parser.write(decoder.decode(bytes.subarray(start, start + CHUNK_BYTES), { stream: true }));
  parser.close();
}

export function decoderFor(bytes: Uint8Array): TextDecoder {
  const [first, second] = bytes;
  if (first === 0xff || (first === 0x3c && second === 0)) return new TextDecoder('utf-16le');
  if (first === 0xfe || (first === 0 && second === 0x3c)) return new TextDecoder('utf-16be');
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, 200));
  const isWestern = /^<\?xml[^>]*encoding=["'](iso-8859-1|windows-1252)/i.test(head);
  return new TextDecoder(isWestern ? 'latin1' : 'utf-8');
}

export function childOf(element: Element | undefined, name: string): Element | undefined {
  return element?.children.find((child) => child.name === name);
}

/** Undefined if it is absent or empty. */
export function textOf(element: Element | undefined, name: string): string | undefined {
  return childOf(element, name)?.text.trim() || undefined;
}
