import { expect } from '@playwright/test';
import { alarmRow, allowSound, button, sounding, startDemoSite, test } from './desk';

test('an alarm leads to its help in both languages, and the desk goes on sounding', async ({
  openDesk,
}) => {
  const page = await openDesk(await startDemoSite(), 'operator');
  await allowSound(page);
  const data = { crossing: '210', fault: 'major-fault', present: true };
  await expect(await page.request.post('/api/v1/demo/faults', { data })).toBeOK();
  await sounding(page).toEqual(['high']);
  await page.evaluate(() => (window.isSameDocument = true));

  await alarmRow(page, '210').getByRole('link', { name: 'Hjælp: Fejlmeldelampe' }).click();
  await expect(page.getByRole('heading', { name: 'Fejlmeldelampe' })).toBeInViewport();
  await button(page, 'English').click();
  await expect(page.getByRole('heading', { name: 'Fault lamp' })).toBeInViewport();
  await button(page, 'Dansk').click();

  await page.getByRole('article').getByRole('link', { name: 'åbne vejen' }).click();
  await expect(page.getByRole('heading', { name: 'Åbn vejen' })).toBeInViewport();
  const picture = page.getByRole('article').getByRole('img');
  await expect.poll(() => picture.evaluate(({ naturalWidth }) => naturalWidth)).toBeGreaterThan(0);
  expect(await page.evaluate(() => window.isSameDocument)).toBe(true);
  await sounding(page).toEqual(['high']);

  await page.getByRole('banner').getByRole('link', { name: 'Hjælp' }).click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Trafikoperatør');
  const paper = await page.pdf({ format: 'A4' });
  expect(paper.toString('latin1').match(/\/Type \/Page\b/g).length).toBeLessThanOrEqual(2);
});
