import { describe, expect, test } from 'vitest';
import { ROLES } from '@/domain/basics/roles';
import { Caller, PASSWORD } from '../../support/clients';
import { storedBytes } from '../../support/databases';
import { OPEN } from '../../support/samples';
import { startSite } from '../../support/site';

const ON_WATCH = ['operator', 'supervisor'];
const ROUTES = [
  ['GET', '/crossings', ROLES],
  ['GET', '/crossings/210', ROLES],
  ...[
    '/faults',
    '/faults.csv',
    '/faults/x',
    '/fault-causes',
    '/reports/faults',
    '/shifts',
    '/rosters/x/on-duty',
    '/rosters/x/calendar.ics',
  ].map((path) => ['GET', path, ROLES]),
  ...['/faults', '/faults/x/on-site', '/faults/x/repair'].map((path) => [
    'POST',
    path,
    ['maintenance'],
  ]),
  ...['accept', 'decline'].map((step) => [
    'POST',
    `/faults/x/${step}`,
    [...ON_WATCH, 'maintenance'],
  ]),
  ...['call', 'trains', 'close'].map((step) => ['POST', `/faults/x/${step}`, ON_WATCH]),
  ...['GET', 'POST'].map((method) => [method, '/rosters', ['admin']]),
  ['DELETE', '/rosters/x', ['admin']],
  ...['overrides', 'overrides/remove'].map((path) => [
    'POST',
    `/rosters/x/${path}`,
    ['admin', 'maintenance'],
  ]),
  ...['/planned-work', '/inspection-kinds', '/inspections'].map((path) => ['GET', path, ROLES]),
  ...['', '/x', '/x/approve', '/x/end'].map((path) => [
    'POST',
    `/planned-work${path}`,
    ['supervisor'],
  ]),
  ...['/work-proposals', '/crossings/210/visits'].map((path) => ['POST', path, ['maintenance']]),
  ['GET', '/visits', ['maintenance']],
  ['GET', '/reports/week', ['supervisor', 'maintenance']],
  ...['GET', 'POST'].map((method) => [method, '/review-mail', ['admin']]),
  ['POST', '/inspection-kinds', ['admin']],
  ['DELETE', '/inspection-kinds/x', ['admin']],
  ['GET', '/findings.csv', ['maintenance']],
  ['GET', '/reports/availability/rows', ROLES],
  ['GET', '/register/retired', ROLES],
  ['POST', '/crossings/x/reinstate', ['admin']],
  ...['field-tests', 'acceptance'].map((step) => [
    'POST',
    `/crossings/x/${step}`,
    ['admin', 'maintenance'],
  ]),
  ['GET', '/network', ROLES],
  ['GET', '/rules', ROLES],
  ...['/rules', '/rules/preview', '/rules/import'].map((path) => ['POST', path, ['admin']]),
  ['GET', '/crossings/210/trains', ROLES],
  ['POST', '/crossings/210/trains/told', ON_WATCH],
  ...['GET', 'POST', 'DELETE'].map((method) => [method, '/timetable', ['admin']]),
  ['GET', '/trains', ROLES],
  ['DELETE', '/timetable/x', ['admin']],
  ['GET', '/set-aside', ['admin']],
  ['POST', '/set-aside/retry', ['admin']],
  ['GET', '/register.csv', ROLES],
  ['GET', '/setup', ['admin']],
  ['POST', '/register/service', ['admin']],
  ['POST', '/device-passwords', ['admin']],
  ['POST', '/setup/locale', ['admin']],
  ['POST', '/password', ROLES],
  ['GET', '/alarms', ROLES],
  ['GET', '/events', ROLES],
  ['GET', '/commands/x', ROLES],
  ['POST', '/alarms/x/acknowledge', ON_WATCH],
  ['POST', '/alarms/acknowledge', ON_WATCH],
  ['POST', '/crossings/210/on-my-way', ['maintenance']],
  ['POST', '/commands', ON_WATCH],
  ['POST', '/commands/x/confirm', ON_WATCH],
  ['POST', '/commands/x/cancel', ON_WATCH],
  ['GET', '/commands', ROLES],
  ['POST', '/alarms/x/shelve', ['supervisor']],
  ...['unshelve', 'work', 'work/end'].map((action) => [
    'POST',
    `/crossings/210/${action}`,
    ['supervisor'],
  ]),
  ...['permits', 'permits/end', 'out-of-order', 'out-of-order/lift'].map((action) => [
    'POST',
    `/crossings/210/${action}`,
    ON_WATCH,
  ]),
  ...[
    '/notes',
    '/handover',
    '/gate-passages',
    '/gate-passages/x/check',
    '/gate-passages/x/end',
    '/passage-stops/x/report',
  ].map((path) => ['POST', path, ON_WATCH]),
  ['GET', '/handover', ROLES],
  ['GET', '/gate-passages', ROLES],
  ['GET', '/passage-stops', ROLES],
  ['GET', '/gate-passages/x/visitor', ON_WATCH],
  ...[
    '/alarm-history',
    '/alarm-figures',
    '/reports/availability',
    '/reports/availability.csv',
    '/closures',
    '/timing',
    '/replay',
    '/incident',
    '/incident.zip',
    '/incident/record',
    '/incidents',
    '/design/distances',
  ].map((path) => ['GET', path, ROLES]),
  ...['events', 'alarms', 'closures'].map((table) => ['GET', `/${table}.csv`, ROLES]),
  ...['/attention', '/findings', '/crossings/210/statistics'].map((path) => [
    'GET',
    path,
    ['maintenance'],
  ]),
  ...['/incidents', '/incidents/x/release'].map((path) => ['POST', path, ['supervisor']]),
  ...['/alarms/x/repair', '/crossings/210/serviced'].map((path) => ['POST', path, ['maintenance']]),
  ...['/rejections', '/gateways', '/gateway-makes', '/crossings/210/commissioning'].map((path) => [
    'GET',
    path,
    ['admin', 'maintenance'],
  ]),
  ...['/users', '/tokens', '/devices', '/recipients', '/calls'].map((path) => [
    'GET',
    path,
    ['admin'],
  ]),
  ...[
    ...['/register/preview', '/register/import', '/crossings', '/crossings/x/cells', '/network'],
    ...[
      '/gateways',
      '/devices/x',
      '/devices/x/password',
      '/users',
      '/users/x',
      '/users/x/password',
    ],
    ...['/tokens', '/recipients', '/recipients/x/test'],
  ].map((path) => ['POST', path, ['admin']]),
  ...['crossings', 'network', 'gateways', 'tokens', 'recipients'].map((path) => [
    'DELETE',
    `/${path}/x`,
    ['admin'],
  ]),
];

test('each route lets in exactly its roles, and no stranger', async () => {
  const site = await startSite();
  const described = Object.entries((await new Caller(site.url).get('/openapi.json')).paths).flatMap(
    ([path, methods]) =>
      Object.entries(methods).flatMap(([method, { security }]) =>
        security.length > 0 ? `${method.toUpperCase()} ${path}` : [],
      ),
  );
  expect(
    ROUTES.map(([method, path]) => `${method} ${path.replace(/\/(x|210)\b/, '/{id}')}`).sort(),
  ).toEqual(described.sort());
  for (const role of [null, ...ROLES]) {
    const caller = role ? await site.as(role) : new Caller(site.url);
    for (const [method, path, allowed] of ROUTES) {
      const { status } = await caller.call(method, path);
      const refusal = role === null ? 401 : allowed.includes(role) ? null : 403;
      expect([401, 403].includes(status) ? status : null, `${role} ${method} ${path}`).toBe(
        refusal,
      );
    }
  }
});

test('serve has none of the demo’s routes', async () => {
  const site = await startSite();
  expect((await new Caller(site.url).post('/demo/session', { role: 'admin' })).status).toBe(404);
  expect((await (await site.as('admin')).call('GET', '/demo/faults')).status).toBe(404);
});

test('another site’s page is refused, on the API and the socket', async () => {
  const site = await startSite();
  const operator = await site.as('operator');
  for (const origin of ['http://other.invalid', 'http://127.0.0.1:1', 'null']) {
    expect(await operator.call('DELETE', '/session', undefined, { origin })).toMatchObject({
      status: 403,
      body: { error: { code: 'foreign-origin' } },
    });
    await expect(operator.listen({ origin })).rejects.toThrow();
  }
  expect((await operator.listen({ origin: site.url })).snapshot.crossings).toHaveLength(1);
});

test('pages allow no foreign or unlisted script, and a mistyped address gets a page', async () => {
  const { url } = await startSite();
  for (const [path, status, endsAt = path] of [
    ['/admin/', 200, '/admin'],
    ['/history/timing/?crossing=210', 200, '/history/timing?crossing=210'],
    ['/geo', 404],
    ['/geo/', 404],
    ['/nowhere/', 404],
  ]) {
    const answer = await fetch(url + path);
    expect([answer.status, answer.url]).toEqual([status, url + endsAt]);
    expect(answer.headers.get('content-type')).toMatch(/^text\/html/);
  }

  const { headers } = await fetch(url);
  expect(headers.get('content-security-policy')).toMatch(/script-src 'self'( 'sha256-[^']+')+;/);
  expect([headers.get('x-frame-options'), headers.get('x-content-type-options')]).toEqual([
    'DENY',
    'nosniff',
  ]);
});

test('detail reaches maintenance alone, on every route and the socket (§7.3.1)', async () => {
  const site = await startSite();
  const gateway = await site.gateway();
  await gateway.report({ ...OPEN, batteryOk: true, cabinetC: 20 });
  for (const role of ROLES) {
    const caller = await site.as(role);
    const { snapshot, updates } = await caller.listen();
    await gateway.report({ ...OPEN, batteryOk: false, cabinetC: gateway.seq });
    await expect.poll(() => updates.some(({ crossings }) => crossings.length > 0)).toBe(true);
    const answers = [
      snapshot,
      updates,
      ...(await Promise.all(['/crossings', '/crossings/210', '/events'].map(caller.get))),
    ];
    for (const answer of answers) {
      expect(/batteryOk|cabinetC/.test(JSON.stringify(answer)), role).toBe(role === 'maintenance');
    }
  }
});

describe('signing in', () => {
  test('sets a strict HttpOnly cookie, and stores neither it nor the password', async () => {
    const site = await startSite();
    const caller = new Caller(site.url);
    const { headers } = await caller.signIn(' Operator ');
    expect(headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Strict/);
    const stored = await storedBytes(site.data);
    expect([stored.includes(PASSWORD), stored.includes(caller.cookie.split('=')[1])]).toEqual([
      false,
      false,
    ]);
  });

  test('tells a wrong name from a wrong password in no way', async () => {
    const site = await startSite();
    const caller = new Caller(site.url);
    expect((await caller.signIn('nobody')).body).toEqual(
      (await caller.signIn('operator', 'wrong')).body,
    );
  });

  test('is needed for the socket, which signing out cuts', async () => {
    const site = await startSite();
    await expect(new Caller(site.url).listen()).rejects.toThrow('not-signed-in');
    const operator = await site.as('operator');
    const { socket } = await operator.listen();
    await operator.call('DELETE', '/session');
    await expect.poll(() => socket.connected).toBe(false);
    expect((await operator.call('GET', '/alarms')).status).toBe(401);
  });

  test('lasts for as long as a screen is open, also over a restart, and lapses unused', async () => {
    const site = await startSite();
    const [watching, away] = [await site.as('operator'), await site.as('supervisor')];
    const { updates } = await watching.listen();
    for (let shift = 0; shift < 3; shift++) {
      site.clock.skip(12 * 3600);
      const heard = updates.length;
      await expect.poll(() => updates.length).toBeGreaterThan(heard + 1);
    }
    await site.stop();
    await site.start();
    expect([
      (await watching.call('GET', '/alarms')).status,
      (await away.call('GET', '/alarms')).status,
    ]).toEqual([200, 401]);
  });
});
