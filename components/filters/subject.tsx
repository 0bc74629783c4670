import { type ReactNode, useEffect } from 'react';
import { useFormat } from '../data/format';
import { useCrossingTitle } from '../data/live-store';
import { useSite } from '../data/site';
import { useTranslate } from '../ui/language';

type SubjectProps = Record<'crossing' | 'from' | 'to', string | null>;

/** Names the crossing and the period where the filters are out of sight: on a phone, and on each printed sheet. */
export function Subject({ crossing, from, to }: SubjectProps): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { demo } = useSite();
  const title = useCrossingTitle(crossing);
  const [start, end] = [from, to].map((at) =>
    Date.parse(at ?? '') ? `${format.date(at ?? '')} ${format.time(at ?? '').slice(0, 5)}` : '…',
  );
  const period = from || to ? `${start} – ${end}` : null;
  const head = [crossing && title, period, demo && t('simulerede data', 'simulated data')];
  useRunningHead(head.filter(Boolean).join(' · '));
  if (!crossing && !period) return null;
  return (
    <p className="flex flex-wrap items-baseline gap-x-3 not-print:sm:hidden">
      {crossing && <strong className="text-base font-semibold">{title}</strong>}
      <span className="text-muted tabular-nums">{period}</span>
    </p>
  );
}

function useRunningHead(text: string): void {
  useEffect(() => {
    const sheet = new CSSStyleSheet();
    const look = 'font: 8pt sans-serif; color: #555';
    sheet.replaceSync(`@page {
      @top-left { content: "${CSS.escape(text)}"; ${look} }
      @bottom-right { content: counter(page) " / " counter(pages); ${look} }
    }`);
    document.adoptedStyleSheets.push(sheet);
    return () => {
      document.adoptedStyleSheets = document.adoptedStyleSheets.filter((each) => each !== sheet);
    };
  }, [text]);
}
