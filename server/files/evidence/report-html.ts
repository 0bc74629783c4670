/** The report as a file that needs nothing else: no script, no font and no link. */
import type { IncidentRecord, RecordSection } from '@/domain/api/evidence';
import type { Span, TimingView } from '@/domain/api/history';
import { formatFor } from '@/domain/basics/format';
import { CONTACTS } from '@/domain/crossing/signals';
import { signalName } from '@/domain/words/signals';
import { translator } from '../export/readable';
import { escapeHtml } from '../text/html';
import type { PackageQuery } from './evidence';

const STYLE = `
  @page { size: A4; margin: 16mm 14mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif } }
  body { max-width: 60rem; margin: 0 auto; padding: 1rem; font: 10pt/1.35 system-ui, sans-serif; color: #111; background: #fff }
  h1 { margin: 0.2em 0; font-size: 16pt }
  h2 { margin: 1.6em 0 0.3em; font-size: 11pt; break-after: avoid }
  p { margin: 0.15em 0; overflow-wrap: anywhere }
  aside { margin-top: 0.8em; padding: 0.4em 0.7em; border: 1px solid }
  table { width: 100%; border-collapse: collapse; font-size: 9pt; font-variant-numeric: tabular-nums }
  th, td { padding: 0.2em 0.8em 0.2em 0; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top }
  td { min-width: 4em; overflow-wrap: anywhere }
  td:first-child { white-space: nowrap }
  tr, figure { margin: 0; break-inside: avoid }
  .routine { color: #666 }
  svg { font-size: 11px }
  @media print { body { padding: 0 } }`;

const DIAGRAM = { left: 170, width: 560, row: 18 };

const tag = (name: string, text: string): string => `<${name}>${escapeHtml(text)}</${name}>`;
const tags = (name: string, texts: string[]): string =>
  texts.map((text) => tag(name, text)).join('');

function table({ title, note, columns, rows }: RecordSection): string {
  const body = rows.map(
    ({ cells, routine }) => `<tr${routine ? ' class="routine"' : ''}>${tags('td', cells)}</tr>\n`,
  );
  const head = `<thead><tr>${tags('th', columns)}</tr></thead>`;
  return (
    tag('h2', title) +
    tag('p', note ?? '') +
    (body.length > 0 ? `<table>${head}${body.join('')}</table>` : '')
  );
}

/** The eight contacts of §7.3.2. True is a bar and false a thin line. */
function diagram({ from, to, lanes, unknown }: TimingView, query: PackageQuery): string {
  const { left, width, row } = DIAGRAM;
  const t = translator(query.language);
  const format = formatFor(query.language, query.timeZone);
  const lengthMs = Date.parse(to) - Date.parse(from) || 1;
  const x = (offsetMs: number): number =>
    Math.round(10 * (left + (width * offsetMs) / lengthMs)) / 10;
  const bar = ([start, end]: Span, top: number, height: number): string =>
    `M${x(start)} ${top}H${Math.max(x(end), x(start) + 0.5)}v${height}H${x(start)}z`;
  const bottom = row * (CONTACTS.length + 1);
  const ticks = ['start', 'middle', 'middle', 'middle', 'end'].map((anchor, quarter) => {
    const at = (lengthMs * quarter) / 4;
    const label = format.moment(Date.parse(from) + at, from);
    return `<path d="M${x(at)} 14V${bottom}" stroke="#ccc"/><text x="${x(at)}" y="10" text-anchor="${anchor}">${label}</text>`;
  });
  const traces = CONTACTS.map((signal, index) => {
    const base = row * (index + 2) - 4;
    const spans = lanes.find((lane) => lane.signal === signal)?.spans ?? [];
    const bars = spans.map(([start, end, value]) => bar([start, end], base, value ? -10 : -1));
    return `<text y="${base}">${escapeHtml(signalName(signal, t))}</text><path d="${bars.join('')}" fill="#555"/>`;
  });
  return `<svg viewBox="0 0 ${left + width} ${bottom}">
    <pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)"><path d="M1 0V6" stroke="#999"/></pattern>
    <path d="${unknown.map((span) => bar(span, row, bottom)).join('')}" fill="url(#hatch)"/>${ticks.join('')}${traces.join('')}</svg>`;
}

export function reportHtml(record: IncidentRecord, query: PackageQuery): string {
  const { title, facts, caveats, sections, diagrams } = record;
  const [timeline, ...others] = sections.map(table);
  const figures = diagrams.map(
    (each) => `<figure>${tag('h2', each.title)}${diagram(each.timing, query)}</figure>`,
  );
  return `<!doctype html>
<html lang="${query.language}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${tag('title', title)}
<style>${STYLE}</style>
${tag('p', `Ledvogter – ${translator(query.language)('undersøgelsespakke', 'incident package')}`)}
${tag('h1', title)}${tags('p', facts)}
<aside>${tags('p', caveats)}</aside>
${[timeline, ...figures, ...others].join('\n')}
</html>
`;
}
