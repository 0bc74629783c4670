import { createContext, useContext } from 'react';
import {
  type Language,
  type Phrase,
  type Translate,
  withoutReferences,
} from '@/domain/basics/phrase';
import { usePreferences } from './preferences';

export type { Phrase, Translate };

const TRANSLATE: Record<Language, Translate> = {
  da: (danish) => danish,
  en: (_, english) => english,
};

const WITHOUT_REFERENCES: Record<Language, Translate> = {
  da: (danish) => withoutReferences(danish),
  en: (_, english) => withoutReferences(english),
};

/** Whether texts cite their rulebook. What people have written is therefore never translated. */
export const ShowsReferences = createContext(true);

/** For a desk that has chosen none of its own. */
export const SiteLanguage = createContext<Language>('da');

export function useLanguage(): Language {
  const ofSite = useContext(SiteLanguage);
  return usePreferences((preferences) => preferences.language) ?? ofSite;
}

export function useTranslate(): Translate {
  return (useContext(ShowsReferences) ? TRANSLATE : WITHOUT_REFERENCES)[useLanguage()];
}
