import { usePreferences, type Language } from './preferences';

/** Both languages stand together where a text is used, so that neither can be forgotten. */
export type Phrase = readonly [danish: string, english: string];
export type Translate = (...phrase: Phrase) => string;

const TRANSLATE: Record<Language, Translate> = {
  da: (danish) => danish,
  en: (_, english) => english,
};

export function useTranslate(): Translate {
  return TRANSLATE[usePreferences((preferences) => preferences.language)];
}
