/** No upload, stale form or reused number takes away what stands. */
import { expect, test } from 'vitest';
import { readApart } from '@/server/imports/job-process';
import { Caller } from '../../support/clients';
import { aCrossing, FAULTY } from '../../support/samples';
import { startSite } from '../../support/site';

const codeOf = async (answer) => (await answer).body.error?.code;
const crossings = [
  aCrossing({ staleAfterS: 86_400 }),
  aCrossing({ id: '2', tracks: 2, alarmAfterS: 400, staleAfterS: 86_400 }),
  aCrossing({ id: '3', alarmAfterS: 900, staleAfterS: 86_400 }),
];

test('a file that takes too much memory or time ends only its reader', async () => {
  const bytes = Buffer.from(`[${'{"a":[]},'.repeat(1_000_000)}0]`);
  const read = (limits) => readApart('readGeoJson', [bytes], undefined, limits);
  await expect(read({ heapMb: 40, timeS: 60 })).rejects.toThrow('takes over 40 MB');
  await expect(read({ heapMb: 1024, timeS: 0.01 })).rejects.toThrow('takes over 0.01 s');
});

test('a line of millions of commas is refused, and the watch goes on', async () => {
  const site = await startSite();
  const [admin, gateway] = [await site.as('admin'), await site.gateway()];
  const [{ body }] = await Promise.all([
    admin.post('/register/preview', `id,name,lat,lon\n${','.repeat(49e6)}x`),
    gateway.report(FAULTY),
  ]);
  expect(body.problems).toMatchObject([{ message: expect.stringContaining('too large at row 2') }]);
  expect(await admin.alarm('major-fault')).toMatchObject({ active: true });
});

test('a form that stood open overwrites nothing', async () => {
  const site = await startSite();
  const admin = await site.as('admin');
  const isStale = async (path, body) =>
    expect(await codeOf(admin.post(path, body))).toBe('changed-meanwhile');

  const user = (await admin.list('/users')).find(({ name }) => name === 'operator');
  await admin.post('/users/operator', { disabled: true, expected: user });
  await isStale('/users/operator', { roles: ['supervisor'], disabled: false, expected: user });
  expect((await new Caller(site.url).signIn('operator')).status).toBe(401);

  await admin.post('/setup/locale', { language: 'en', timeZone: 'UTC' });
  await isStale('/setup/locale', { language: 'da', timeZone: 'UTC', expected: { language: 'da' } });

  const fresh = {
    name: 'duty',
    channel: 'webhook',
    address: 'http://127.0.0.1:9/',
    expected: null,
  };
  const { body: recipient } = await admin.post('/recipients', fresh);
  expect(recipient.language).toBe('en');
  expect(await codeOf(admin.post('/recipients', fresh))).toBe('name-taken');
  expect((await admin.post('/recipients', { ...recipient, expected: recipient })).status).toBe(200);
  await admin.call('DELETE', '/recipients/duty');
  await isStale('/recipients', { ...recipient, expected: recipient });

  const rename = (name) =>
    admin.post('/crossings/210/cells', { cells: { name }, expected: { name: 'Lystrup vest' } });
  const codes = await Promise.all(['A', 'B'].map((name) => codeOf(rename(name))));
  expect(codes.sort()).toEqual(['changed-meanwhile', undefined]);
  const other = await admin.post('/crossings/210/cells', {
    cells: { km: '2' },
    expected: { km: '' },
  });
  expect(other.status).toBe(200);

  await admin.post('/rules/import', JSON.stringify({ name: 'Ours', limits: { carHoldS: 7 } }));
  expect((await admin.get('/rules')).parts).toEqual([]);
  await isStale('/rules', { name: 'Theirs', expected: { name: 'Aarhus Letbane' } });
  const file = JSON.stringify({ name: 'Filed' });
  const { body: preview } = await admin.post('/rules/preview', file);
  expect(preview.changes).toEqual([{ setting: 'name', from: 'Ours', to: 'Filed' }]);
  await admin.post('/rules', { name: 'Later' });
  await isStale(`/rules/import?digest=${preview.digest}`, file);
});

test('the register follows its limits, and a retired crossing keeps its number', async () => {
  const site = await startSite({ crossings });
  const admin = await site.as('admin');
  const limits = { alarmAfterS: 600, doubleTrackAlarmAfterS: 300 };
  expect((await admin.post('/rules', { limits })).body.crossings).toEqual([
    { id: '2', fromS: 400, toS: 300 },
    { id: '210', fromS: 480, toS: 600 },
  ]);
  expect((await admin.list('/crossings')).map(({ alarmAfterS }) => alarmAfterS)).toEqual([
    300, 900, 600,
  ]);

  for (const id of ['2', '3', '210']) await admin.call('DELETE', `/crossings/${id}`);
  expect((await admin.list('/register/retired')).map(({ id }) => id)).toEqual(['2', '3', '210']);
  const { body } = await admin.post('/crossings', {
    cells: { id: '3', name: 'Other', lat: '56', lon: '10' },
  });
  expect(body.error.message).toContain('belongs to 3 Lystrup vest, which is retired');

  await admin.post('/crossings/3/reinstate');
  await admin.post('/crossings/2/reinstate', { keepPassword: true });
  await admin.post('/register/import?add=true', 'id,name,lat,lon\n210,Back,56,10');
  expect(await admin.get('/crossings/3')).toMatchObject({ name: 'Lystrup vest', alarmAfterS: 900 });
  await site.gateway('2');
  for (const id of ['3', '210'])
    await expect(site.gateway(id)).rejects.toThrow('Bad username or password');
});
