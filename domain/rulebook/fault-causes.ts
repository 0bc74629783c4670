import type { Language } from '../basics/phrase';

export type FaultCause = { code: string } & Record<Language, string>;

export const MAX_CAUSES = 100;
/** What a note in free text is given. It is accepted whatever the set's list holds. */
export const OTHER_CAUSE: FaultCause = { code: 'other', da: 'Andet', en: 'Other' };

export const STANDARD_CAUSES: FaultCause[] = [
  { code: 'lamp', da: 'Lampe eller vejsignal', en: 'Lamp or road signal' },
  { code: 'barrier-drive', da: 'Bomdrev', en: 'Barrier machine' },
  { code: 'barrier-struck', da: 'Bom påkørt', en: 'Barrier struck' },
  { code: 'train-detection', da: 'Togdetektering', en: 'Train detection' },
  { code: 'control', da: 'Relæ eller styring', en: 'Relay or controller' },
  { code: 'cable', da: 'Kabel eller klemme', en: 'Cable or terminal' },
  { code: 'power', da: 'Strømforsyning', en: 'Power supply' },
  { code: 'battery', da: 'Batteri', en: 'Battery' },
  { code: 'communication', da: 'Datanet eller gateway', en: 'Network or gateway' },
  { code: 'weather', da: 'Vejr eller lyn', en: 'Weather or lightning' },
  { code: 'vandalism', da: 'Hærværk', en: 'Vandalism' },
  { code: 'no-fault-found', da: 'Ingen fejl fundet', en: 'No fault found' },
  OTHER_CAUSE,
];

/** A cause that has since left the list is shown by its code. */
export function causeName(code: string, causes: FaultCause[], language: Language): string {
  return [...causes, OTHER_CAUSE].find((cause) => cause.code === code)?.[language] ?? code;
}
