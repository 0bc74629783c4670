/** Finds text that lies over other text, or that is cut off, on paper and on a screen. */
import { execFileSync } from 'node:child_process';
import { test } from '@playwright/test';

/** Boxes are taller than their letters, so lines may touch. */
function overlaps(boxes): string[] {
  const shared = (a, b, start, end) => Math.min(a[end], b[end]) - Math.max(a[start], b[start]);
  const height = ({ top, bottom }) => bottom - top;
  return boxes.flatMap((a, index) =>
    boxes
      .slice(0, index)
      .filter((b) => shared(a, b, 'left', 'right') > 1)
      .filter((b) => shared(a, b, 'top', 'bottom') > Math.min(height(a), height(b)) / 2)
      .map((b) => `"${a.text}" lies over "${b.text}"`),
  );
}

const WORD = /<word xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.*?)</g;
/** Where A4's right margin begins, in points. */
const RIGHT_EDGE = 557;

/** Each sheet's text, as pdftotext reads it. The PDF is left in the test's output folder. */
export async function printed(page, name: string) {
  const path = test.info().outputPath(`${name}.pdf`);
  await page.pdf({ path, format: 'A4' });
  const xml = execFileSync('pdftotext', ['-bbox', path, '-'], { encoding: 'utf8' });
  const sheets = xml
    .split('<page ')
    .slice(1)
    .map((sheet) =>
      [...sheet.matchAll(WORD)].map((match) => {
        const [left, top, right, bottom] = match.slice(1, 5).map(Number);
        return { left, top, right, bottom, text: match[5] };
      }),
    );
  const cut = sheets.flat().filter(({ right }) => right > RIGHT_EDGE);
  return {
    sheets: sheets.map((words) => words.map(({ text }) => text).join(' ')),
    faults: [...sheets.flatMap(overlaps), ...cut.map(({ text }) => `"${text}" is cut off`)],
  };
}

/** It runs in the page. Text is cut off where it leaves the screen, or a box that hides the rest. */
function textBoxes(main: Element) {
  const boxes = [];
  const walker = document.createTreeWalker(main, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { parentElement: parent, textContent: text } = walker.currentNode;
    if (!text.trim() || !parent.checkVisibility({ visibilityProperty: true })) continue;
    let [start, end] = [0, innerWidth];
    let isShown = true;
    for (let box = parent; box !== main; box = box.parentElement) {
      if (getComputedStyle(box).overflowX === 'visible') continue;
      const { left, right, height } = box.getBoundingClientRect();
      [start, end] = [Math.max(start, left), Math.min(end, right)];
      // What is only for a screen reader has a box of one pixel.
      isShown &&= height > 1 && getComputedStyle(box).clipPath === 'none';
    }
    if (!isShown) continue;
    const range = document.createRange();
    range.selectNode(walker.currentNode);
    for (const { left, right, top, bottom } of range.getClientRects())
      boxes.push({ text, left, right, top, bottom, isCut: left < start - 1 || right > end + 1 });
  }
  return boxes;
}

export async function layoutFaults(page): Promise<string[]> {
  const boxes = await page.getByRole('main').evaluate(textBoxes);
  const cut = boxes.filter(({ isCut }) => isCut).map(({ text }) => `"${text}" is cut off`);
  return [...cut, ...overlaps(boxes)];
}
