import { expect } from '@playwright/test';
import { toWallTime } from '@/components/data/wall-time';
import { alarmRow, button, region, startDemoSite, test } from './desk';

const PHONE = { viewport: { width: 390, height: 800 } };
const localIn = (minutes) =>
  toWallTime(new Date(Date.now() + minutes * 60_000).toISOString(), 'Europe/Copenhagen')
    .slice(0, 16)
    .replace(' ', 'T');

test('a technician inspects and proposes on a phone, and the supervisor approves and reviews', async ({
  openDesk,
}) => {
  const site = await startDemoSite({ historyDays: 0.1 });
  const phone = await openDesk(site, 'maintenance', '/maintenance/inspections', PHONE);
  const form = phone.getByRole('dialog');
  await expect(phone.getByText('Over tiden: 2 ·')).toBeVisible();
  await button(phone, 'Udfør').first().click();
  for (const passed of await form.getByLabel('I orden').all()) await passed.check();
  await form.getByRole('group', { name: 'Klokkerne ringer' }).getByLabel('Fejl').check();
  await form.getByLabel('Hvad er galt').fill('Den østlige er tavs');
  await button(form, 'Gem eftersynet').click();
  await expect(form.getByRole('link', { name: /fejlsag/ })).toBeVisible();
  await expect(phone.getByText('Over tiden: 1 ·')).toBeVisible();

  await phone.goto('/log/work');
  await button(phone, 'Foreslå arbejde').click();
  await form.getByLabel('Hvad skal laves').fill('Nye lamper');
  for (const id of ['184', '198']) {
    await form.getByRole('combobox').fill(id);
    await form.getByRole('option').first().click();
  }
  await button(form, /Tag dem imellem med/).click();
  await form.getByLabel('Fra', { exact: true }).fill(localIn(0));
  await form.getByLabel('Til', { exact: true }).fill(localIn(60));
  await form.getByLabel('Holdets telefon').fill('00 00 00 01');
  await button(form, 'Foreslå arbejde').click();
  await expect(form).toBeHidden();

  const desk = await openDesk(site, 'supervisor', '/log/work');
  await button(desk, 'Godkend').first().click();
  await button(desk.getByRole('dialog'), 'Godkend').click();
  await expect(desk.getByText('Godkendt af supervisor · 00 00 00 01')).toBeVisible();
  await desk.goto('/');
  await site.pass(10);
  await expect(alarmRow(desk, '189')).toContainText(/Nye lamper.*00 00 00 01/);

  await desk.goto('/log/review');
  await expect(region(desk, 'Arbejde de næste 14 dage')).toContainText('Sporarbejde (demo)');
  await expect(region(desk, 'Eftersyn over tiden, i dag').getByRole('listitem')).toHaveCount(1);
  await desk
    .getByRole('row', { name: /^Stor fejl/ })
    .getByRole('link')
    .first()
    .click();
  await expect(desk.getByRole('row', { name: /189/ })).toBeVisible();
});
