import { expect } from '@playwright/test';
import { connectAsync } from 'mqtt';
import { MAKES } from '@/domain/crossing/gateways/makes';
import { PASSWORD } from '../support/clients';
import { startModule } from '../support/modbus';
import { aCrossing } from '../support/samples';
import { scope } from '../support/scope';
import { startSite } from '../support/site';
import { accessibilityViolations, button, test } from './desk';

async function submit(page, name) {
  expect(await accessibilityViolations(page)).toEqual([]);
  await button(page.getByRole('dialog'), name).click();
}

const tags = (values, q = true) =>
  JSON.stringify({
    values: Object.entries(values).map(([name, v]) => ({
      id: `Line1.X210.${name}`,
      v,
      q,
      t: Date.now(),
    })),
  });

test('an admin picks a make, types its id, and maps one more signal by clicking', async ({
  openDesk,
}) => {
  const site = await startSite({
    crossings: [
      aCrossing({ staleAfterS: 600, commands: [] }),
      aCrossing({ id: '211', gateway: 'kepware' }),
    ],
  });
  const page = await openDesk(site, 'admin', '/admin/commissioning?crossing=210');
  const dialog = page.getByRole('dialog');
  await button(page, 'Tilslut en gateway').click();
  await dialog.getByLabel('Fabrikat').selectOption('Kepware IoT Gateway');
  await expect(dialog.getByLabel('Gateway-id')).toHaveAccessibleDescription(/kanal og enhed/);
  await dialog.getByLabel('Gateway-id').fill('Line1.X210');
  await submit(page, 'Tilslut');
  await expect(dialog).toBeHidden();
  await expect(page.getByText('skal du have den rolle også')).toBeVisible();

  const account = { name: 'begge', password: PASSWORD, roles: ['admin', 'maintenance'] };
  await expect(await page.request.post('/api/v1/users', { data: account })).toBeOK();
  const desk = await openDesk(site, 'begge', '/admin/commissioning?crossing=210');
  const box = await connectAsync(site.mqttUrl(), { username: '210', password: 'pw-210' });
  scope.add(() => box.endAsync(true));
  const send = (topic, payload) => box.publishAsync(`${topic}/Line1.X210`, payload, { qos: 1 });
  await send('iotgateway', tags({ S1: true, S2: true, S3: false }));
  await send('extra', tags({ Word: 4 }, false));
  await send('extra', tags({ Spare: 9, Word: 4 }));
  await expect(desk.getByText('Normalstilling', { exact: true })).toBeVisible();

  const word = "$.values[?@.id=='{gateway_id}.Word']";
  const messages = desk.getByRole('list', { name: 'Meldinger' }).getByRole('listitem');
  await expect(messages).toHaveCount(3);
  await messages.first().hover();
  await send('extra', tags({ Word: 0 }));
  await expect(desk.getByText('1 venter')).toBeVisible();
  await expect(messages).toHaveCount(3);
  expect(await accessibilityViolations(desk)).toEqual([]);
  await button(messages.first(), `${word}.v = 4`).click();

  const mapping = desk.getByRole('dialog');
  await expect(mapping).toContainText('deles af 2 overkørsler');
  await mapping.getByLabel('Signal', { exact: true }).selectOption('H3 Bomme nede');
  const preview = mapping.getByRole('row');
  await expect(preview.nth(1)).toContainText('Ukendt');
  await mapping.getByLabel('Bit').fill('2');
  await button(mapping, 'Kvalitet').click();
  await button(mapping, `${word}.q = true`).click();
  await button(mapping, 'Tid').click();
  await button(mapping, `${word}.q = true`).press('ArrowRight');
  await desk.keyboard.press('Enter');
  await expect(preview).toHaveText([/Læses som/, /Ja.*\d\d:\d\d:\d\d/, /Ukendt.*kvaliteten false/]);
  await submit(desk, 'Gem');
  await expect(mapping).toBeHidden();

  await send('extra', tags({ Word: 5, Spare: 0 }));
  await expect(desk.getByRole('row', { name: 'H3 Bomme nede' })).toContainText('Ja');
  const { items } = await (await desk.request.get('/api/v1/gateways')).json();
  expect(Object.values(items[0].signals)).toContainEqual({
    topic: 'extra/{gateway_id}',
    path: `${word}.v`,
    bit: 2,
    qualityPath: `${word}.q`,
    timePath: `${word}.t`,
    invert: false,
  });
});

test('the profile dialog starts from a make, keeps what is folded away, and shows warnings', async ({
  openDesk,
}) => {
  const page = await openDesk(await startSite(), 'admin', '/admin/gateways');
  const dialog = page.getByRole('dialog');
  const saved = async () => (await (await page.request.get('/api/v1/gateways')).json()).items[0];
  await button(page, 'Profil for kontakter').click();
  await dialog.getByLabel('Begynd med et fabrikat').selectOption('Shelly Gen2');
  await button(dialog, 'Mere om S1 Ej stor fejl').click();
  await dialog.getByLabel('Sti til kvalitet').first().fill('q');
  await dialog.getByLabel('God kvalitet er').first().fill('ok, fin');
  await dialog.getByLabel('Bit').last().fill('0');
  await dialog.getByText('Livstegn og forespørgsler').click();
  await dialog.getByLabel('Egne ord').fill('vågen');
  await dialog.getByLabel('Spørg hvert').fill('7');
  await submit(page, 'Gem');
  await expect(dialog).toBeHidden();

  const expected = {
    ...structuredClone(MAKES.shelly.profile),
    name: 'shelly',
    aliveValues: ['vågen'],
    requestEveryS: 7,
  };
  Object.assign(expected.signals.noMajorFault, { qualityPath: 'q', goodQuality: ['ok', 'fin'] });
  expected.signals.noMajorFault.also[0].bit = 0;
  expect(await saved()).toEqual(expected);

  await button(page, 'Ret shelly').click();
  await dialog.getByLabel('S2 Ej lille fejl, JSON-sti').fill('values[1].v');
  await button(dialog, 'Gem').click();
  await expect(dialog).toContainText('vælger efter plads i en liste');
  expected.signals.noMinorFault.path = 'values[1].v';
  expect(await saved()).toEqual(expected);
});

test('an admin connects a Modbus module, and adds a signal to its profile', async ({
  openDesk,
}) => {
  const module = await startModule(0b1_0011);
  const site = await startSite({ crossings: [aCrossing({ commands: [] })] });
  const page = await openDesk(site, 'admin', '/admin/gateways');
  const dialog = page.getByRole('dialog');
  await button(page, 'Tilslut en gateway').click();
  await dialog.getByLabel('Overkørsel').selectOption('210');
  await dialog.getByLabel('Fabrikat').selectOption('Modbus TCP');
  await dialog.getByLabel('Adresse').fill(module.address);
  await expect(dialog.getByText('discreteInput 0–2')).toBeVisible();
  await submit(page, 'Tilslut');

  await button(page, 'Ret modbus').click();
  const row = dialog.getByRole('row', { name: /^H1/ });
  await row.getByRole('combobox').selectOption('holdingRegister');
  await row.getByRole('spinbutton').first().fill('4');
  await row.getByRole('spinbutton').last().fill('9');
  await row.getByRole('combobox').selectOption('discreteInput');
  await row.getByRole('checkbox').check();
  await submit(page, 'Gem');
  await expect(dialog).toBeHidden();

  await page.goto('/admin/commissioning?crossing=210');
  await expect(page.getByText('Normalstilling', { exact: true })).toBeVisible();
  await expect(page.getByRole('row', { name: /^H1/ })).toContainText('Nej');
  module.send = () => {};
  await expect(page.getByRole('cell', { name: /intet svar på 1000 ms/ })).toBeVisible();
});
