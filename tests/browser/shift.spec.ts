import { expect } from '@playwright/test';
import { connectGateway, PASSWORD } from '../support/clients';
import { startMosquitto } from '../support/processes';
import { aCrossing, FAULTY, OPEN, SECURED } from '../support/samples';
import { startSite } from '../support/site';
import { alarmRow, allowSound, button, region, sounding, tag, test } from './desk';

const MINOR = { ...OPEN, noMinorFault: false };
const pair = ['210', '213'].map((id, index) =>
  aCrossing({
    id,
    lat: 56.2 + index / 100,
    staleAfterS: 86_400,
    cameraUrl: `https://camera.invalid/${id}`,
  }),
);

async function submit(page, name, fields) {
  const dialog = page.getByRole('dialog');
  for (const [label, value] of Object.entries(fields)) await dialog.getByLabel(label).fill(value);
  await button(dialog, name).click();
  await expect(dialog).toBeHidden();
}

test('a shift at two desks', async ({ openDesk }) => {
  const site = await startSite({ crossings: pair });
  const [west, east] = [await site.gateway('210'), await site.gateway('213')];
  await Promise.all([west.report(OPEN), east.report(OPEN)]);
  const operator = await openDesk(site, 'operator');
  const supervisor = await openDesk(site, 'supervisor', '/log');
  await Promise.all([allowSound(operator), allowSound(supervisor)]);

  await test.step('a fault sounds on every page, and silence is not acknowledgement', async () => {
    await west.report(FAULTY);
    for (const desk of [operator, supervisor]) {
      await sounding(desk).toEqual(['high']);
      await expect(desk).toHaveTitle('(1) Ledvogter');
    }
    await button(operator, 'Afstil').click();
    await sounding(operator).toEqual([]);
    await sounding(supervisor).toEqual(['high']);
    await expect(operator).toHaveTitle('(1) Ledvogter');
  });

  await test.step('a release without permission breaks the silence', async () => {
    await east.report({ ...OPEN, manualRelease: true });
    await east.report(OPEN);
    await sounding(operator).toEqual(['medium']);
    await button(alarmRow(operator, 'Slukket uden tilladelse'), 'Kvittér').click();
  });

  await test.step('an acknowledgement shows at the other desk', async () => {
    await supervisor.getByRole('link', { name: 'Overblik' }).click();
    await button(alarmRow(operator, '210'), 'Kvittér med kommentar').click();
    await submit(operator, 'Kvittér', { Kommentar: 'Tekniker tilkaldt' });
    await expect(alarmRow(supervisor, '210')).toContainText('operator: Tekniker tilkaldt');
    await sounding(supervisor).toEqual([]);
  });

  await test.step('stor fejl prompts for telling the trains', async () => {
    await expect(alarmRow(operator, '210')).toContainText('Intet tog er underrettet');
    await button(alarmRow(operator, '210'), 'Meld i uorden').click();
    await submit(operator, 'Toget er underrettet', { Tognummer: '411023' });
    await expect(tag(supervisor, '210')).toHaveAccessibleName(/I uorden/);
    await expect(region(supervisor, 'Gælder nu')).toContainText('Underrettet: 11023');
  });

  await test.step('a permitted release is no alarm', async () => {
    await operator.keyboard.press('/');
    await operator.keyboard.type('213');
    await operator.keyboard.press('Enter');
    await button(region(operator, 'Overkørsel 213'), 'Giv tilladelse').click();
    await submit(operator, 'Giv tilladelse', { 'Til hvem': 'Fører af 11023' });
    await east.report({ ...OPEN, manualRelease: true });
    await expect(region(operator, 'Seneste hændelser')).toContainText('Fører af 11023: brugt');
    await expect(alarmRow(supervisor, '213')).toHaveCount(0);
    await button(region(operator, 'Overkørsel 213'), 'Giv tilladelse').click();
    await submit(operator, 'Giv tilladelse', { 'Til hvem': 'Fører af 11025' });
  });

  await test.step('the panel links to the camera, closes on Escape, and Back brings it back', async () => {
    const panel = region(operator, 'Overkørsel 213');
    await expect(panel.getByRole('link', { name: /kamera/i })).toHaveAttribute(
      'href',
      pair[1].cameraUrl,
    );
    await button(panel, 'Notat').click();
    await operator.keyboard.press('Escape');
    await expect(operator.getByRole('dialog')).toBeHidden();
    await expect(panel).toBeVisible();
    await operator.keyboard.press('Escape');
    await expect(panel).toBeHidden();
    await operator.goBack();
    await expect(panel).toBeVisible();
  });

  await test.step('a proving activation ends stor fejl', async () => {
    await west.report(OPEN);
    await tag(supervisor, '210').click();
    await expect(supervisor.getByText('prøvetænding')).toBeVisible();
    await button(supervisor, 'Tænding').click();
    await supervisor.getByLabel('Årsag').fill('Prøve');
    await button(supervisor, 'Vælg').click();
    await supervisor.getByLabel('Skriv overkørslens nummer').fill('210');
    await button(supervisor, 'Bekræft').click();
    await expect.poll(() => west.orders.length).toBe(2);
    await west.report(SECURED);
    await expect(operator.getByText('Ingen åbne alarmer')).toBeVisible();
    await supervisor.goto('/log/commands');
    await expect(supervisor.locator('tbody')).toContainText(
      /supervisor: Prøve.*Anmodet.*Valgt.*Bekræftet.*Udført/,
    );
  });

  await test.step('the next operator signs for what is open, and has the desk', async () => {
    await operator.goto('/log/handover');
    await expect(operator.getByRole('main')).toContainText(
      /Meldt i uorden.*Tilladt for Fører af 11025/,
    );
    await operator.getByLabel('Afløserens brugernavn').fill('supervisor2');
    await operator.getByLabel('Afløserens adgangskode').fill(PASSWORD);
    const sign = button(operator, 'Skriv under, og overtag vagten');
    await east.report(MINOR);
    await expect(sign).toBeDisabled();
    await button(operator, 'Læs igen').click();
    await sign.click();
    await expect(operator.getByRole('banner')).toContainText('supervisor2');
    await supervisor.goto('/log');
    await expect(supervisor.locator('tbody')).toContainText(
      'Vagten overtaget af supervisor2 (åbne punkter: 4)',
    );
  });
});

test('the list keeps still under the pointer, and a click covers only what was shown', async ({
  openDesk,
}) => {
  const site = await startSite({ crossings: pair });
  const [west, east] = [await site.gateway('210'), await site.gateway('213')];
  await west.report(MINOR);
  const page = await openDesk(site, 'supervisor');
  await button(alarmRow(page, '210'), 'Kvittér').hover();
  await east.report(FAULTY);
  await west.report({ ...MINOR, faultLamp: true });
  await expect(button(page, 'Vis 2 nye')).toBeVisible();
  await page.mouse.down();
  await page.mouse.up();
  await expect(page).toHaveTitle('(2) Ledvogter');
  await page.mouse.move(900, 500);
  await expect(alarmRow(page, /./)).toHaveText([/^213/, /^210/]);

  await button(alarmRow(page, '210'), 'Læg på hylden').click();
  await submit(page, 'Læg på hylden', { Årsag: 'Kendt' });
  await expect(region(page, 'Gælder nu')).toContainText(/På hylden: Fejlmeldelampe.*slutter om/);
  await expect(page).toHaveTitle('(1) Ledvogter');
});

test('a Gate A passage is worked through from the keyboard', async ({ openDesk }) => {
  const page = await openDesk(await startSite(), 'operator', '/log/gate-a');
  await button(page, 'Ny passage').click();
  await submit(page, 'Begynd', {
    Navn: 'Testperson',
    Firma: 'Testfirma',
    Mobilnummer: '+45 00 00 00 00',
  });
  await expect(page.getByText('Testperson · Testfirma')).toBeVisible();
  await expect(button(page, 'Afslut: sporet er frit')).toBeDisabled();
  for (const box of await page.getByRole('checkbox').all()) {
    await box.press('Space');
    await expect(box).toBeChecked();
  }
  await button(page, 'Afslut: sporet er frit').press('Enter');
  await expect(page.getByText('Ingen passage er i gang')).toBeVisible();
});

test('500 silent crossings are one row, and in a flood only those in view are acknowledged together', async ({
  openDesk,
}) => {
  const crossings = Array.from({ length: 500 }, (_, id) =>
    aCrossing({ id: `${id}`, lat: 56 + (id % 25) / 50, lon: 10 + Math.floor(id / 25) / 25 }),
  );
  const { url: mqttUrl } = await startMosquitto();
  const site = await startSite({ crossings, mqttUrl });
  const page = await openDesk(site, 'operator');
  await expect.poll(async () => (await page.request.get('/readyz')).ok()).toBe(true);
  site.clock.skip(31);
  await expect(page).toHaveTitle('(500) Ledvogter');
  const alarms = region(page, 'Alarmer');
  await expect(alarms.locator('li')).toHaveText([/^500 overkørsler.*Flere steder på banen/]);
  await button(alarms, 'Kvittér').click();
  await expect(page).toHaveTitle('Ledvogter');
  await page.mouse.move(700, 400);

  const { client } = await connectGateway(mqttUrl, '0');
  const status = JSON.stringify({ boot: 'a', seq: 1, signals: { ...OPEN, noMinorFault: false } });
  for (const { id } of crossings.slice(230, 270))
    client.publish(`ovk/v1/${id}/status`, status, { qos: 1 });
  await expect(page).toHaveTitle('(40) Ledvogter');
  await expect(alarms).toContainText('Alarmbyge540 på 10 minutter');
  // The pointer stays on the button, and each click takes as many as it says.
  for (let [round, left] = [0, 40]; round < 3; round++) {
    const next = button(page, /^Kvittér de synlige \([1-9]\)/);
    left -= Number(/\d/.exec(await next.textContent())[0]);
    await next.click();
    await expect(page).toHaveTitle(`(${left}) Ledvogter`);
  }
  await tag(page, '250').press('Enter');
  await expect(region(page, 'Overkørsel 250')).toContainText('Lille fejl');
});
