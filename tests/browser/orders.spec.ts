import { expect } from '@playwright/test';
import { mqttPlantProfile, OPENED, Plant, wireToBroker } from '../support/plant';
import { aCrossing } from '../support/samples';
import { startSite } from '../support/site';
import { button, test } from './desk';

const PHONE = { viewport: { width: 390, height: 664 } };

test('on a phone, a relay plant’s order is tested, across a reload', async ({ openDesk }) => {
  const crossing = aCrossing({ gateway: 'io', ownInterlocks: true, staleAfterS: 3600 });
  const site = await startSite({ crossings: [crossing] });
  const profile = mqttPlantProfile({ unwired: ['route', 'train'] });
  await (await site.as('admin')).post('/gateways', profile);
  const work = { by: 'Tekniker', reason: 'Idriftsættelse', seconds: 3600 };
  await (await site.as('supervisor')).post('/crossings/210/work', work);
  const plant = new Plant();
  await wireToBroker(plant, site.mqttUrl(), '210');
  const page = await openDesk(site, 'supervisor', '/?crossing=210', PHONE);
  const dialog = page.getByRole('dialog', { name: /^Afprøv/ });
  async function expectInSight(action) {
    const texts = [/Lystrup vest/, /Ingen ordre kan standse den/];
    for (const each of [...texts.map((text) => dialog.getByText(text)), button(dialog, action)])
      await expect(each).toBeInViewport({ ratio: 1 });
  }

  await button(page, /^Afprøv: Slukning/).click();
  await expect(dialog).toContainText(
    'Ledvogter kan ikke kontrollere: ingen togvej fastlagt, intet tog i overkørslen.',
  );
  await expectInSight('Vælg');
  await dialog.getByLabel('Årsag').fill('Prøve');
  await button(dialog, 'Vælg').click();
  await expectInSight('Bekræft');

  await page.reload();
  await dialog.getByLabel('Skriv overkørslens nummer').fill('210');
  await button(dialog, 'Bekræft').click();
  await expect(dialog).toContainText('Bommene går op om');
  site.clock.skip(181);
  plant.set(OPENED);
  await expect(dialog).toContainText('Udført');
  expect(plant.feeds).toBe(1);
});
