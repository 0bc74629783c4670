import { expect, test } from 'vitest';
import { Caller, PASSWORD } from '../../support/clients';
import { startSite } from '../../support/site';

const keyed = (caller, key, path, body, more = {}) =>
  caller.call('POST', path, body, { 'idempotency-key': key, ...more });
const logOf = (caller) => caller.list('/events?type=log');

test('an action that is sent again is done once', async () => {
  const site = await startSite();
  const [operator, supervisor, admin] = await Promise.all(
    ['operator', 'supervisor', 'admin'].map(site.as),
  );
  const note = { text: 'Fog', notAfter: new Date(site.clock.now() + 5000).toISOString() };
  const both = await Promise.all([1, 2].map(() => keyed(operator, 'a', '/notes', note)));
  site.clock.skip(60);
  const late = await keyed(operator, 'a', '/notes', note);
  expect([...both, late].map(({ status }) => status)).toEqual([201, 201, 201]);
  expect(await logOf(operator)).toHaveLength(1);

  // A key is its sender's own, and names one request.
  expect((await keyed(operator, 'a', '/notes', { text: 'Snow' })).body.error.code).toBe(
    'key-reused',
  );
  expect((await keyed(supervisor, 'a', '/notes', { text: 'Snow' })).status).toBe(201);
  // A refusal does not use the key up, and a request without one is always new.
  expect((await keyed(operator, 'b', '/notes', { text: '' })).status).toBe(400);
  expect((await keyed(operator, 'b', '/notes', { text: 'Ice' })).status).toBe(201);
  expect((await operator.post('/notes', { text: 'Ice' })).status).toBe(201);
  expect((await keyed(operator, 'x'.repeat(101), '/notes', note)).body.error.message).toMatch(
    /1–100/,
  );
  expect(await logOf(operator)).toHaveLength(4);

  // What is shown only once is not lost with its answer.
  const token = await keyed(admin, 'c', '/tokens', { name: 'board' });
  expect(token.status).toBe(201);
  expect((await keyed(admin, 'c', '/tokens', { name: 'board' })).body).toEqual(token.body);

  const run = { 'idempotency-run': late.headers.get('idempotency-run') };
  expect((await keyed(operator, 'd', '/notes', { text: 'Hail' }, run)).status).toBe(201);
  await site.stop();
  await site.start();
  const repeat = await keyed(operator, 'd', '/notes', { text: 'Hail' }, run);
  expect(repeat.body.error.code).toBe('outcome-unknown');
  expect(await logOf(operator)).toHaveLength(5);

  // With and without the radio's prefix, it is one train.
  for (const train of [412132, 12132])
    await operator.post('/crossings/210/out-of-order', { train });
  expect((await operator.get('/crossings/210')).outOfOrder.told).toHaveLength(1);
});

test('two installations on one host keep their sessions, and a handover ends the outgoing one', async () => {
  const sites = [await startSite(), await startSite()];
  const jar = new Map();
  async function asBrowser({ url }, method, path, body) {
    const cookie = [...jar].map((pair) => pair.join('=')).join('; ');
    const answer = await new Caller(url).call(method, path, body, { cookie });
    for (const line of answer.headers.getSetCookie()) jar.set(...line.split(';')[0].split('='));
    return answer.body;
  }
  const users = () =>
    Promise.all(sites.map(async (site) => (await asBrowser(site, 'GET', '/site')).user?.name));
  await asBrowser(sites[0], 'POST', '/session', { username: 'operator', password: PASSWORD });
  const outgoing = Object.assign(new Caller(sites[0].url), {
    cookie: `ledvogter=${jar.get('ledvogter')}`,
  });
  await asBrowser(sites[1], 'POST', '/session', { username: 'admin', password: PASSWORD });
  expect(await users()).toEqual(['operator', 'admin']);
  await asBrowser(sites[1], 'DELETE', '/session');
  expect(await users()).toEqual(['operator', undefined]);

  const { digest } = await outgoing.get('/handover');
  const successor = { username: 'supervisor', password: PASSWORD };
  await asBrowser(sites[0], 'POST', '/handover', { digest, successor });
  expect(await users()).toEqual(['supervisor', undefined]);
  expect((await outgoing.post('/notes', { text: 'Still here' })).status).toBe(401);
});
