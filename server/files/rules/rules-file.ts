/** A rule set as a JSON file. */
import { rulesFile } from '@/domain/api/rules';
import type { Phrase } from '@/domain/basics/phrase';
import { type Parsed, validate } from '@/domain/basics/validation';
import { type RulesEdit, writtenOut } from '@/domain/rulebook/editing';
import type { RuleSet } from '@/domain/rulebook/rule-set';
import { Unreadable } from '../text/cells';
import { decodeText, lineAt } from '../text/decode';

export const MAX_RULES_BYTES = 256 * 1024;

export function writeRules(rules: RuleSet): string {
  return `${JSON.stringify(writtenOut(rules), null, 2)}\n`;
}

export function readRules(bytes: Buffer): Parsed<RulesEdit> {
  if (bytes.length > MAX_RULES_BYTES)
    return { problem: ['Filen er over 256 kB.', 'The file is over 256 kB.'] };
  let text = '';
  try {
    text = decodeText(bytes);
    const file = validate(rulesFile, JSON.parse(text));
    return 'value' in file ? { value: { ...file.value, isFile: true } } : file;
  } catch (error) {
    if (error instanceof Unreadable) return { problem: error.phrase };
    if (error instanceof SyntaxError) return { problem: notJson(text, error) };
    throw error;
  }
}

function notJson(text: string, { message }: SyntaxError): Phrase {
  if (text.trim() === '') return ['Filen er tom.', 'The file is empty.'];
  const [, position] = /at position (\d+)/.exec(message) ?? [];
  const line = position && lineAt(text, Number(position));
  const cause = message.replace(/\s+/g, ' ');
  return [
    `Filen er ikke gyldig JSON${line ? ` på linje ${line}` : ''} (${cause}).`,
    `The file is not valid JSON${line ? ` on line ${line}` : ''} (${cause}).`,
  ];
}
