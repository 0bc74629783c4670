/**
 * Takes the manual's pictures, from the demo and from an empty installation. Build first:
 * `npm run build && npx tsx tests/pictures.ts [FOLDER]`.
 */
import { join } from 'node:path';
import { chromium, expect, type Locator, type Page } from '@playwright/test';
import { connectAsync } from 'mqtt';
import { MAKES } from '@/domain/crossing/gateways/makes';
import { alarmRow, button, startDemoSite, tag } from './browser/desk';
import { PASSWORD } from './support/clients';
import { scope } from './support/scope';
import { startSite } from './support/site';
import { findBrowser } from './support/tools.js';

const folder = process.argv[2] ?? 'docs/pictures';

const DESK = { width: 1920, height: 1080 };
const LAPTOP = { width: 1366, height: 768 };
const TALL = { width: 1366, height: 1000 };
const PHONE = { width: 390, height: 1000 };

/** The demo runs in real time, and its alarms take up to half a minute to come. */
const TIMEOUT_MS = 90_000;

/** The crossings north of Kolind on Grenaabanen. */
const BEHIND_THE_CUT = '146 148 150 152 154 157 159 161 163 165 167 170'.split(' ');

const browser = await chromium.launch({ executablePath: findBrowser() });
scope.add(() => browser.close());

/** Opens a page in a browser of its own, signed in. */
async function open(site, user: string, path: string, options = {}): Promise<Page> {
  const page = await browser.newPage({
    baseURL: site.url,
    viewport: LAPTOP,
    timezoneId: 'Europe/Copenhagen',
    reducedMotion: 'reduce',
    ...options,
  });
  if (site.demo) await post(page, '/demo/session', { role: user });
  else await post(page, '/session', { username: user, password: PASSWORD });
  page.setDefaultTimeout(TIMEOUT_MS);
  await visit(page, path);
  return page;
}

async function visit(page: Page, path: string): Promise<void> {
  await page.goto(path);
  await page.getByRole('main').waitFor();
  // A page warns that it cannot sound until a key has been pressed. This one is no shortcut.
  await page.keyboard.press('x');
}

async function post(page: Page, route: string, data: object): Promise<void> {
  const answer = await page.request.post(`/api/v1${route}`, { data });
  if (!answer.ok()) throw new Error(`POST ${route}: ${await answer.text()}`);
}

/** Waits for `sign`, which shows that the page is filled in, and saves the page or a `part` of it. */
async function take(name: string, sign: Locator, part: Locator | Page = sign.page()) {
  await sign.first().waitFor();

  // Charts and the map are drawn a moment after their text.
  await sign.page().waitForTimeout(1500);
  await part.screenshot({ path: join(folder, `${name}.png`), animations: 'disabled' });
  console.log(`${name}.png`);
}

/** The demo opens with a stor fejl at 189, and with 226a closed for too long. */
async function atTheDesk(demo): Promise<void> {
  const desk = await open(demo, 'operator', '/?crossing=189', { viewport: DESK });

  await take('overview', alarmRow(desk, '226a'));
  await desk.emulateMedia({ colorScheme: 'dark' });
  await visit(desk, '/?view=lines');
  await take('lines', tag(desk, '189'));
  await desk.close();

  const wall = await open(demo, 'operator', '/wall', { viewport: DESK, colorScheme: 'dark' });
  await take('wall', wall.getByText('226a'));
  await wall.close();

  const supervisor = await open(demo, 'supervisor', '/?crossing=226a');
  await button(supervisor, /^Slukning med tidsforsinkelse/).click();
  await take('command', supervisor.getByRole('dialog').getByRole('listitem'));
  await supervisor.close();

  const operator = await open(demo, 'operator', '/log');
  await post(operator, '/crossings/189/out-of-order', { train: '11003' });
  await visit(operator, '/log/handover');
  await take('handover', operator.getByText('11003'));
  await operator.close();
}

async function inMaintenance(demo): Promise<void> {
  // The demo wears the barrier drive of 507.
  const page = await open(demo, 'maintenance', '/maintenance/crossing?crossing=507', {
    viewport: TALL,
  });
  await take('crossing', page.getByRole('main').getByRole('img'));

  const { items } = await (await page.request.get('/api/v1/closures?crossing=210')).json();
  const { startedAt, openMs } = items.find((closure) => closure.trainMs && closure.openMs);
  const from = new Date(Date.parse(startedAt) - 20_000).toISOString();
  const to = new Date(Date.parse(startedAt) + openMs + 20_000).toISOString();
  await visit(page, `/history/timing?crossing=210&from=${from}&to=${to}`);
  await take('timing', page.getByRole('img', { name: /Tidsdiagram/ }));
  await page.close();

  const phone = await open(demo, 'maintenance', '/maintenance/commissioning?crossing=508', {
    viewport: PHONE,
  });
  const contacts = phone.getByRole('row', { name: /^S1/ });
  await contacts.first().evaluate((row) => row.scrollIntoView({ block: 'center' }));
  await take('commissioning', contacts);
  await phone.close();
}

async function onABadDay(demo): Promise<void> {
  const page = await open(demo, 'supervisor', '/', { viewport: DESK });
  for (const crossing of BEHIND_THE_CUT)
    await post(page, '/demo/faults', { crossing, fault: 'link-cut', present: true });

  await take('bad-day', alarmRow(page, `${BEHIND_THE_CUT.length} overkørsler`));
  await page.close();
}

async function onTheFirstDay(): Promise<void> {
  const site = await startSite({ crossings: [], timeZone: undefined });
  const page = await open(site, 'admin', '/admin/start', {
    viewport: TALL,
    locale: 'en-GB',
    timezoneId: 'Europe/London',
  });
  await post(page, '/setup/locale', { language: 'en', timeZone: 'Europe/London' });
  await take('start', page.getByRole('heading', { name: 'Get started' }));

  const rows = Array.from({ length: 12 }, (_, index) => {
    const number = index + 1;
    return `LC${number},Test Lane ${number},TST,${number}m 0ch,${384_600 + 1400 * index},${398_100 + 800 * index}`;
  });
  const list = ['Crossing ID,Unique Name,ELR,Mileage,Easting,Northing', ...rows].join('\n');
  const file = { name: 'made-up-crossings.csv', mimeType: 'text/csv', buffer: Buffer.from(list) };
  await page.locator('input[type=file]').setInputFiles(file);
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Grid (EPSG)').fill('27700');
  await dialog.getByLabel('Grid (EPSG)').press('Enter');
  await take('import', dialog.getByRole('group', { name: /^Map/ }), dialog);
  await page.close();
}

async function mappingASignal(): Promise<void> {
  const site = await startSite();
  const admin = await open(site, 'admin', '/admin');
  const roles = ['admin', 'maintenance'];
  await post(admin, '/users', { name: 'test', password: PASSWORD, roles });
  await post(admin, '/gateways', { ...MAKES.kepware.profile, name: 'kepware' });
  const cells = { gateway: 'kepware', gateway_id: 'Line1.X210' };
  await post(admin, '/crossings/210/cells', { cells });
  await admin.close();

  const page = await open(site, 'test', '/admin/commissioning?crossing=210');
  const gateway = await connectAsync(site.mqttUrl(), { username: '210', password: 'pw-210' });
  scope.add(() => gateway.endAsync(true));
  const tags = Object.entries({ S1: true, S2: true, S3: true, H3: true });
  const value = button(page, "$.values[?@.id=='{gateway_id}.H3'].v = true").first();
  // The page lists only the messages that come after it has begun to listen.
  await expect(async () => {
    const values = tags.map(([name, v]) => ({
      id: `Line1.X210.${name}`,
      v,
      q: true,
      t: Date.now(),
    }));
    await gateway.publishAsync('iotgateway/Line1.X210', JSON.stringify({ values }), { qos: 1 });
    await value.waitFor({ timeout: 3000 });
  }).toPass({ timeout: 30_000 });
  await value.click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Signal', { exact: true }).selectOption('barriersDown');
  await take('mapping', dialog.getByRole('row'), dialog);
  await page.close();
}

try {
  await onTheFirstDay();
  await mappingASignal();
  const demo = await startDemoSite({ historyDays: 4 });
  await atTheDesk(demo);
  await inMaintenance(demo);
  await onABadDay(demo);
} finally {
  await scope.run();
}
