/** Turns docs/help into HTML when the pages are built. The same files are a part of the manual. */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Marked } from 'marked';
import type { Language } from '@/domain/basics/phrase';

export const TOPICS = ['operator', 'alarms', 'screen', 'supervisor', 'technician', 'history'];

export interface Article {
  href: string;
  title: string;
  lead: string;
  html: string;
  /** The second-level headings, for the table of contents. */
  sections: { id: string; title: string }[];
  pictures: string[];
}

const TITLE_AND_LEAD = /^# (.+)\n\n(.+)\n/;
const LINK_WITHIN_HELP = /^(?:([a-z]+)\.md)?(#.+)?$/;
/** An alarm's heading carries its kind, so that one link serves both languages. */
const OWN_ANCHOR = /^(?:<a id="(.+)"><\/a>)?(.*)$/;

const hrefOf = (topic: string): string => (topic === 'operator' ? '/help' : `/help/${topic}`);

/** As on GitHub, so that a link to a heading also works in the manual. */
function slugOf(heading: string): string {
  return heading
    .toLowerCase()
    .replaceAll(/[^\p{L}\d -]/gu, '')
    .replaceAll(' ', '-');
}

export function readArticle(topic: string, language: Language): Article {
  const file = `docs/help/${language}/${topic}.md`;
  const markdown = readFileSync(file, 'utf8');
  const [head, title, lead] = TITLE_AND_LEAD.exec(markdown) ?? [];
  if (!head || !title || !lead) throw new Error(`${file} must begin with a title and one line.`);
  const sections: Article['sections'] = [];
  const pictures: string[] = [];
  const marked = new Marked({
    renderer: {
      heading({ text, depth }) {
        const [, anchor, words = ''] = OWN_ANCHOR.exec(text) ?? [];
        const id = anchor ?? slugOf(words);
        if (depth === 2) sections.push({ id, title: words });
        return `<h${depth} id="${id}">${words}</h${depth}>`;
      },
      link({ href, text }) {
        const [isHelp, target = topic, hash = ''] = LINK_WITHIN_HELP.exec(href) ?? [];
        // The product does not serve the rest of the manual, so such a link is only named.
        return isHelp ? `<a href="${hrefOf(target)}${hash}">${text}</a>` : text;
      },
      image({ href, text }) {
        pictures.push(basename(href));
        return `<img src="/help/pictures/${basename(href)}" alt="${text}">`;
      },
    },
  });
  const html = marked.parse(markdown.slice(head.length), { async: false });
  return { href: hrefOf(topic), title, lead, html, sections, pictures };
}
