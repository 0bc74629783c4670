import { expect } from '@playwright/test';
import { aCrossing, FAULTY, OPEN, SECURED } from '../support/samples';
import { startSite } from '../support/site';
import { alarmRow, allowSound, button, region, sounding, test } from './desk';

const LOST = 'Ingen forbindelse til serveren';
const VISITOR = { name: 'A', company: 'B', phone: '00000000' };
const crossings = Array.from({ length: 9 }, (_, index) =>
  aCrossing({ id: `21${index}`, lat: 56.2 + index / 50, km: index, staleAfterS: 86_400 }),
);

/**
 * Runs in the page. Clicks each control once, also those that another has brought up, and submits
 * each dialog. Those that silence the desk or open another site are left.
 */
async function clickEverything(clickedBefore) {
  const clicked = new Set(clickedBefore);
  const nameOf = (control) =>
    [
      control.closest('main, [role=dialog]') && location.pathname,
      control.closest('[role=dialog]')?.querySelector('h2')?.textContent,
      control.getAttribute('href') ?? control.ariaLabel ?? control.textContent,
    ]
      .filter(Boolean)
      .join(' ')
      // A running age does not make it another control.
      .replace(/\d+ (s|min)\b/g, '');
  const isLeft = (control) =>
    /Afstil|Silence|English/.test(control.textContent) || control.target === '_blank';
  const closes = (control) => /^Annullér|^Luk/.test(control.ariaLabel ?? control.textContent);
  // Those that close or leave the view come last, so that all in it has had its turn.
  const turnOf = (control) => (closes(control) ? 1 : control.matches('a[href="/"]') ? 2 : 0);
  for (;;) {
    const dialog = document.querySelector('[role=dialog]');
    const [next] = [...(dialog ?? document).querySelectorAll('a, button, summary, [type=checkbox]')]
      .filter((control) => !isLeft(control))
      .filter((control) => !clicked.has(nameOf(control)) || (dialog && closes(control)))
      .sort((a, b) => turnOf(a) - turnOf(b));
    if (!next) return [...clicked];
    for (const field of dialog?.querySelectorAll(':is(input, textarea):invalid') ?? [])
      field.value = '11001000';
    clicked.add(nameOf(next));
    next.click();
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  }
}

test('no click during an outage leaves the page or stops the sound', async ({ openDesk }) => {
  test.slow();
  const site = await startSite({ crossings: crossings.slice(0, 2) });
  await (await site.gateway('210')).report(FAULTY);
  await (await site.gateway('211')).report({ ...SECURED, noMinorFault: false });
  const supervisor = await site.as('supervisor');
  await supervisor.post('/crossings/210/permits', { scope: 'release', to: 'A', seconds: 900 });
  await supervisor.post('/gate-passages', VISITOR);
  const paths = [
    '/?crossing=210',
    '/log',
    '/log/commands',
    '/log/gate-a',
    '/log/handover',
    '/wall',
  ];
  const page = await openDesk(site, 'supervisor', null);
  let clicked = [];
  for (const path of paths) {
    await page.goto(path);
    await expect(page).toHaveTitle('(2) Ledvogter');
    await expect(page.getByText('Henter …')).toHaveCount(0);
    await page.keyboard.press('Shift');
    await page.evaluate(() => Object.assign(window, { isSameDocument: true, print: () => {} }));

    await site.stop();
    await expect(page.getByText(LOST).first()).toBeVisible();
    clicked = await page.evaluate(clickEverything, clicked);
    await sounding(page).toEqual(['connection']);
    await site.start();
    await expect(page).toHaveTitle('(2) Ledvogter');
    expect(await page.evaluate(() => window.isSameDocument), path).toBe(true);
  }
  expect(clicked).toEqual(
    expect.arrayContaining([
      '/wall',
      '/log/handover',
      'Log ud',
      '/log/gate-a Aflys',
      '/ Notat Skriv i loggen',
    ]),
  );
  expect(await supervisor.list('/events?type=log')).toHaveLength(2);
});

test('a page that the server fails to give is waited for, and a lost session is told', async ({
  openDesk,
}) => {
  const site = await startSite();
  await (await site.gateway()).report(FAULTY);
  const page = await openDesk(site, 'operator', '/log');
  await allowSound(page);
  await sounding(page).toEqual(['high']);
  // As in the seconds before the desk knows of an outage, with and without a proxy in between.
  const failures = [(route) => route.abort(), (route) => route.fulfill({ status: 502 })];
  await page.route(/handover.*\.txt/, (route) => failures.shift()?.(route) ?? route.continue());
  await page.getByRole('link', { name: 'Vagtskifte' }).click();
  await expect(page.getByRole('heading', { name: 'Vagtskifte' })).toBeVisible();
  expect([failures.length, await page.evaluate(() => window.sounded)]).toEqual([0, ['high']]);

  await page.context().clearCookies();
  await expect(page.getByText('Denne plads viser ingen alarmer.')).toBeVisible();
});

test('what is done twice happens once, and the screen stays true and in reach', async ({
  openDesk,
}) => {
  const site = await startSite({ crossings });
  const gateways = await Promise.all(crossings.map(({ id }) => site.gateway(id)));
  await Promise.all(gateways.map((gateway) => gateway.report(SECURED)));
  const operator = await site.as('operator');
  const notes = async () =>
    (await operator.list('/events?type=log')).flatMap(({ text }) => text ?? []);
  const page = await openDesk(site, 'supervisor', '/', { viewport: { width: 1366, height: 768 } });
  const panel = region(page, 'Overkørsel 210');
  const dialog = page.getByRole('dialog');
  const focused = page.locator(':focus');

  await test.step('the keyboard reaches a note and an order, and a lost answer is fetched', async () => {
    await expect(page.getByText('Ingen åbne alarmer')).toBeVisible();
    await page.keyboard.press('/');
    await page.keyboard.type('210\n');
    await expect(panel).toBeFocused();
    await page.keyboard.press('o');
    await expect(region(panel, 'Ordrer').locator(focused)).toBeVisible();
    await page.keyboard.press('n');
    await page.keyboard.type('Tåge');
    const loseAnswer = (route) => route.fetch().then(() => route.abort());
    await page.route('**/notes', loseAnswer, { times: 3 });
    await page.keyboard.press('Tab');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await expect(dialog).toContainText('så det kan være gemt');
    await page.keyboard.press('Enter');
    await expect(button(panel, 'Notat')).toBeFocused();

    await page.keyboard.press('n');
    await page.keyboard.type('Sne');
    await dialog.locator('form').evaluate((form) => [form.requestSubmit(), form.requestSubmit()]);
    await expect(dialog).toBeHidden();
    expect(await notes()).toEqual(['Sne', 'Tåge']);
  });

  await test.step('a translator cannot freeze the state', async () => {
    await panel.evaluate((root) => {
      const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
      const texts = [];
      while (walker.nextNode()) texts.push(walker.currentNode);
      for (const text of texts)
        text.replaceWith(Object.assign(document.createElement('font'), { textContent: text.data }));
    });
    await gateways[0].report(OPEN);
    await expect(panel.getByText('Normalstilling', { exact: true })).toBeVisible();
  });

  await test.step('an alarm out of sight is counted, and a new high one is brought into sight', async () => {
    for (const gateway of gateways.slice(1)) await gateway.report({ ...OPEN, noMinorFault: false });
    await expect(button(page, /^Nedenfor Lav \d/)).toBeVisible();
    await page.keyboard.press('a');
    for (let row = 1; row < 8; row++) await page.keyboard.press('ArrowDown');
    await expect(button(page, /^Ovenfor Lav \d/)).toBeVisible();
    await gateways[0].report(FAULTY);
    const failed = alarmRow(page, /^210/);
    await expect(failed.getByText('Stor fejl', { exact: true })).toBeInViewport();
    await expect(panel.locator('p').nth(1)).toHaveText(/^Stor fejl/);
    await expect(region(panel, 'Indikeringer')).toContainText(
      /\d meldes ikke.*S1 Ej stor fejlFejl/,
    );

    await page.keyboard.press('a');
    await button(failed, 'Kvittér').press('Enter');
    await expect(failed).toBeFocused();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('k');
    await expect(page).toHaveTitle('(7) Ledvogter');
  });

  await test.step('the wall has no controls, and counts what it has no room for', async () => {
    await page.goto('/wall');
    await expect(alarmRow(page, /./)).toHaveCount(6);
    await expect(alarmRow(page, /./).first()).toContainText('210 Stor fejl');
    await expect(region(page, 'Alarmer')).toContainText(/DesudenLav3$/);
    await expect(page.locator(':is(a, button):visible')).toHaveCount(0);
  });

  await test.step('a second click lifts no other Passage stop, and the log tells them apart', async () => {
    for (let count = 0; count < 2; count++) {
      const { body } = await operator.post('/gate-passages', VISITOR);
      await operator.post(`/gate-passages/${body.id}/end`, { outcome: 'passage-stop' });
    }
    await page.goto('/log/gate-a');
    await button(page, 'Føreren melder: farbart').first().click();
    await expect(page.locator('li[inert]')).toHaveCount(1);
    for (const clickCount of [1, 2]) {
      await page.mouse.down({ clickCount });
      await page.mouse.up({ clickCount });
      await expect(page.getByText('»Passage stop« siden')).toHaveCount(1);
    }
    await page.getByRole('link', { name: 'Log', exact: true }).click();
    await expect(page.locator('tbody')).toContainText(
      /passage (\w{4}): føreren melder.*passage \1: over spor 0.*Stor fejl: kvitteret af supervisor/,
    );
    expect(await operator.list('/passage-stops')).toHaveLength(1);
  });

  await test.step('signing the handover oneself does not ask for it again', async () => {
    await operator.post('/notes', { text: 'Generelt' });
    await page.getByRole('link', { name: 'Vagtskifte' }).click();
    await button(page, 'Skriv under, og overtag vagten').dblclick();
    await expect(page.getByText(/Senest overtaget.*supervisor/)).toBeVisible();
    await expect(page.getByText('Noget har ændret sig')).toHaveCount(0);
  });
});
