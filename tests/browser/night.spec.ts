import { expect } from '@playwright/test';
import { startMailServer } from '../support/receivers';
import { aCrossing, CLOSING, FAULTY, OPEN, SECURED } from '../support/samples';
import { freePort } from '../support/scope';
import { startSite } from '../support/site';
import { gtfsZip, spot, trainsPassing } from '../support/timetables';
import { accessibilityViolations, alarmRow, button, region, test } from './desk';

const PHONE = { viewport: { width: 390, height: 844 } };

test('the first technician sleeps, the backup accepts, a train passes untold, and the report agrees', async ({
  openDesk,
}) => {
  const mail = await startMailServer();
  const answerPort = await freePort();
  const site = await startSite({
    crossings: [aCrossing({ ...spot(9), staleAfterS: 86_400 })],
    smtpUrl: mail.url,
    mailFrom: 'occ@railway.invalid',
    answerPort,
    answerUrl: `http://127.0.0.1:${answerPort}`,
  });
  const from = new Date(site.clock.now()).toISOString();
  const admin = await site.as('admin');
  for (const [name, more] of Object.entries({ vagt: {}, bagvagt: { user: 'maintenance' } }))
    await admin.post('/recipients', {
      name,
      channel: 'email',
      address: `${name}@railway.invalid`,
      phone: '00 00 00 00',
      ...more,
    });
  await admin.post('/rules', { limits: { answerTargetS: 300, restoreTargetS: 14_400 } });
  await admin.post(
    '/timetable',
    gtfsZip(trainsPassing(spot(9), site.clock.now(), { t11001: 5, t11002: 25 })),
  );
  await expect.poll(async () => (await admin.get('/timetable')).import.step).toBe('done');

  const setup = await openDesk(site, 'admin', '/admin/calls');
  await button(setup, 'Ny vagtplan').click();
  await setup.getByLabel('Navn', { exact: true }).fill('Sikring');
  await setup.getByLabel('På skift').fill('vagt');
  await setup.getByLabel('Bagvagter').fill('bagvagt');
  await setup.getByLabel('Første vagt begynder').fill('2020-01-06T07:00');
  await button(setup, 'Gem').click();
  await setup.getByRole('link', { name: 'Sikring' }).click();
  await expect(setup.getByText('På vagt nu: vagt')).toBeVisible();
  await setup.close();

  const desk = await openDesk(site, 'operator');
  const gateway = await site.gateway();
  await gateway.report({ ...FAULTY, batteryOk: false });
  const row = alarmRow(desk, 'Lystrup vest');
  await expect(row).toContainText('vagt 00 00 00 00 er kaldt, intet svar');
  await button(row, 'Notér 11001 som underrettet').click();
  await expect(row).toContainText('Tog underrettet: 1');
  await button(row, 'Kvittér').click();

  site.clock.skip(600);
  await expect
    .poll(() => mail.mails.map(({ to }) => to[0].split('@')[0]))
    .toEqual(['vagt', 'bagvagt']);
  const [link] = /http:\S+\/answer\/\w+/.exec(mail.mails[1].raw.replaceAll('=\r\n', ''));
  const stranger = await openDesk(site, null, link, PHONE);
  expect(await accessibilityViolations(stranger)).toEqual([]);
  await button(stranger, '45 min').click();
  await expect(stranger.getByRole('status')).toContainText('Du har taget fejlen');
  await expect(row).toContainText(/bagvagt 00 00 00 00 tog fejlen.*Ventes/);

  site.clock.skip(1200);
  await expect(row).toContainText('Ikke underrettet til tiden: 11002');
  const phone = await openDesk(site, 'maintenance', '/maintenance/faults', PHONE);
  await expect(phone.getByRole('article')).toContainText(/batteri/i);
  await expect(phone.getByText('Du har ingen fejl')).toHaveCount(0);
  await button(phone, 'Jeg er fremme').click();
  await button(phone, 'Meld udbedret').click();
  await phone.getByLabel('Årsag', { exact: true }).selectOption('Batteri');
  await phone.getByLabel('Udbedring', { exact: true }).fill('Batteriet er skiftet');
  await button(phone, 'Gem').click();
  await expect(row).toContainText('Underret togene, og spørg teknikeren');
  await expect(desk.getByText(/batteri/i)).toHaveCount(0);

  for (const signals of [OPEN, CLOSING, SECURED, OPEN]) await gateway.report(signals);
  const record = region(desk, 'Fejlsager');
  await expect(record).toContainText('Ophæv meldingen om uorden');
  expect(await accessibilityViolations(desk)).toEqual([]);
  await button(record, 'Afslut fejlsagen').click();
  await button(desk.getByRole('dialog'), 'Afslut').click();
  await expect.poll(async () => (await admin.get('/crossings/210')).outOfOrder).toBeNull();

  await desk.goto('/log/handover');
  await button(desk, 'Redegør').click();
  await desk.getByLabel('Hvad skete der?').fill('Føreren standsede ved signalet');
  await button(desk.getByRole('dialog'), 'Gem').click();
  await expect(button(desk, 'Redegør')).toHaveCount(0);

  await phone.goto(
    `/maintenance/report?from=${from}&to=${new Date(site.clock.now()).toISOString()}`,
  );
  const response = region(phone, 'Fejlretning');
  await expect(response).toContainText(
    /Tid til svar1\d min.*1 over målet.*Tid til ankomst3\d min.*Tid til drift3\d min.*0 over målet.*Tog ikke underrettet1.*Batteri1/,
  );
  await response.getByRole('link', { name: 'Tid til svar' }).click();
  await expect(phone.getByRole('article')).toContainText(
    'Tog 11002: Føreren standsede ved signalet',
  );
  expect(await accessibilityViolations(phone)).toEqual([]);
});
