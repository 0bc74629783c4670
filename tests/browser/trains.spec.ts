import { expect } from '@playwright/test';
import { aCrossing, OPEN } from '../support/samples';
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
import {
  accessibilityViolations,
  alarmRow,
  allowSound,
  button,
  region,
  sounding,
  test,
} from './desk';

test('an admin imports a timetable, and at a stor fejl the operator tells its trains', async ({
  openDesk,
}) => {
  const feed = await serveFeed(() => gtfsRealtime(site.clock.now(), [lateBy('t11001', 900)]));
  const crossing = aCrossing({ ...spot(9), staleAfterS: 86_400, commands: ['deactivate-delayed'] });
  const site = await startSite({ crossings: [crossing], realtimeUrl: [feed], realtimeEveryS: 0.2 });

  const admin = await openDesk(site, 'admin', '/admin/timetable');
  await expect(admin.getByText('Ingen køreplan')).toBeVisible();
  const choose = (files) => admin.locator('input[type=file]').setInputFiles(saved(gtfsZip(files)));
  await choose({ 'routes.txt': 'route_id\nrail' });
  await expect(admin.getByText('routes.txt, linje 1: kolonnen route_type mangler')).toBeVisible();
  await choose(trainsPassing(spot(9), site.clock.now(), { t11001: -6, t11002: 20, t11003: 34 }));
  await expect(admin.getByText('gtfs.zip er indlæst.')).toBeVisible();
  await expect(admin.getByText(/udløber efter .* Indlæs en ny/)).toBeVisible();
  await admin.close();

  const page = await openDesk(site, 'supervisor', '/?crossing=210');
  await allowSound(page);
  const gateway = await site.gateway();
  await gateway.report({ ...OPEN, outOfNormal: true });
  await expect(region(page, 'Næste tog').getByRole('listitem')).toHaveText([
    /11001 mod B-by.*15 min forsinket/,
    /11002 mod A-by.*køreplan/,
  ]);
  await button(page, /^Slukning med tidsforsinkelse/).click();
  await expect(region(page, 'Ventede tog')).toContainText(/11001.*Der kan komme andre tog/);
  await button(page, 'Annullér').click();
  await button(page, 'Luk panelet').click();

  await gateway.report({ ...OPEN, noMajorFault: false });
  const row = alarmRow(page, 'Stor fejl');
  await button(row, 'Kvittér').click();
  await button(row, 'Notér 11001 som underrettet').click();
  await expect(button(row, 'Er underrettet: 11001')).toBeVisible();
  await button(row, 'Meld i uorden').click();
  const dialog = page.getByRole('dialog');
  await button(dialog, 'Notér 11002 som underrettet').click();
  await expect(button(dialog, 'Er underrettet: 11002')).toBeVisible();
  await expect(dialog.getByLabel('Tognummer')).toBeEditable();
  expect(await accessibilityViolations(page)).toEqual([]);
  await page.keyboard.press('Escape');
  await sounding(page).toEqual([]);

  site.clock.skip(5 * 60);
  await sounding(page).toEqual(['high']);
  await expect(button(row, 'Notér 11003 som underrettet')).toBeVisible();

  await site.stop();
  await expect(row).toContainText('Togene kendes ikke lige nu.');
});
