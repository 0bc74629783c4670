import { expect } from '@playwright/test';
import { aCrossing } from '../support/samples';
import { scope } from '../support/scope';
import { startShelly } from '../support/shelly';
import { startSite } from '../support/site';
import { accessibilityViolations, button, test } from './desk';

const PHONE = { viewport: { width: 390, height: 844 } };
const [S1, S2, S3] = [0, 1, 2];

test('a relay crossing is connected, proved on a phone, accepted and switched off', async ({
  openDesk,
}) => {
  const crossing = { commands: ['deactivate-delayed'], ownInterlocks: true, staleAfterS: 3600 };
  const site = await startSite({ crossings: [aCrossing({ ...crossing, signalDependent: true })] });
  const admin = await openDesk(site, 'admin', '/admin/commissioning?crossing=210');
  await button(admin, 'Tilslut en gateway').click();
  await admin.getByLabel('Fabrikat').selectOption('Shelly Gen2 + slukning');
  await admin.getByLabel('Gateway-id').fill('hut');
  await button(admin, 'Tilslut').click();
  await expect(admin.getByRole('dialog')).toBeHidden();
  await admin.close();
  const shelly = await startShelly(site.mqttUrl(), 'hut', { username: '210', password: 'pw-210' });
  scope.add(shelly.stop);

  const phone = await openDesk(site, 'maintenance', '/admin/commissioning?crossing=210', PHONE);
  const step = (name) => phone.getByRole('listitem', { name });
  await expect(step('Få kontakt')).toContainText('Normalstilling');
  const desk = await openDesk(site, 'supervisor', '/?crossing=210');
  const dialog = desk.getByRole('dialog');
  await button(desk, 'Markér arbejde').click();
  await dialog.getByLabel('Hvem arbejder').fill('Teknikeren');
  await dialog.getByLabel('Årsag').fill('Idriftsættelse');
  await button(dialog, 'Markér arbejde').click();

  await button(phone, 'Ledningen er ude').click();
  await expect(step('Brudprøve')).toContainText('S1 melder ingen fejl');
  shelly.set(S1, false);
  shelly.set(S2, false);
  await expect(step('Brudprøve').getByRole('status')).toContainText('stor fejl');
  await button(phone, 'Ledningen er ude').click();
  await expect(step('Brudprøve')).toContainText('Sæt ledningen i igen');
  shelly.set(S1, true);
  shelly.set(S2, true);
  await expect(button(phone, 'Godkend')).toBeDisabled();

  async function switchOff(name) {
    const pulses = shelly.pulses;
    shelly.set(S3, true);
    await button(desk, name).click();
    await dialog.getByLabel('Årsag').fill('Intet tog på vej');
    await button(dialog, 'Vælg').click();
    await dialog.getByLabel('Skriv overkørslens nummer').fill('210');
    await button(dialog, 'Bekræft').click();
    await expect(dialog).toContainText('op om');
    await expect
      .poll(() => [shelly.pulses - pulses, ...shelly.switches])
      .toEqual([1, false, false]);
    site.clock.skip(180);
    shelly.set(S3, false);
    await expect(dialog).toContainText('Udført');
    await desk.keyboard.press('Escape');
  }

  await switchOff(/^Afprøv: Slukning med tidsforsinkelse/);
  await button(phone, 'Godkend').click();
  await button(phone, 'Skriv under').click();
  await expect(step('Skriv under')).toContainText('Godkendt af maintenance');
  expect(await accessibilityViolations(phone)).toEqual([]);
  expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await phone.emulateMedia({ media: 'print' });
  await expect(phone.getByRole('row', { name: 'Slukning' })).toContainText('Bestået. supervisor');

  await switchOff(/^Slukning med tidsforsinkelse/);
});
