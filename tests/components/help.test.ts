import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readArticle, TOPICS } from '@/app/(desk)/help/articles';
import { LANGUAGES, withoutReferences } from '@/domain/basics/phrase';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { ALARM_KINDS } from '@/domain/events/alarms';

const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

const PRODUCT = ['app', 'components', 'domain', 'server/http']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
  .filter((file) => /\.tsx?$/.test(file))
  .map((file) => readFileSync(file, 'utf8'))
  .join();

describe.each(LANGUAGES)('the help in %s', (language) => {
  const articles = TOPICS.map((topic) => readArticle(topic, language));
  const sources = TOPICS.map((topic) => readFileSync(`docs/help/${language}/${topic}.md`, 'utf8'));
  const alarms = readArticle('alarms', language).html.split(/(?=<h[23])/);

  test('says of every alarm what it means, what to do, and by which rule', () => {
    for (const kind of ALARM_KINDS) {
      const section = alarms.find((each) => each.startsWith(`<h3 id="${kind}">`));
      expect(section, `docs/help/${language}/alarms.md needs a heading with id="${kind}"`).toMatch(
        /<\/h3><p>.+<ol>.+<em>(Regel|Rule): .*(§|Ledvogter)/s,
      );
    }
  });

  test('names each alarm, button and page as the screens do', () => {
    for (const kind of ALARM_KINDS) {
      const name = ALARM_NAMES[kind][LANGUAGES.indexOf(language)];
      expect(alarms.join()).toContain(`<h3 id="${kind}">${name}</h3>`);
    }
    const labels = sources
      .flatMap((source) => matches(source, /\*\*(.+?)\*\*/gs))
      .flatMap((bold) => bold.replaceAll(/\s+/g, ' ').split(' › '));
    const isOnScreen = (label) =>
      [`'${label}'`, `'${label}:`, `\`${label}`].some((text) => PRODUCT.includes(text));
    expect(labels.filter((label) => !isOnScreen(label))).toEqual([]);
  });

  test('links only to pages and headings that are there', () => {
    const places = articles.flatMap(({ href, html }) => [
      href,
      ...matches(html, / id="(.+?)"/g).map((id) => `${href}#${id}`),
    ]);
    const links = articles.flatMap(({ html }) => matches(html, / href="(.+?)"/g));
    expect(links).toContain('/help/alarms');
    expect(links.filter((link) => !places.includes(link))).toEqual([]);
    expect(new Set(places).size).toBe(places.length);

    const files = sources.flatMap((source) => matches(source, /\]\(\.\.\/\.\.\/([^#)]+)/g));
    expect(files.filter((file) => !existsSync(`docs/${file}`))).toEqual([]);
  });

  test('cites no clause on a railway that has another rulebook', () => {
    for (const { html } of articles) expect(withoutReferences(html)).not.toMatch(/§\d/);
  });
});

test('both languages have the same headings, steps and rows', () => {
  const outline = (topic, language) =>
    matches(readArticle(topic, language).html, /<(h2|h3|li|tr|img)\b/g);
  for (const topic of TOPICS) expect(outline(topic, 'en'), topic).toEqual(outline(topic, 'da'));
});
