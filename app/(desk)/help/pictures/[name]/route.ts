/** Copies the pictures that the help shows into the exported pages. */
import { readFileSync } from 'node:fs';
import { LANGUAGES } from '@/domain/basics/phrase';
import { readArticle, TOPICS } from '../../articles';

interface Params {
  name: string;
}

export function generateStaticParams(): Params[] {
  const articles = LANGUAGES.flatMap((each) => TOPICS.map((topic) => readArticle(topic, each)));
  return [...new Set(articles.flatMap(({ pictures }) => pictures))].map((name) => ({ name }));
}

export async function GET(_: Request, { params }: { params: Promise<Params> }): Promise<Response> {
  return new Response(readFileSync(`docs/pictures/${(await params).name}`));
}
