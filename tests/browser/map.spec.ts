import { expect } from '@playwright/test';
import { aCrossing, OPEN } from '../support/samples';
import { startSite } from '../support/site';
import { aStreetMap } from '../support/street-map';
import { gtfsZip, spot, trainsPassing } from '../support/timetables';
import { button, test } from './desk';

test('a railway anywhere has its lines, the world and its own streets, all offline', async ({
  openDesk,
}) => {
  const crossings = [0, 1, 2].map((index) =>
    aCrossing({ id: `${index}`, line: 'Fen', km: 200 * index, lat: 52 + index, lon: -1 }),
  );
  const site = await startSite({ crossings, pmtiles: aStreetMap({ attribution: 'Test map' }) });
  const page = await openDesk(site, 'operator', '/');
  await expect(page.getByText('Natural Earth · Test map')).toBeVisible();
  await expect(
    page.locator('.leaflet-world-pane .fill-land:not([d="M0 0"])').first(),
  ).toBeAttached();
  await expect(page.locator('.leaflet-overlay-pane path:not([d="M0 0"])')).toHaveCount(1);
  const isPainted = (canvas) =>
    canvas.getContext('2d').getImageData(0, 0, 256, 256).data.some(Boolean);
  await expect
    .poll(async () => {
      const tiles = await page.locator('canvas.leaflet-tile-loaded').all();
      return (await Promise.all(tiles.map((tile) => tile.evaluate(isPainted)))).includes(true);
    })
    .toBe(true);

  for (let step = 0; step < 5; step++) await button(page, 'Zoom ud').click();
  await expect(page.locator('main')).not.toContainText('Aarhus');
});

test('on a bad day no alarm is cut off or covered, and the trains that are due are drawn', async ({
  openDesk,
}) => {
  const crossings = Array.from({ length: 24 }, (_, index) =>
    aCrossing({
      id: `${100 + index}`,
      line: `L${index % 3}`,
      km: index,
      staleAfterS: 86_400,
      ...spot(index / 2, 9 * (index % 3)),
    }),
  );
  const site = await startSite({ crossings });
  const trains = trainsPassing(crossings[21], site.clock.now(), { t11001: 9, t11002: 20 });
  const admin = await site.as('admin');
  await admin.post('/timetable?name=plan.zip', gtfsZip(trains));
  await expect.poll(async () => (await admin.get('/timetable')).import.step).toBe('done');
  for (const { id } of crossings.slice(0, 14))
    await (await site.gateway(id)).report({ ...OPEN, noMajorFault: false });
  const operator = await site.as('operator');
  await operator.post('/crossings/100/out-of-order', { train: '11001' });

  const viewport = { width: 1600, height: 900 };
  const page = await openDesk(site, 'operator', '/?view=lines&crossing=100', { viewport });
  await expect(page.getByText('Ventet tog, et skøn')).toBeVisible();
  await expect(page.getByText(/^11001 ca\. \d min$/)).toHaveCount(1);
  const tags = page.locator('button[aria-pressed][title*="Stor fejl"]');
  await expect(tags).toHaveCount(14);
  const isCutOff = (tag) =>
    [tag.closest('li'), ...tag.querySelectorAll('span:not(.sr-only)')].some(
      (each) => each.scrollWidth > each.clientWidth + 1,
    );
  for (const each of await tags.all()) expect(await each.evaluate(isCutOff)).toBe(false);

  await page.setViewportSize({ width: 1024, height: 768 });
  await page.goto('/?view=both');
  const onMap = page.locator('.leaflet-container button[aria-pressed]');
  await expect(onMap.and(tags)).toHaveCount(14);
  const overlaps = (all) =>
    all
      .map((each) => each.getBoundingClientRect())
      .filter((a, index, boxes) =>
        boxes
          .slice(0, index)
          .some(
            (b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom,
          ),
      ).length;
  await expect.poll(() => onMap.evaluateAll(overlaps)).toBe(0);

  await site.stop();
  await expect(page.getByText(/^11001 ca\./)).toHaveCount(0);
});
