import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { ROLES } from '@/domain/basics/roles';
import { PASSWORD } from '../support/clients';
import { startWebhook } from '../support/receivers';
import { aCrossing, CLOSING, FAULTY, OPEN, SECURED } from '../support/samples';
import { startSite } from '../support/site';
import { accessibilityViolations, button, PAGES, region, test } from './desk';

const OF_AARHUS =
  /aarhus|letban|banedanmark|gate a\b|§|\b(SIT|SODB|GSM)\b|[æøå]|fejl|slukning|uorden|bilist|overk|\bTid\b|bom\b/i;
const OWN = 'Ring the signaller, as our book says (§4.2).';

/** Also what is only read aloud, or shown under the pointer. */
const wordsOn = (page) =>
  page.evaluate(() => [
    ...document.body.innerText.split('\n'),
    ...[...document.querySelectorAll('option')].map(({ text }) => text),
    ...['aria-label', 'title', 'placeholder'].flatMap((name) =>
      [...document.querySelectorAll(`[${name}]`)].map((each) => each.getAttribute(name)),
    ),
  ]);
const expectNeutral = (words, name) =>
  expect
    .soft(
      words.filter((text) => OF_AARHUS.test(text.replace(OWN, ''))),
      name,
    )
    .toEqual([]);

test('another railway makes the rules its own, and sees nothing of Aarhus', async ({
  openDesk,
}) => {
  test.setTimeout(180_000);
  // They lie by Aarhus's own lines, so that not even the map has an excuse.
  const crossings = [
    { id: '210', name: 'Moss Lane', signalDependent: true, coupledWith: ['213'], speedKmh: 80 },
    { id: '213', name: 'Mill Road', lat: 56.24, signalDependent: true, tracks: 2 },
  ].map((traits) => aCrossing({ staleAfterS: 86_400, ...traits }));
  const [site, hook] = [await startSite({ crossings }), await startWebhook()];
  const admin = await site.as('admin');
  await admin.post('/setup/locale', { language: 'en', timeZone: 'Europe/London' });
  await admin.post('/users', { name: 'everyone', password: PASSWORD, roles: ROLES });
  const duty = { name: 'duty', channel: 'webhook', language: 'en', kinds: ['major-fault'] };
  await admin.post('/recipients', { ...duty, address: hook.address });
  const [moss, mill] = [await site.gateway('210'), await site.gateway('213')];
  for (const signals of [OPEN, CLOSING, SECURED, OPEN, CLOSING, SECURED]) {
    site.clock.skip(26);
    await mill.report({ ...signals, noMinorFault: false, mainsOk: false });
  }
  await moss.report(FAULTY);

  const desk = await openDesk(site, 'operator');
  const row = region(desk, 'Alarms').getByRole('listitem').filter({ hasText: 'Moss Lane' });
  await expect(row).toContainText('(§7.3.1)');

  const page = await openDesk(site, 'everyone', '/admin/rules');
  const dialog = page.getByRole('dialog');
  async function submit(name) {
    expect(await accessibilityViolations(page)).toEqual([]);
    await button(dialog, name).click();
    await expect(dialog).toHaveCount(0);
  }
  await button(page, 'Start again').click();
  await expect(dialog.getByRole('row', { name: /^Train numbers/ })).toContainText('11001-13999');
  await submit('Apply');
  await expect(row).toContainText('out of order to the trains, and call');

  await button(page, 'Edit: Major fault').click();
  await dialog.getByLabel('In English').fill(OWN);
  await submit('Save');
  await expect(row).toContainText(OWN);

  await button(page, 'Edit: Times and limits').click();
  await dialog.getByLabel('The battery lasts (hours)').fill('12');
  await submit('Save');
  await button(page, 'Edit: The railway').click();
  await dialog.getByLabel('Train numbers').fill('#@##, 100-999');
  await submit('Save');

  await button(row, 'Report out of order').click();
  const train = desk.getByLabel('Train number');
  expectNeutral(await wordsOn(desk), 'the report');
  await train.fill('3041');
  await expect(desk.locator('input:invalid')).toHaveCount(1);
  await train.fill('2k45');
  await train.press('Enter');
  await expect(row).toContainText('Trains told: 1');

  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('link', { name: 'Download' }).click(),
  ]);
  const text = readFileSync(await download.path(), 'utf8').replace('"Neutral"', '"Northern"');
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'rules.json', mimeType: 'application/json', buffer: Buffer.from(text) });
  await expect(dialog.getByRole('row')).toHaveText([/^Rule/, 'NameNeutralNorthern']);
  await submit('Apply');

  async function check(name) {
    await expect(page.getByText('Loading …')).toHaveCount(0);
    expectNeutral(await wordsOn(page), name);
  }
  // The help explains the Danish terms, and an incident shows the rules as they stood before.
  for (const path of PAGES.filter((each) => !/^\/(help|history\/incident)/.test(each))) {
    await page.goto(`${path}?crossing=213`);
    await expect(page.getByRole('heading', { level: 1 })).toBeAttached();
    await check(path);
  }
  for (const [path, ...names] of [
    ['/?crossing=210', /^Open the road after delay/, 'Mark work', 'Give permission'],
    ['/admin', 'Edit 210'],
  ]) {
    await page.goto(path);
    for (const name of names) {
      await button(page, name).first().click();
      await check(String(name));
      await page.keyboard.press('Escape');
    }
  }

  for (const table of ['events', 'alarms', 'closures', 'register'])
    // A change of the rules is journalled with the old values.
    expectNeutral(
      (await admin.get(`/${table}.csv`))
        .split('\n')
        .filter((line) => !line.includes(';rules-changed;')),
      table,
    );
  const { body } = await admin.post('/crossings/213/cells', {
    cells: { commands: 'deactivate same-closure-on' },
  });
  expect(body.warnings).toHaveLength(2);
  expectNeutral(
    body.warnings.map(({ message }) => message),
    'warnings',
  );
  expect(hook.messages).toHaveLength(1);
  expectNeutral([JSON.stringify(hook.messages)], 'the call');
});
