/** How a set is changed, and how the change is told. */
import { LANGUAGES, withoutReferences } from '../basics/phrase';
import { ALARM_KINDS, type AlarmKind } from '../events/alarms';
import type { RuleChange } from '../events/events';
import { type Instruction, STANDARD_INSTRUCTIONS } from './instructions';
import { LIMIT_NAMES, type Limits } from './limits';
import { PARTS, type RuleSet, STARTING_SETS, type STARTS, worded } from './rule-set';

/** What it leaves out stays as it is, or as in the set that `from` names. */
export interface RulesEdit extends Partial<
  Pick<RuleSet, 'name' | 'parts' | 'instructions' | 'faultCauses'>
> {
  /** A file builds on the set that was chosen. Until one is, it starts from the neutral one. */
  isFile?: true;
  from?: (typeof STARTS)[number];
  trainNumbers?: Partial<RuleSet['trainNumbers']>;
  limits?: Partial<Limits>;
}

export function edited(present: RuleSet, edit: RulesEdit): RuleSet {
  const base = edit.from ? STARTING_SETS[edit.from] : present;
  const instructions = ALARM_KINDS.flatMap((kind) => {
    const own = ownWords(kind, { ...base.instructions[kind], ...edit.instructions?.[kind] });
    return Object.keys(own).length > 0 ? [[kind, own] as const] : [];
  });
  return {
    name: edit.name ?? base.name,
    parts: PARTS.filter((part) => (edit.parts ?? base.parts).includes(part)),
    trainNumbers: { ...base.trainNumbers, ...edit.trainNumbers },
    limits: { ...base.limits, ...edit.limits },
    instructions: Object.fromEntries(instructions),
    faultCauses: edit.faultCauses ?? base.faultCauses,
  };
}

/** Ledvogter's own words do not become the railway's by a trip through a file. */
function ownWords(kind: AlarmKind, given: Instruction): Instruction {
  const standard = STANDARD_INSTRUCTIONS[kind].flatMap((text) => [text, withoutReferences(text)]);
  return Object.fromEntries(
    Object.entries(given).filter(([, text]) => text && !standard.includes(text)),
  );
}

/** With every instruction written out, as a file has it. */
export function writtenOut(rules: RuleSet): RuleSet {
  const instructions = ALARM_KINDS.map((kind): [AlarmKind, Instruction] => {
    const own = rules.instructions[kind];
    const [da, en] = worded(rules, STANDARD_INSTRUCTIONS[kind]);
    return [kind, own ? { da: '', en: '', ...own } : { da, en }];
  });
  return { ...rules, instructions: Object.fromEntries(instructions) };
}

export function settingsOf({
  name,
  parts,
  trainNumbers,
  limits,
  instructions,
  faultCauses,
}: RuleSet): [string, string][] {
  return [
    ['name', name],
    ['parts', parts.join(' ')],
    ['trainNumbers.forms', trainNumbers.forms.join(' ')],
    ['trainNumbers.radioPrefix', trainNumbers.radioPrefix],
    ...LIMIT_NAMES.map((limit): [string, string] => [
      `limits.${limit}`,
      String(limits[limit] ?? ''),
    ]),
    ['faultCauses', faultCauses.map(({ code, da, en }) => `${code} (${da} / ${en})`).join(', ')],
    ...ALARM_KINDS.flatMap((kind) =>
      LANGUAGES.map((language): [string, string] => [
        `instructions.${kind}.${language}`,
        instructions[kind]?.[language] ?? '',
      ]),
    ),
  ];
}

/** Each setting is named by its place in the file. One that is not set is the empty text. */
export function changesBetween(before: RuleSet | null, after: RuleSet): RuleChange[] {
  const was = before ? settingsOf(before) : [];
  return settingsOf(after).flatMap(([setting, to], index) => {
    const from = was[index]?.[1] ?? '';
    return from === to ? [] : { setting, from, to };
  });
}
