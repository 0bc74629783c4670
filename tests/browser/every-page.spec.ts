import { expect } from '@playwright/test';
import { isLongRun } from '../support/repeats.js';
import { accessibilityViolations, button, PAGES, startDemoSite, test } from './desk';

const roleFor = (path) =>
  ({ admin: 'admin', maintenance: 'maintenance' })[path.split(/[/?]/)[1]] ?? 'supervisor';

/** English words that Danish does not share, and the marks of a value that found no words. */
const NOT_DANISH =
  /\b(the|and|with|not(?!ér)|is|of|from|crossings?|fault|unknown|closed|loading|undefined|null|NaN|true|false|[a-z]+-(fault|lost|closure|locked|on|off))\b|\[object/i;

function wordsOnPage() {
  const page = document.body.cloneNode(true);
  for (const foreign of page.querySelectorAll('[lang=en], code, samp, script, style'))
    foreign.remove();
  const attributes = [...page.querySelectorAll('*')].flatMap((element) =>
    ['aria-label', 'title', 'placeholder'].map((name) => element.getAttribute(name) ?? ''),
  );
  const walker = document.createTreeWalker(page, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode.textContent);
  return [...texts, ...attributes];
}

async function check(page, name) {
  await expect(page.getByText('Henter …')).toHaveCount(0);
  const found = (await page.evaluate(wordsOnPage)).filter((text) => NOT_DANISH.test(text));
  // A theme changes only colours.
  const inTheme = { light: {}, dark: { runOnly: ['color-contrast', 'link-in-text-block'] } };
  for (const [colorScheme, options] of Object.entries(inTheme)) {
    await page.emulateMedia({ colorScheme });
    found.push(...(await accessibilityViolations(page, options)));
  }
  expect.soft([...new Set(found)], name).toEqual([]);
}

test('every page is accessible in both themes, and all Danish', async ({ openDesk }) => {
  test.setTimeout(300_000);
  const site = await startDemoSite({ historyDays: isLongRun ? 0.5 : 0.1 });
  const desks = {};
  for (const role of ['supervisor', 'maintenance', 'admin'])
    desks[role] = await openDesk(site, role, null);
  const page = desks.supervisor;
  const post = async (path, data) =>
    expect(await page.request.post(`/api/v1${path}`, { data })).toBeOK();
  await site.pass(30);
  await post('/demo/faults', { crossing: '163', fault: 'link-cut', present: true });
  await post('/crossings/189/out-of-order', { train: 11023 });
  await post('/crossings/189/work', { by: 'Hold 2', reason: 'Lampe', seconds: 900 });
  await post('/crossings/210/permits', { scope: 'release', to: 'Føreren', seconds: 900 });
  await post('/gate-passages', { name: 'Testperson', company: 'Testfirma', phone: '00000000' });
  await post('/commands', { crossing: '221', type: 'activate', reason: 'Prøve' });

  for (const path of [...PAGES, '/?view=lines&crossing=189', '/?crossing=163']) {
    const desk = desks[roleFor(path)];
    await desk.goto(path.includes('?') || path === '/' ? path : `${path}?crossing=189`);
    await expect(desk.getByRole('heading', { level: 1 })).toBeAttached();
    await check(desk, path);
    await desk.goto('about:blank');
  }

  await page.goto('/?crossing=210');
  for (const name of [/^Slukning og normalstilling/, 'Markér arbejde', 'Find overkørsel (/)']) {
    await button(page, name).click();
    await check(page, String(name));
    await page.keyboard.press('Escape');
  }
  const stranger = await openDesk(site, null);
  await expect(stranger.getByText('Vælg en rolle')).toBeVisible();
  await check(stranger, 'sign-in');
});
