import type { Language, Phrase } from '@/domain/basics/phrase';
import { escapeHtml } from '../files/text/html';

export interface AnswerPage {
  language: Language;
  heading?: Phrase;
  /** A line for each. */
  place?: (Phrase | string)[];
  notice: Phrase | null;
  /** The arrivals to choose from. With none, there is no form. */
  etaMinutes?: number[];
}

const STYLE = `
  :root { color-scheme: light dark; font: 18px/1.4 system-ui, sans-serif }
  body { max-width: 24rem; margin: 0 auto; padding: 1.5rem 1rem }
  h1 { margin: 0.25rem 0; font-size: 1.75rem }
  h2 { margin: 1.75rem 0 0.5rem; font-size: 1rem }
  p { margin: 0; overflow-wrap: anywhere }
  [role='status'] { margin-top: 1.25rem; padding: 0.75rem; border: 2px solid; border-radius: 0.5rem; font-weight: 600 }
  form { display: grid; grid-template-columns: repeat(3, 1fr); gap: 0.5rem }
  button { min-height: 3.25rem; border: 1px solid CanvasText; border-radius: 0.5rem; font: inherit; font-weight: 600;
    color: Canvas; background: CanvasText }
  button[value='decline'] { grid-column: 1 / -1; margin-top: 1.25rem; color: CanvasText; background: Canvas }`;

function inWords(minutes: number): Phrase {
  if (minutes < 120) return [`${minutes} min`, `${minutes} min`];
  const hours = minutes / 60;
  return hours <= 24
    ? [`${hours} timer`, `${hours} hours`]
    : [`${hours / 24} døgn`, `${hours / 24} days`];
}

export function answerHtml({
  language,
  heading,
  place = [],
  notice,
  etaMinutes = [],
}: AnswerPage): string {
  const t = (words: Phrase | string): string =>
    escapeHtml(typeof words === 'string' ? words : words[language === 'da' ? 0 : 1]);
  const buttons = etaMinutes.map(
    (minutes) => `<button name="minutes" value="${minutes}">${t(inWords(minutes))}</button>`,
  );
  const form = `<h2>${t(['Jeg tager den, og er fremme om', 'I accept, and will be there in'])}</h2>
    <form method="post">${buttons.join('')}
      <button name="answer" value="decline">${t(['Jeg kan ikke komme', 'I cannot come'])}</button>
    </form>`;
  const title = t(heading ?? ['Tilkald', 'Call-out']);
  return `<!doctype html>
<html lang="${language}">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${title} – Ledvogter</title>
  <style>${STYLE}</style>
  <main>
    <p>Ledvogter</p>
    <h1>${title}</h1>
    ${place.map((line) => `<p>${t(line)}</p>`).join('')}
    ${notice ? `<p role="status">${t(notice)}</p>` : ''}
    ${buttons.length > 0 ? form : ''}
  </main>
</html>`;
}
