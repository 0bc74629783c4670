import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect } from '@playwright/test';
import { connectAsync } from 'mqtt';
import writeXlsxFile from 'write-excel-file/node';
import { connectGateway, PASSWORD } from '../support/clients';
import { AT_REST, DOWN, startEdgeNode } from '../support/gateways';
import { aCrossing, OPEN } from '../support/samples';
import { scope } from '../support/scope';
import { startSite } from '../support/site';
import { accessibilityViolations, button, region, tag, test } from './desk';
import { chooseCrossing } from './filters';

const link = (page, name) => page.getByRole('link', { name, exact: true });
const choose = (page, name, buffer) =>
  page
    .locator('input[type=file]')
    .setInputFiles({ name, buffer, mimeType: 'application/octet-stream' });
async function submit(page, name) {
  expect(await accessibilityViolations(page)).toEqual([]);
  await button(page.getByRole('dialog'), name).click();
}

const sheet = (barrier) =>
  writeXlsxFile([
    ['Overkørsler, testdata'],
    ['Nr', 'Navn', 'Strækning', 'Km', 'UTM øst', 'UTM nord', 'Bomtype', 'Gateway', 'Gateway-id'],
    [1, 'Møllevej', 'Nordbanen', '1+200', 574_000, 6_224_000, 'Halvbom'],
    [2, 'Åvej', 'Nordbanen', '2+050', 575_000, 6_226_000, barrier, 'relæ-io'],
    [3, 'Skovvej', 'Nordbanen', 4.4, 576_000, 6_228_000, 'Langbom', 'edge', 'hut/ovk'],
  ]).toBuffer();

test('an engineer gets from a Danish workbook to live crossings on all three protocols', async ({
  openDesk,
}) => {
  const site = await startSite({ crossings: [] });
  const page = await openDesk(site, 'admin', '/admin', { locale: 'da-DK' });
  const dialog = page.getByRole('dialog');
  await expect(page.getByText('Registeret er tomt')).toBeVisible();
  await choose(page, 'overkørsler.xlsx', await sheet('Træbom'));
  await expect(dialog).toContainText(
    'Række 4, kolonne Bomtype: "Træbom" skal være en af halvbom, helbom, langbom',
  );
  await expect(button(dialog, 'Gennemfør')).toBeDisabled();
  await button(dialog, 'Annullér').click();
  await choose(page, 'overkørsler.xlsx', await sheet('Helbom'));
  await expect(region(page, 'Nye')).toContainText('3 Skovvej');
  await expect(dialog).toContainText('gatewayprofilen relæ-io findes ikke endnu');
  await submit(page, 'Gennemfør');

  await button(page, 'Ret 1').click();
  await dialog.getByLabel('Navn').fill('Møllevej nord');
  await dialog.getByLabel('Slukning med tidsforsinkelse').check();
  await submit(page, 'Gem');
  await expect(dialog).toContainText('§1.6.3.1');
  await button(dialog, 'Færdig').click();

  await link(page, 'Gateways').click();
  for (const [kind, name] of [
    ['kontakter', 'relæ-io'],
    ['Sparkplug B', 'edge'],
  ]) {
    await button(page, `Profil for ${kind}`).click();
    await dialog.getByLabel('Navn').fill(name);
    await submit(page, 'Gem');
    await expect(page.getByRole('row', { name })).toBeVisible();
  }

  await link(page, 'Enheder').click();
  const passwords = {};
  for (const [id, name] of [
    [1, 'Møllevej nord'],
    [2, 'Åvej'],
    [3, 'Skovvej'],
  ]) {
    await button(page.getByRole('row', { name }), 'Ny adgangskode').click();
    await button(dialog, 'Lav adgangskode').click();
    passwords[id] = await dialog.getByLabel('Kopiér den nu').inputValue();
    await button(dialog, 'Færdig').click();
  }

  await link(page, 'Idriftsættelse').click();
  await chooseCrossing(page, '2');
  await expect(page.getByText('io/2/di1')).toBeVisible();
  const box = await connectAsync(site.mqttUrl(), { username: '2', password: passwords[2] });
  scope.add(() => box.endAsync(true));
  for (const [input, payload] of [
    [1, 'ON'],
    [2, 'ON'],
    [3, 'måske'],
  ])
    await box.publishAsync(`io/2/di${input}`, payload, { qos: 1 });
  await expect(page.getByRole('list', { name: 'Meldinger' })).toContainText(
    'outOfNormal: skal være 1, true',
  );
  await expect(page.getByText('Mangler S3')).toBeVisible();
  for (const [payload, seen] of [
    ['ON', 'Kun ja'],
    ['OFF', 'Begge'],
  ]) {
    await box.publishAsync('io/2/di3', payload);
    await expect(page.getByRole('row', { name: 'S3' })).toContainText(seen);
  }
  expect(await accessibilityViolations(page)).toEqual([]);

  await (
    await connectGateway(site.mqttUrl(), '1', { username: '1', password: passwords[1] })
  ).report(OPEN);
  await startEdgeNode(site.mqttUrl(), {
    groupId: 'Crossings',
    edgeNode: 'hut',
    username: '3',
    password: passwords[3],
    devices: { ovk: { ...AT_REST, ...DOWN } },
  });
  await link(page, 'Overblik').click();
  for (const [id, state] of [
    [1, /Normalstilling/],
    [2, /Normalstilling/],
    [3, /Sikret/],
  ])
    await expect(tag(page, id)).toHaveAccessibleName(state);
});

test('a railway elsewhere gets its own lines, stations and tiles, all in sight', async ({
  openDesk,
}) => {
  const tiles = createServer((_, response) =>
    response
      .writeHead(200, { 'content-type': 'image/svg+xml' })
      .end('<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'),
  );
  await once(tiles.listen(0, '127.0.0.1'), 'listening');
  scope.add(() => tiles.close().closeAllConnections());
  const site = await startSite({
    crossings: [aCrossing({ lat: -41.2, lon: 174.9 })],
    tileUrl: `http://127.0.0.1:${tiles.address().port}/{z}/{x}/{y}.png`,
    tileAttribution: 'Test <b>tiles</b>',
  });
  const page = await openDesk(site, 'admin', '/');
  // Nothing is sent until the page has its live connection, which a crossing on it shows.
  await expect(tag(page, '210')).toBeVisible();
  await link(page, 'Administration').click();
  await link(page, 'Kort').click();
  await expect(button(page, 'Indlæs GeoJSON')).toBeVisible();
  const features = [
    {
      geometry: {
        type: 'LineString',
        coordinates: [
          [174.78, -41.28],
          [175.66, -40.95],
        ],
      },
    },
    {
      geometry: { type: 'Point', coordinates: [175.66, -40.95] },
      properties: { name: 'Endestation' },
    },
  ];
  await choose(
    page,
    'net.geojson',
    Buffer.from(JSON.stringify({ type: 'FeatureCollection', features })),
  );
  await expect(page.getByText('Indlæst: 1 linjer og 1 stationer')).toBeVisible();
  await link(page, 'Overblik').click();
  for (const shown of [
    tag(page, '210'),
    page.getByText('Endestation'),
    page.locator('.leaflet-tile-loaded').first(),
  ])
    await expect(shown).toBeInViewport();
  await expect(page.getByText('Test <b>tiles</b>')).toBeVisible();
});

test('a new user changes the password, and is signed out at once when disabled', async ({
  openDesk,
}) => {
  const site = await startSite();
  const admin = await openDesk(site, 'admin', '/admin/users');
  await button(admin, 'Ny bruger').click();
  await admin.getByLabel('Brugernavn').fill('pult2');
  for (const label of ['Ny adgangskode', 'Gentag den'])
    await admin.getByLabel(label, { exact: true }).fill(PASSWORD);
  await button(admin, 'Gem').click();
  await expect(admin.getByRole('dialog').getByRole('alert')).toHaveText(
    'Et af felterne er ikke udfyldt rigtigt.Roller: vælg mindst én',
  );
  await admin.getByLabel('Trafikoperatør').check();
  await submit(admin, 'Gem');
  await expect(button(admin, 'Ret pult2')).toBeVisible();

  const desk = await openDesk(site, 'pult2');
  await button(desk, 'pult2').click();
  await desk.getByLabel('Nuværende adgangskode').fill(PASSWORD);
  for (const label of ['Ny adgangskode', 'Gentag den'])
    await desk.getByLabel(label).fill('en helt ny kode');
  await submit(desk, 'Gem');
  await expect(desk.getByRole('dialog')).toBeHidden();
  await expect(tag(desk, '210')).toBeVisible();

  await button(admin, 'Ret pult2').click();
  await admin.getByLabel('Spærret').check();
  await submit(admin, 'Gem');
  await expect(button(desk, 'Log ind')).toBeVisible();

  await link(admin, 'Tilkald').click();
  await button(admin, 'Ny modtager').click();
  await admin.getByLabel('Navn', { exact: true }).fill('vagt');
  await admin.getByLabel('E-mail eller webhook-adresse').fill('hooks.example/vagt');
  await button(admin, 'Gem').click();
  await expect(admin.getByRole('dialog')).toContainText('En webhook-adresse begynder med https://');
  await admin.getByLabel('E-mail eller webhook-adresse').fill(`${site.url}/no-such-hook`);
  await admin.getByLabel('Format').selectOption('template');
  await admin.getByLabel('Skabelon').fill('To=%2B4512345678&Body={{text}}');
  await admin.getByRole('button', { name: 'Gem' }).click();
  await expect(admin.getByRole('dialog')).toContainText('Skabelon: er ikke JSON');
  await admin.getByLabel('HTTP-headere').fill('Content-Type: application/x-www-form-urlencoded');
  await submit(admin, 'Gem');
  await button(admin, 'Send en prøve til vagt').click();
  await expect(admin.getByRole('row', { name: 'Opgivet' })).toContainText('HTTP 404');

  await admin.setViewportSize({ width: 390, height: 844 });
  const offScreen = (all) =>
    all
      .filter((each) => each.getBoundingClientRect().right > innerWidth)
      .map((each) => each.ariaLabel ?? each.textContent);
  for (const path of ['/admin', '/admin/users', '/admin/devices', '/admin/calls']) {
    await admin.goto(path);
    await expect(admin.locator('td button').first()).toBeVisible();
    expect(await admin.locator('main button').evaluateAll(offScreen), path).toEqual([]);
  }
});
