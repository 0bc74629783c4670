import type { ReactNode } from 'react';
import type { Language } from '@/domain/basics/phrase';
import { readArticle, TOPICS } from '../articles';
import { Help, type HelpText } from '../help';

interface Params {
  topic?: string[];
}

export function generateStaticParams(): Params[] {
  return TOPICS.map((topic) => ({ topic: topic === 'operator' ? [] : [topic] }));
}

/** Runs at build time. The page holds both languages, since each desk chooses its own. */
export default async function HelpPage({
  params,
}: {
  params: Promise<Params>;
}): Promise<ReactNode> {
  const [topic = 'operator'] = (await params).topic ?? [];
  const textIn = (language: Language): HelpText => ({
    article: readArticle(topic, language),
    menu: TOPICS.map((each) => readArticle(each, language)).map(({ href, title }) => ({
      href,
      title,
    })),
  });
  return <Help da={textIn('da')} en={textIn('en')} />;
}
