import { once } from 'node:events';
import { Validator } from '@seriousme/openapi-schema-validator';
import { describe, expect, test } from 'vitest';
import { Caller, PASSWORD } from '../../support/clients';
import { aCrossing, FAULTY, OPEN, SECURED } from '../../support/samples';
import { startSite } from '../../support/site';

const journalled = async (admin) =>
  (await admin.list('/events?type=admin'))
    .filter(({ user }) => user)
    .map(({ action }) => action)
    .reverse();

describe('the register', () => {
  const FILE =
    'nr;navn;breddegrad;længdegrad;ordrer;farve\n210;Lystrup;56,2305;10,233;deactivate-delayed;rød\n7;Ny;56,1;10,1;;\n';
  const crossings = [
    aCrossing({ staleAfterS: 86_400 }),
    aCrossing({ id: '213', staleAfterS: 86_400 }),
  ];

  test('is previewed, then imported as previewed, and an export changes nothing', async () => {
    const admin = await (await startSite({ crossings })).as('admin');
    const { body: preview } = await admin.post('/register/preview', FILE);
    expect(preview).toMatchObject({ added: [{ id: '7' }], retired: [{ id: '213' }], problems: [] });
    expect(preview.changed[0].cells).toContainEqual({
      column: 'name',
      from: 'Lystrup vest',
      to: 'Lystrup',
    });
    expect(preview.warnings).toMatchObject([
      { message: expect.stringMatching(/get half barriers: 7$/) },
      { message: expect.stringMatching(/extra columns: farve$/) },
      { row: 2, column: 'ordrer', message: expect.stringContaining('§1.6.3.1') },
    ]);
    expect((await admin.post('/register/import?digest=other', FILE)).body.error.code).toBe(
      'register-changed',
    );
    expect(
      (await admin.post('/register/import', `${FILE};Uden nr;56;10`)).body.error.problems,
    ).toContainEqual(expect.objectContaining({ row: 4, column: 'nr' }));
    expect((await admin.list('/crossings')).map(({ id }) => id)).toEqual(['210', '213']);

    await admin.post(`/register/import?digest=${preview.digest}`, FILE);
    expect((await admin.list('/crossings')).map(({ id }) => id)).toEqual(['7', '210']);
    const again = await admin.post('/register/import', await admin.get('/register.csv'));
    expect(again.body).toMatchObject({ total: 2, added: [], changed: [], retired: [] });
    expect(await journalled(admin)).toEqual(['register-imported']);
  });

  test('refuses a file over 50 MB', async () => {
    const admin = await (await startSite()).as('admin');
    const { body } = await admin.post('/register/preview', 'x'.repeat(50 * 2 ** 20 + 1));
    expect(body.error).toMatchObject({
      code: 'too-large',
      message: 'The body is over 52428800 bytes.',
    });
  });

  test('is edited a crossing at a time, and no change clears an open alarm', async () => {
    const site = await startSite({ crossings });
    const [admin, operator, gateway] = [
      await site.as('admin'),
      await site.as('operator'),
      await site.gateway(),
    ];
    await gateway.report(SECURED);
    site.clock.skip(481);
    await expect.poll(() => operator.alarm('long-closure')).toMatchObject({ active: true });
    const { id } = await operator.alarm('long-closure');
    await operator.post(`/alarms/${id}/acknowledge`);

    await admin.post('/crossings/210/cells', { cells: { alarm_after_s: '900', km: '11+500' } });
    await gateway.report(SECURED);
    expect(await operator.get('/crossings/210')).toMatchObject({
      alarmAfterS: 900,
      km: 11.5,
      name: 'Lystrup vest',
    });
    expect(await operator.list('/alarms')).toMatchObject([{ id, active: true }]);
    expect(
      (await admin.post('/crossings/210/cells', { cells: { tracks: '2' } })).body.error.message,
    ).toContain('§7.3.1');
    expect(
      (await admin.post('/crossings', { cells: { id: '213', name: 'A', lat: '56', lon: '10' } }))
        .body.error.message,
    ).toContain('is taken');

    await admin.call('DELETE', '/crossings/210');
    await expect
      .poll(() => operator.list('/alarms'))
      .toMatchObject([{ id, active: true, acknowledgedBy: null }]);
    await operator.post(`/alarms/${id}/acknowledge`);
    await expect.poll(() => operator.list('/alarms')).toEqual([]);
    expect(await operator.list('/events?crossing=210&type=status')).toHaveLength(1);

    await admin.post('/crossings/210/reinstate');
    expect(await operator.state()).toBe('unknown');
    expect(await journalled(admin)).toEqual([
      'crossing-changed',
      'crossing-retired',
      'crossing-added',
    ]);
  });
});

test('the map takes tracks and stations each by themselves, and gives them back', async () => {
  const admin = await (await startSite()).as('admin');
  const geometry = {
    type: 'LineString',
    coordinates: [
      [174.77, -41.28],
      [174.9, -41.2],
    ],
  };
  expect(
    (await admin.post('/network', { type: 'Feature', properties: { name: 'Hutt' }, geometry }))
      .body,
  ).toEqual({ tracks: 1, stations: 0, skipped: 0 });
  expect(await admin.get('/network')).toMatchObject({
    tracks: { own: true, items: [{ line: 'Hutt' }] },
    stations: { own: false },
  });
  expect((await admin.post('/network', '{')).body.error).toMatchObject({ code: 'bad-file' });
  await admin.call('DELETE', '/network/tracks');
  expect((await admin.get('/network')).tracks.own).toBe(false);
});

describe('users', () => {
  test('are added and given roles, and one that is disabled is cut off for good', async () => {
    const site = await startSite();
    const admin = await site.as('admin');
    await admin.post('/users', { name: 'Desk2', roles: ['operator'], password: PASSWORD });
    expect(
      (await admin.post('/users', { name: 'desk2', roles: ['admin'], password: PASSWORD })).body
        .error.code,
    ).toBe('name-taken');
    const desk = await site.as('desk2');
    const { socket } = await desk.listen();
    await admin.post('/users/desk2', { roles: ['supervisor'] });
    expect((await desk.get('/site')).user.roles).toEqual(['supervisor']);

    await admin.post('/users/desk2', { disabled: true });
    await expect.poll(() => socket.connected).toBe(false);
    expect((await new Caller(site.url).signIn('desk2')).status).toBe(401);
    await admin.post('/users/desk2', { disabled: false });
    expect((await desk.call('GET', '/alarms')).status).toBe(401);
    expect((await admin.post('/users/admin', { disabled: true })).body.error.code).toBe(
      'last-admin',
    );
    expect(await journalled(admin)).toEqual(['user-added', ...Array(3).fill('user-changed')]);
  });

  test('change a password and stay signed in there alone; a reset ends every session', async () => {
    const site = await startSite();
    const [here, there, admin] = [
      await site.as('operator'),
      await site.as('operator'),
      await site.as('admin'),
    ];
    const { socket } = await here.listen();
    const statuses = () =>
      Promise.all([here, there].map(async (each) => (await each.call('GET', '/alarms')).status));
    expect(
      (await here.post('/password', { current: 'wrong', password: 'a new password' })).body.error
        .code,
    ).toBe('wrong-credentials');
    await here.post('/password', { current: PASSWORD, password: 'a new password' });
    expect([await statuses(), socket.connected]).toEqual([[200, 401], true]);

    await admin.post('/users/operator/password', { password: 'a third password' });
    expect(await statuses()).toEqual([401, 401]);
    expect((await here.signIn('operator', 'a third password')).status).toBe(200);
    expect(JSON.stringify(await admin.list('/events'))).not.toMatch(/scrypt|third/);
  });
});

test('a device password is rotated without a break, and a disabled device is cut off', async () => {
  const site = await startSite();
  const [admin, old] = [await site.as('admin'), await site.gateway()];
  const { password } = (await admin.post('/devices/210/password', { keepOldS: 3600 })).body;
  await site.gateway('210');
  const fresh = await site.gateway('210', { password });
  site.clock.skip(3601);
  await once(old.client, 'close');
  await expect(site.gateway()).rejects.toThrow('Bad username or password');

  await fresh.report(OPEN);
  await Promise.all([once(fresh.client, 'close'), admin.post('/devices/210', { disabled: true })]);
  expect([await admin.state(), (await admin.alarm('link-lost')).active]).toEqual(['unknown', true]);
  await expect(site.gateway('210', { password })).rejects.toThrow('Bad username or password');
  await admin.post('/devices/210', { disabled: false });
  await site.gateway('210', { password });
  expect(await journalled(admin)).toEqual([
    'device-password-set',
    'device-disabled',
    'device-enabled',
  ]);
});

test('a token reads what every role can, without detail, until it is revoked', async () => {
  const site = await startSite();
  const [admin, system] = [await site.as('admin'), new Caller(site.url)];
  await (await site.gateway()).report({ ...FAULTY, batteryOk: false });
  const headers = {
    authorization: `Bearer ${(await admin.post('/tokens', { name: 'ats' })).body.token}`,
  };
  const ask = (method, path) => system.call(method, path, undefined, headers);
  expect((await ask('GET', '/crossings/210')).body.signals).toEqual(FAULTY);
  for (const [method, path] of [
    ['POST', `/alarms/${(await admin.alarm('major-fault')).id}/acknowledge`],
    ['POST', '/password'],
    ['GET', '/users'],
    ['GET', '/findings'],
  ])
    expect((await ask(method, path)).body.error.code).toBe('read-only');

  const { socket } = await system.listen(headers);
  await admin.call('DELETE', '/tokens/ats');
  await expect.poll(() => socket.connected).toBe(false);
  expect((await ask('GET', '/crossings')).status).toBe(401);
});

test('the OpenAPI description is valid, and holds the schemas', async () => {
  const description = await new Caller((await startSite()).url).get('/openapi.json');
  expect(await new Validator().validate(description)).toEqual({ valid: true });
  const { get, post } = description.paths['/commands'];
  expect(post.requestBody.content['application/json'].schema.required).toEqual([
    'crossing',
    'type',
    'reason',
  ]);
  expect(post.responses[201].content['application/json'].schema.properties.state.enum).toContain(
    'selected',
  );
  expect(get.parameters.map(({ name }) => name)).toEqual([
    'crossing',
    'from',
    'to',
    'limit',
    'cursor',
  ]);
});
