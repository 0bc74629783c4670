import { pino } from 'pino';
import { expect, test } from 'vitest';
import { isLeftOut } from '@/domain/basics/sign-on';
import { Caller, PASSWORD } from '../../support/clients';
import { signOn, startProvider, strangersKeys, visitProvider } from '../../support/provider';
import { startSite } from '../../support/site';

test('roles come from the provider, and an outside user is never a local one', async () => {
  const people = {
    first: { preferred_username: 'admin', roles: ['operator'] },
    second: { preferred_username: 'Admin', roles: ['maintenance'] },
    guest: { preferred_username: 'supervisor', roles: ['visitor'] },
  };
  const site = await startSite((await startProvider(people)).options);
  const admin = await site.as('admin');
  const first = await signOn(site.url, 'first', '?next=/log');
  expect(first).toMatchObject({
    location: '/log',
    user: { name: 'sso:admin', roles: ['operator'] },
  });
  const second = await signOn(site.url, 'second', '?next=//x.example');
  expect(second).toMatchObject({ location: '/maintenance', user: { name: 'sso:admin#2' } });
  expect(await signOn(site.url, 'guest')).toMatchObject({
    status: 403,
    code: 'no-role',
    user: null,
  });
  expect(await signOn(site.url, 'nobody')).toMatchObject({ code: 'provider-refused', user: null });

  await first.caller.post('/notes', { text: 'Hello' });
  expect(await admin.list('/events?type=log')).toMatchObject([{ user: 'sso:admin' }]);
  expect((await first.caller.call('GET', '/users')).status).toBe(403);
  for (const refused of [
    await first.caller.post('/password', { current: PASSWORD, password: PASSWORD }),
    await admin.post('/users/sso:admin/password', { password: PASSWORD }),
    await admin.post('/users/sso:admin', { roles: ['admin'] }),
  ])
    expect(refused.body.error.code).toBe('outside-user');
  expect((await new Caller(site.url).signIn('sso:admin', '')).status).toBe(401);
  const { digest } = await first.caller.get('/handover');
  const unproved = await first.caller.post('/handover', {
    digest,
    outsideSuccessor: 'sso:admin#2',
  });
  expect(unproved.body.error.code).toBe('sign-in-expired');

  const underWay = await visitProvider(site.url, 'first');
  await site.stop();
  await site.start();
  const userOf = async ({ caller }) => (await caller.get('/site')).user;
  expect(await userOf(first)).toEqual(first.user);
  people.first = { preferred_username: 'renamed', roles: ['supervisor'] };
  expect((await underWay.comeBack()).user).toEqual({ name: 'sso:admin', roles: ['supervisor'] });
  people.first = {};
  expect((await signOn(site.url, 'first')).code).toBe('no-role');
  expect(await userOf(first)).toBeNull();

  await admin.post('/users/sso:admin%232', { disabled: true });
  expect(await userOf(second)).toBeNull();
  expect(await signOn(site.url, 'second')).toMatchObject({ code: 'user-disabled', user: null });
});

test('only the answer to this browser’s own question counts, and a failing provider signs nobody out', async () => {
  const people = { desk: { realm_access: { roles: ['OCC', 'admin'] } } };
  const provider = await startProvider(people, {
    conformIdTokenClaims: false,
    clientAuthMethods: ['client_secret_basic'],
  });
  const lines = [];
  const site = await startSite({
    ...provider.options,
    oidcRolesClaim: 'realm_access.roles',
    oidcRole: [['OCC', 'operator']],
    log: pino({}, { write: (line) => lines.push(line) }),
  });
  const visit = () => visitProvider(site.url, 'desk');
  const expectFailure = async (coming, code) =>
    expect(await coming).toMatchObject({ code, user: null });

  const [own, other] = [await visit(), await visit()];
  await expectFailure(own.comeBack({ cookie: '' }), 'sign-in-expired');
  await expectFailure(own.comeBack({ cookie: other.attempt }), 'sign-in-expired');
  const mixed = new URLSearchParams(own.search);
  mixed.set('code', new URLSearchParams(other.search).get('code'));
  await expectFailure(own.comeBack({ search: `?${mixed}` }), 'provider-mismatch');
  const { caller, user } = await own.comeBack();
  expect(user).toEqual({ name: 'sso:desk', roles: ['operator'] });
  await expectFailure(own.comeBack(), 'provider-mismatch');

  provider.intercept = (request) => void (request.url = request.url.replace('nonce=', 'nonce=x'));
  await expectFailure(signOn(site.url, 'desk'), 'provider-mismatch');
  expect(lines.at(-1)).toContain('nonce');
  const answering = (path, status, body) => (request, response) =>
    request.url === path &&
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  provider.intercept = answering('/jwks', 200, strangersKeys());
  await expectFailure(signOn(site.url, 'desk'), 'provider-mismatch');
  expect(lines.at(-1)).toContain('signature');
  const { oidcClientSecret } = provider.options;
  provider.intercept = answering('/token', 400, {
    error: 'invalid_client',
    error_description: `${oidcClientSecret} is wrong`,
  });
  await expectFailure(signOn(site.url, 'desk'), 'provider-mismatch');
  expect(lines.at(-1)).toContain('invalid_client: … is wrong');
  expect(lines.join()).not.toContain(oidcClientSecret);

  const slow = await visit();
  site.clock.skip(601);
  await expectFailure(slow.comeBack(), 'sign-in-expired');

  provider.intercept = (request) => request.socket.destroy();
  await site.stop();
  await site.start();
  const { status, body } = await caller.call('GET', '/session/oidc');
  expect([status, body.error.code]).toEqual([503, 'provider-down']);
  expect((await caller.get('/site')).user).toEqual(user);
  expect((await new Caller(site.url).signIn('operator')).status).toBe(200);
});

test('groups that are left out end no session, and a provider that is busy counts as down', async () => {
  const people = { desk: { groups: ['operator'] } };
  const provider = await startProvider(people, { claims: { profile: ['groups', 'hasgroups'] } });
  const site = await startSite({ ...provider.options, oidcRolesClaim: 'groups' });
  const { caller, user } = await signOn(site.url, 'desk');
  people.desk = { hasgroups: true };
  expect((await signOn(site.url, 'desk')).code).toBe('groups-left-out');
  expect(isLeftOut({ _claim_names: { groups: 'src1' } }, 'groups')).toBe(true);
  expect(isLeftOut({ _claim_names: { groups: 'src1' } }, 'roles')).toBe(false);

  const visit = await visitProvider(site.url, 'desk');
  const search = visit.search.replace(/code=[^&]*/, 'error=temporarily_unavailable');
  expect((await visit.comeBack({ search })).code).toBe('provider-down');
  for (const body of ['{"error":"slow_down"}', 'Too many']) {
    provider.intercept = (request, response) =>
      request.url === '/token' &&
      response.writeHead(429, { 'content-type': 'application/json' }).end(body);
    expect((await signOn(site.url, 'desk')).code).toBe('provider-down');
  }
  expect((await caller.get('/site')).user).toMatchObject({ name: user.name, roles: ['operator'] });
});
