import { expect } from '@playwright/test';
import { aCrossing } from '../support/samples';
import { startSite } from '../support/site';
import { AT_REST, eightContacts, SAFE } from '../support/skew';
import { accessibilityViolations, alarmRow, button, region, test } from './desk';

const siteWith = (...rows) =>
  startSite({ crossings: rows.map((traits) => aCrossing({ staleAfterS: 86_400, ...traits })) });

test('an operator orders sen tænding, but no slukning (§5.3.2.1)', async ({ openDesk }) => {
  const site = await siteWith({
    signalDependent: true,
    commands: ['late-activation-on', 'deactivate-delayed'],
  });
  const gateway = await site.gateway();
  await gateway.report({ ...SAFE, lateActivation: false });
  const page = await openDesk(site, 'operator', '/?crossing=210');
  await expect(region(page, 'Uordenssignalet bør vise')).toContainText(
    /Intet lys.*hovedsignalet kan vise kør/,
  );
  await expect(button(page, /^Slukning/)).toBeHidden();
  await button(page, 'Indkobl sen tænding').click();
  await page.getByLabel('Årsag').fill('Toget standser');
  await button(page, 'Vælg').click();
  await page.getByLabel('Skriv overkørslens nummer').fill('210');
  await button(page, 'Bekræft').click();
  await expect.poll(() => gateway.orders.length).toBe(2);
  await gateway.report({ ...SAFE, lateActivation: true });
  await expect(page.getByRole('dialog')).toContainText('Udført');

  const order = { crossing: '210', type: 'deactivate-delayed', reason: 'Test' };
  const [operator, supervisor] = [await site.as('operator'), await site.as('supervisor')];
  expect((await operator.call('POST', '/commands', order)).status).toBe(403);
  const { id } = (await supervisor.call('POST', '/commands', order)).body;
  for (const step of ['confirm', 'cancel'])
    expect(
      (await operator.call('POST', `/commands/${id}/${step}`, { crossing: '210' })).status,
    ).toBe(403);
});

test('a row names the coupled crossing, and a dialog the interlocks that it cannot see', async ({
  openDesk,
}) => {
  const site = await siteWith({ id: '55', coupledWith: ['56'], ownInterlocks: true }, { id: '56' });
  await (await site.gateway('55')).report(eightContacts(SAFE));
  await (await site.gateway('56')).report({ ...AT_REST, noMajorFault: false });
  const page = await openDesk(site, 'supervisor', '/?crossing=55');
  await expect(alarmRow(page, 'Stor fejl')).toContainText('Koblet med 55');
  await button(page, /^Slukning med tidsforsinkelse/).click();
  await expect(page.getByRole('dialog')).toContainText('kan ikke kontrollere: ingen togvej');
  await expect(button(page, 'Vælg')).toBeEnabled();
});

test('"Passage stop" stands until the driver has reported the track passable (SIT §3.3)', async ({
  openDesk,
}) => {
  const site = await startSite();
  const operator = await site.as('operator');
  const begin = () =>
    operator.call('POST', '/gate-passages', { name: 'A', company: 'B', phone: '00000000' });
  await begin();
  const page = await openDesk(site, 'operator', '/log/gate-a');
  await button(page, 'Afslut med »Passage stop«').click();
  await expect(page.getByText('»Passage stop« siden')).toBeVisible();
  await begin();
  await expect(page.getByRole('alert').filter({ hasText: 'Frigiv ikke bommene' })).toBeVisible();
  expect(await accessibilityViolations(page)).toEqual([]);

  await page.goto('/log/handover');
  await button(page, 'Føreren melder: ikke farbart').click();
  await expect(page.getByText('Sporet er meldt ikke farbart')).toBeVisible();
  await button(page, 'Føreren melder: farbart').click();
  await expect(page.getByText('»Passage stop« siden')).toBeHidden();
});
