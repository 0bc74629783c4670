import { expect } from '@playwright/test';
import { aCrossing, FAULTY, OPEN, SECURED } from '../support/samples';
import { startSite } from '../support/site';
import { test } from './desk';
import { chooseCrossing } from './filters';

test('a technician filters the history, in the railway’s time and with detail', async ({
  openDesk,
}) => {
  const site = await startSite({
    crossings: [aCrossing(), aCrossing({ id: '213', name: '<b>Øst</b>' })],
  });
  const [west, east] = [await site.gateway('210'), await site.gateway('213')];
  await west.report({ ...OPEN, batteryOk: true }, { at: '2026-03-02T09:00:00Z' });
  await west.report({ ...SECURED, batteryOk: false }, { at: '2026-03-02T13:32:00Z' });
  await east.report(FAULTY);

  const page = await openDesk(site, 'maintenance', '/history');
  const rows = page.locator('tbody').getByRole('row');
  await expect(rows.filter({ hasText: 'Stor fejl: alarm udløst' })).toContainText('213 <b>Øst</b>');
  await chooseCrossing(page, '210');
  await page.getByLabel('Type').selectOption('status');
  await expect(rows).toHaveCount(2);
  // Without an end, the period would also hold today, when they all arrived.
  // Both ends are entered before the page has rendered the first, as on a slow computer.
  await page.getByPlaceholder('åååå-mm-dd tt:mm').evaluateAll((fields) =>
    fields.forEach((field, index) => {
      field.value = `2026-03-02 ${['14:00', '23:00'][index]}`;
      field.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true }));
    }),
  );
  await expect(rows).toHaveText([/14:32:00.*Bomme nede.*Batterifejl/]);
  await page.reload();
  await expect(rows).toHaveCount(1);

  const operator = await openDesk(site, 'operator', page.url());
  await expect(operator.locator('tbody')).toContainText('Bomme nede');
  await expect(operator.locator('tbody')).not.toContainText('Batteri');

  await page.goto('/history/incident?crossing=210&from=2026-03-02&to=2026-03-04');
  await expect(page.getByLabel('Fra', { exact: true })).toHaveValue('2026-03-02 03:00:00');
  await expect(page.getByLabel('Til og med')).toHaveAccessibleDescription(/højst være 2 døgn/);
});
