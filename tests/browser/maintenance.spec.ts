import { createHash, verify } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { FAULTY, OPEN, SECURED } from '../support/samples';
import { startSite } from '../support/site';
import { allowSound, button, region, sounding, startDemoSite, tag, test } from './desk';
import { layoutFaults, printed } from './layout';

async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return readFileSync(await download.path());
}

test('from "needs attention" to the diagram, the export, the replay and the package', async ({
  openDesk,
}) => {
  const site = await startDemoSite({ historyDays: 0.25 });
  const page = await openDesk(site, null);
  await button(page, /^Tekniker/).click();
  await page.getByRole('link', { name: /Kører på batteri.*passager/ }).click();

  const diagram = page.getByRole('img', { name: /Tidsdiagram/ });
  await expect(diagram).toContainText(
    /S1 Ej stor fejl.*H4 Manuel slukning.*Netspænding.*Alarm: Lille fejl/,
  );
  const { x, y, width } = await diagram.boundingBox();
  const wide = page.url();
  await page.mouse.move(x + width * 0.4, y + 60);
  await page.mouse.down();
  await page.mouse.move(x + width * 0.8, y + 60);
  await page.mouse.up();
  await expect(page).not.toHaveURL(wide);
  await button(page.getByRole('row', { name: /Netspænding mangler/ }), 'Vis rå data').click();
  await expect(page.getByRole('dialog')).toContainText('"mainsOk": false');
  await page.keyboard.press('Escape');
  const csv = (
    await downloaded(page, page.getByRole('link', { name: 'Hent til Excel' }))
  ).toString();
  expect(csv).toMatch(/;172;[^;]+;Alarm;Lille fejl: alarm udløst/);

  await page.getByRole('link', { name: 'Afspil', exact: true }).click();
  await expect(page.getByRole('heading', { name: 'Afspilning af fortiden' })).toBeVisible();
  await expect(tag(page, '172')).not.toHaveAccessibleName(/Lille fejl/);
  await button(page, '20×').click();
  await button(page, 'Afspil').click();
  await expect(tag(page, '172')).toHaveAccessibleName(/Lille fejl/);

  await page.getByRole('link', { name: 'Undersøgelsespakke' }).click();
  const {
    SHA256SUMS,
    'SHA256SUMS.sig': signature,
    'public-key.pem': key,
    ...files
  } = unzipSync(await downloaded(page, button(page, 'Hent pakken')));
  const sums = Object.entries(files)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, bytes]) => `${createHash('sha256').update(bytes).digest('hex')}  ${name}\n`);
  expect(strFromU8(SHA256SUMS)).toBe(sums.join(''));
  expect(verify(null, SHA256SUMS, strFromU8(key), signature)).toBe(true);
  expect(strFromU8(files['report.html'])).toMatch(/simulerede data.*Tidslinje.*<svg/s);
});

test('a replay steps by event, offers no command, and lets live alarms through', async ({
  openDesk,
}) => {
  const site = await startSite();
  const gateway = await site.gateway();
  await gateway.report(OPEN);
  const at = new Date(site.clock.now() + 1000).toISOString();
  for (const signals of [SECURED, OPEN]) {
    site.clock.skip(60);
    await gateway.report(signals);
  }
  const page = await openDesk(site, 'supervisor', `/history/replay?crossing=210&at=${at}`);
  await allowSound(page);
  await expect(tag(page, '210')).toHaveAccessibleName(/Normalstilling/);
  for (const [name, state] of [
    ['Næste', /Sikret/],
    ['Næste', /Normal/],
    ['Forrige', /Sikret/],
  ]) {
    await button(page, `${name} hændelse`).click();
    await expect(tag(page, '210')).toHaveAccessibleName(state);
  }
  await gateway.report(FAULTY);
  await sounding(page).toEqual(['high']);
  await expect(page.getByRole('link', { name: 'Til nu: 1 uden kvittering' })).toBeVisible();
  await expect(tag(page, '210')).toHaveAccessibleName(/Sikret$/);
  await expect(region(page, 'Ordrer')).toHaveCount(0);
});

test('a technician’s pages can be read on a phone and on A4', async ({ openDesk }) => {
  test.setTimeout(300_000);
  const site = await startDemoSite({ historyDays: 0.25 });
  const page = await openDesk(site, 'maintenance', '/maintenance/faults', {
    viewport: { width: 390, height: 740 },
  });
  await button(page, 'Jeg tager den').first().click();
  await button(page, 'Gem svaret').click();
  await expect(page.getByRole('article').first()).toContainText(
    'Demovagt A 00 00 00 01 tog fejlen',
  );

  async function open(path: string) {
    await page.goto(path);
    await expect(page.getByRole('heading', { level: 1 })).toBeVisible();
    await expect(page.getByText('Henter …')).toHaveCount(0);
  }
  async function read(path: string) {
    await open(path);
    expect.soft(await layoutFaults(page), path).toEqual([]);
  }
  for (const path of ['maintenance', 'maintenance/findings', 'maintenance/alarms', 'history'])
    await read(`/${path}`);
  for (const path of ['alarms?', 'incident?', 'report/rows?figure=closures&', 'timing?last=1h&']) {
    await read(`/history/${path}crossing=507`);
    await expect(page.getByRole('main').locator('strong').first()).toHaveText(/^507 \S/);
  }

  await read('/history/report');
  const report = await printed(page, 'report');
  expect.soft(report.faults).toEqual([]);
  const listing = report.sheets.filter((text) => /\d,\d{3} %/.test(text));
  expect(listing.length).toBeGreaterThan(1);
  for (const text of listing) expect.soft(text).toMatch(/Tilgængelighed.*Lukninger/);

  await read('/maintenance/crossing?crossing=507');
  await expect(button(page, 'Udskriv')).toBeVisible();
  const sheet = await printed(page, 'data-sheet');
  expect.soft(sheet.faults).toEqual([]);
  expect(sheet.sheets.length).toBeGreaterThan(1);
  for (const text of sheet.sheets) expect.soft(text).toMatch(/507 .+ · .+ – .+ · simulerede data/);

  await open('/history/replay?crossing=507');
  await page.getByRole('main').evaluate((main) => main.scrollTo(0, main.scrollHeight));
  await expect(button(page, 'Afspil')).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('main').locator('time').first()).toBeInViewport({ ratio: 1 });
});
