'use client';

import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { type MouseEvent, type ReactNode, useEffect } from 'react';
import { PrintButton } from '@/components/filters/export-links';
import { Page } from '@/components/page/page';
import { useLanguage, useTranslate } from '@/components/ui/language';
import type { Language } from '@/domain/basics/phrase';
import type { Article } from './articles';

export interface HelpText {
  article: Article;
  menu: Pick<Article, 'href' | 'title'>[];
}

export function Help(texts: Record<Language, HelpText>): ReactNode {
  const t = useTranslate();
  const router = useRouter();
  const { article, menu } = texts[useLanguage()];
  // The browser looks for the anchor before the text is there.
  useEffect(() => {
    document.getElementById(location.hash.slice(1))?.scrollIntoView();
  }, [article.html]);

  /** A plain link would reload the desk, and so cut its connection and its sound. */
  function followLink(event: MouseEvent): void {
    const { target, ctrlKey, metaKey, shiftKey, defaultPrevented } = event;
    if (!(target instanceof HTMLAnchorElement)) return;
    if (ctrlKey || metaKey || shiftKey || defaultPrevented) return;
    event.preventDefault();
    router.push(target.href);
  }

  return (
    <Page title={article.title} lead={article.lead} actions={<PrintButton />}>
      <div className="grid grid-cols-1 items-start gap-x-12 gap-y-6 md:grid-cols-[minmax(0,44rem)_15rem] md:justify-between print:block">
        <nav
          aria-label={t('Hjælp', 'Help')}
          className="grid md:sticky md:top-6 md:order-last print:hidden"
        >
          {menu.map(({ href, title }) => (
            <div key={href} className="grid">
              <Link
                href={href}
                prefetch={false}
                aria-current={href === article.href ? 'page' : undefined}
                className="rounded-md px-2.5 py-1.5 font-medium text-muted hover:text-ink aria-[current]:bg-sunken aria-[current]:text-ink"
              >
                {title}
              </Link>
              {(href === article.href ? article.sections : []).map(({ id, title }) => (
                <Link key={id} href={`#${id}`} className="py-1 pl-6 text-muted hover:text-ink">
                  {title}
                </Link>
              ))}
            </div>
          ))}
        </nav>
        <article
          className="manual"
          onClick={followLink}
          // `t` also drops the clauses where the railway has another rulebook.
          dangerouslySetInnerHTML={{ __html: t(texts.da.article.html, texts.en.article.html) }}
        />
      </div>
    </Page>
  );
}
