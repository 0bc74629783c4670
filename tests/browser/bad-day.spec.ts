import { expect } from '@playwright/test';
import { PASSWORD } from '../support/clients';
import { aCrossing, FAULTY, OPEN, SECURED } from '../support/samples';
import { startSite } from '../support/site';
import {
  gtfsRealtime,
  gtfsZip,
  lateBy,
  saved,
  serveFeed,
  spot,
  trainsPassing,
} from '../support/timetables';
import { accessibilityViolations, allowSound, button, region, sounding, test } from './desk';

const LAPTOP = { viewport: { width: 1366, height: 768 } };
const PHONE = { viewport: { width: 390, height: 844 } };
const NOTE = 'Tekniker tilkaldt, ankommer 18:40';
const staleAfterS = 86_400;

const stretch = Array.from({ length: 15 }, (_, index) =>
  aCrossing({
    ...{ id: `${160 + index}`, name: `Markvej ${index + 1}`, staleAfterS },
    ...{ line: 'Grenaabanen', km: 40 + 2 * index, ...spot(14 + index, 4 + 1.7 * index) },
  }),
);
const elsewhere = aCrossing({
  ...{ id: '502', name: 'Gunnar Clausens Vej', staleAfterS },
  ...{ line: 'Odderbanen', km: 7.3, ...spot(9) },
});

/** Whatever scrolls, or is too wide for its place. */
function overflowing() {
  return [...document.querySelectorAll('html, main, main *')]
    .filter((element) => !element.closest('.leaflet-container, .sr-only, svg'))
    .filter((element) => {
      const scrolls = /auto|scroll/.test(getComputedStyle(element).overflowY);
      const isTooHigh = element.scrollHeight > element.clientHeight + 1;
      const isTooWide = element.clientWidth > 0 && element.scrollWidth > element.clientWidth + 1;
      return (scrolls && isTooHigh) || isTooWide;
    })
    .map((element) => `${element.className}: ${element.textContent.slice(0, 60)}`);
}

for (const language of ['da', 'en']) {
  const t = (danish, english) => (language === 'da' ? danish : english);

  test(`a bad day takes two sounds and no scrolling (${language})`, async ({ openDesk }) => {
    const feed = await serveFeed(() => gtfsRealtime(site.clock.now(), [lateBy('t11001', 900)]));
    const crossings = [...stretch, elsewhere];
    const site = await startSite({ crossings, realtimeUrl: [feed], realtimeEveryS: 0.2 });
    const admin = await openDesk(site, 'admin', '/admin/timetable');
    await expect(admin.getByText('En høj alarm tilkalder ingen.')).toBeVisible();
    const timetable = gtfsZip(
      trainsPassing(elsewhere, site.clock.now(), { t11001: -6, t11002: 20 }),
    );
    await admin.locator('input[type=file]').setInputFiles(saved(timetable));
    await expect(admin.getByText('gtfs.zip er indlæst.')).toBeVisible();
    await admin.close();
    const gateways = await Promise.all(crossings.map(({ id }) => site.gateway(id)));
    await Promise.all(gateways.map((gateway) => gateway.report(OPEN)));

    const page = await openDesk(site, 'operator', '/', LAPTOP);
    await allowSound(page);
    if (language === 'en') await button(page, 'English').click();
    const rows = region(page, t('Alarmer', 'Alarms')).locator('li');
    const [cut, fault] = [rows.filter({ hasText: 'Grenaabanen' }), rows.filter({ hasText: '502' })];
    const acknowledge = (row) => button(row, t('Kvittér', 'Acknowledge')).click();
    const fits = () => expect.poll(() => page.evaluate(overflowing)).toEqual([]);

    await test.step('fifteen crossings fall silent, and the last do not break the silence', async () => {
      for (const { client } of gateways.slice(0, 5)) client.stream.destroy();
      await expect(cut).toContainText(t('5 overkørsler', '5 crossings'));
      await sounding(page).toEqual(['medium']);
      await page.keyboard.press('F9');
      for (const { client } of gateways.slice(5, 15)) client.stream.destroy();
      await expect(rows).toHaveText([
        t(
          /^15 overkørsler.*Ingen kontakt.*km 40,0–68,0/,
          /^15 crossings.*No contact.*km 40.0–68.0/,
        ),
      ]);
      await expect(page.locator('[data-stretch]')).toHaveAttribute('d', /^(M[^M]+){15}$/);
    });

    await test.step('a stor fejl stays on top until both its trains are told', async () => {
      await gateways[15].report(FAULTY);
      await sounding(page).toEqual(['high']);
      await expect(fault).toContainText(
        t(/11001.*15 min forsinket.*11002/, /11001.*15 min late.*11002/),
      );
      await fits();
      expect(await accessibilityViolations(page)).toEqual([]);
      await acknowledge(fault);
      for (const train of ['11001', '11002']) {
        await page.mouse.move(700, 400);
        await expect(rows).toHaveText([/^502.*operator/, /^15 /]);
        await button(fault, t(`Notér ${train} som underrettet`, `Driver told: ${train}`)).click();
        await expect(button(fault, `${t('Er underrettet', 'Told')}: ${train}`)).toBeVisible();
      }
      await page.mouse.move(700, 400);
      await expect(rows).toHaveText([/^15 /, /^502/]);
      await acknowledge(cut);
      await expect(page).toHaveTitle('Ledvogter');
    });

    await test.step('the stretch opens, and shrinks as a crossing returns', async () => {
      await (await site.gateway('160')).report(OPEN, { boot: 'b' });
      await expect(cut).toContainText(t(/^14 .*km 42,0–68,0/, /^14 .*km 42.0–68.0/));
      await cut.locator('summary').press('Enter');
      await expect(cut.locator('details').getByRole('link')).toHaveCount(14);
      await cut.locator('summary').press('Enter');
    });

    await test.step('the shift is handed over, with its note', async () => {
      await (await site.as('operator')).post('/notes', { crossing: '502', text: NOTE });
      await page.mouse.move(700, 400);
      await expect(fault).toContainText(NOTE);
      await fits();
      await page.getByRole('link', { name: t('Vagt', 'Shift'), exact: true }).click();
      await page.getByRole('link', { name: t('Vagtskifte', 'Handover') }).click();
      await expect(page.getByRole('main')).toContainText(
        new RegExp(`502.*${NOTE}.*14 .*Grenaabanen.*11001, 11002`),
      );
      await fits();
      await page.getByLabel(t('Afløserens brugernavn', 'Relief’s username')).fill('supervisor');
      await page.getByLabel(t('Afløserens adgangskode', 'Relief’s password')).fill(PASSWORD);
      await button(page, t('Skriv under, og overtag vagten', 'Sign and take over')).click();
      await expect(page.getByRole('banner')).toContainText('supervisor');
    });

    expect(await page.evaluate(() => window.sounded)).toEqual(['medium', 'high']);
  });
}

test('nothing that goes wrong in a shift goes unsaid', async ({ openDesk }) => {
  const site = await startSite({ crossings: [aCrossing({ staleAfterS }), elsewhere] });
  const [west, south] = [await site.gateway('210'), await site.gateway('502')];
  await Promise.all([west.report(SECURED), south.report(OPEN)]);
  const page = await openDesk(site, 'supervisor', '/?crossing=210', LAPTOP);
  const alarms = region(page, 'Alarmer');

  await test.step('a slukning says what stops it, and its failure says which and why', async () => {
    await button(page, /^Slukning med tidsforsinkelse/).click();
    await expect(page.getByRole('dialog')).toContainText(/3 min.*Ingen ordre kan standse den/);
    await page.getByLabel('Årsag').fill('Intet tog');
    await button(page, 'Vælg').click();
    await page.getByLabel('Skriv overkørslens nummer').fill('210');
    await button(page, 'Bekræft').click();
    await button(page, 'Luk').click();
    await expect(region(page, 'Igangværende ordrer')).toContainText(
      'fastlæg togvej for at afbryde',
    );
    await west.report({ ...SECURED, routeLocked: true });
    await expect(alarms).toContainText(
      'Slukning med tidsforsinkelse afbrudt: Der er fastlagt togvej',
    );
  });

  await test.step('an acknowledgement that is held up on its way does nothing', async () => {
    const holdUp = (route) => {
      site.clock.skip(6);
      return route.continue();
    };
    await page.route('**/alarms/acknowledge', holdUp, { times: 1 });
    await button(alarms, 'Kvittér').click();
    await expect(alarms).toContainText('Klikket nåede for sent frem');
    await expect(page).toHaveTitle('(1) Ledvogter');
    await page.mouse.move(700, 400);
  });

  await test.step('the technician sees the cause on a phone, and the desk hears back', async () => {
    await south.report({ ...FAULTY, lamps: { A: 'dark' } });
    site.clock.skip(5);
    const phone = await openDesk(site, 'maintenance', '/?crossing=502', PHONE);
    const panel = region(phone, 'Overkørsel 502');
    await expect(panel.getByText('Signal A er utidigt slukket')).toBeInViewport();
    expect((await phone.getByRole('banner').boundingBox()).height).toBeLessThan(60);
    await button(panel, 'Jeg er på vej').click();
    await button(phone, 'Send til vagten').click();
    await expect(alarms).toContainText('maintenance: Tekniker er på vej');
    await expect(page.getByText('Signal A er')).toHaveCount(0);
  });

  await test.step('the handover marks a stor fejl that no train has been told of', async () => {
    await page.goto('/log/handover');
    await expect(alarms).toContainText(/502.*Intet tog er underrettet.*Tekniker er på vej/);
  });

  await test.step('the last desk is asked before it signs out, and sounds if it is thrown out', async () => {
    await button(page, 'Log ud').click();
    await expect(page.getByRole('dialog')).toContainText('Alarmer uden kvittering: 2');
    await button(page, 'Annullér').click();
    await page.request.delete('/api/v1/session');
    await expect(page.getByText('Denne plads viser ingen alarmer.')).toBeVisible();
    await sounding(page).toEqual(['connection']);
    expect(await accessibilityViolations(page)).toEqual([]);
    await button(page, 'Afstil').click();
    await sounding(page).toEqual([]);
    await page.reload();
    await expect(page.getByText('Denne plads viser ingen alarmer.')).toBeVisible();
  });
});
