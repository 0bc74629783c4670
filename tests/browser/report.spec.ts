import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { serveAt } from '../support/processes';
import { aCrossing, CLOSING, FAULTY, OPEN, SECURED } from '../support/samples';
import { startSite } from '../support/site';
import { button, region, test } from './desk';

test('a technician finds last month’s worst crossing, its alarms, and the file for Excel', async ({
  openDesk,
}) => {
  const site = await startSite({
    crossings: ['210', '213'].map((id) => aCrossing({ id, line: 'Grenaabanen', staleAfterS: 1e8 })),
  });
  const now = new Date(site.clock.now());
  const dayOf = (months: number, day: number) =>
    Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + months, day);
  const skipTo = (at: number) => site.clock.skip(Math.round((at - site.clock.now()) / 1000));
  const [sound, faulty] = [await site.gateway('210'), await site.gateway('213')];
  for (const gateway of [sound, faulty]) await gateway.report(OPEN);
  for (const day of [20, 24]) {
    skipTo(dayOf(2, day));
    await faulty.report(FAULTY);
    site.clock.skip(73 * 60);
    for (const signals of [OPEN, CLOSING, SECURED, OPEN]) await faulty.report(signals);
  }
  skipTo(dayOf(3, 2));
  await sound.report(OPEN);
  await site.stop();

  const page = await openDesk(
    await serveAt(site.clock.now(), site.data),
    'maintenance',
    '/maintenance',
  );
  await expect(page.getByRole('link', { name: /^Stor fejl 2 gange siden/ })).toBeVisible();
  await page.getByRole('link', { name: 'Historik', exact: true }).click();
  await page.getByRole('link', { name: 'Månedsrapport' }).click();
  await expect(page).toHaveURL(/history\/report/);
  const month = (months: number) =>
    new Date(dayOf(months, 15)).toLocaleDateString('da', { month: 'long', year: 'numeric' });
  await page.getByLabel('Periode').selectOption(month(2));
  const rows = region(page, 'Overkørsel').locator('tbody tr');
  await expect(rows).toHaveText([/^213.*99,\d+ %100,000 %2 t 26 min/, /^210.*100,000 %/]);
  await expect(region(page, 'Måned').getByRole('link')).toContainText([month(1)]);
  await button(page, 'Stor fejl').click();
  await expect(page).toHaveURL(/sort=majorFaults/);

  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'Hent til Excel' }).click();
  expect(readFileSync(await (await download).path(), 'utf8')).toMatch(
    /^\uFEFFOverkørsel;Navn.*\r\n213;Lystrup vest;Grenaabanen;[\d,]+;2,43/,
  );

  await rows.first().getByRole('link', { name: '2 t 26 min' }).click();
  await expect(page.locator('tbody tr')).toHaveText(Array(2).fill(/1 t 13 min.*Stor fejl/));
  await page.locator('tbody').getByRole('link', { name: 'Stor fejl' }).first().click();
  await expect(page.locator('tbody tr')).toHaveText([/Stor fejl.*×2.*1 af 2 udløst i perioden/]);
  await page.goto('/maintenance/crossing?crossing=213');
  await expect(page.getByRole('row', { name: /Stor fejl.*×2/ })).toBeVisible();
});
