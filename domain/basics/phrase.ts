/** Both languages stand together where a text is used, so that neither can be forgotten. */
export type Phrase = readonly [danish: string, english: string];
export type Translate = (...phrase: Phrase) => string;

export const LANGUAGES = ['da', 'en'] as const;
export type Language = (typeof LANGUAGES)[number];

const REFERENCES = / ?\((?:(?:[A-Z]+ )?§[\d.]+(?:, )?)+\)/g;

/** Ledvogter's texts cite a rulebook only in brackets, as (§7.3.1) or (SIT §2.5, §2.6). */
export function withoutReferences(text: string): string {
  return text.includes('§') ? text.replace(REFERENCES, '') : text;
}
