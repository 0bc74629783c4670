import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { expect, test, vi } from 'vitest';
import { isExcepted } from '@/server/host/proxy';
import { makeCertificates } from '../../support/deployed';
import { ledvogter, serve } from '../../support/processes';
import { signOn, startProvider } from '../../support/provider';
import { startWebhook } from '../../support/receivers';
import { scope, tempFolder } from '../../support/scope';
import { furnishedFolder } from '../../support/site';
import { gtfsZip, serveFeed } from '../../support/timetables';
import { uploadTimetable } from '../../support/trains';

async function hostOf(server): Promise<string> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  scope.add(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}

/** It asks for a password. `troubles` says what to do with a host in place of a tunnel. */
async function startProxy(troubles) {
  const asked = new Set<string>();
  const isLetIn = ({ headers }) => headers['proxy-authorization'] === `Basic ${btoa('occ:a#b')}`;
  const server = createServer((incoming, response) => {
    if (!isLetIn(incoming)) return response.writeHead(407).end();
    const { method, headers, url } = incoming;
    asked.add(`${method} ${new URL(url).host}`);
    const onward = request(url, { method, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(onward.on('error', () => response.destroy()));
  });
  server.on('connect', (incoming, socket) => {
    socket.on('error', () => {});
    if (!isLetIn(incoming)) return socket.end('HTTP/1.1 407 No\r\n\r\n');
    if (incoming.url in troubles) return socket.end(troubles[incoming.url]);
    asked.add(`CONNECT ${incoming.url}`);
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    const onward = connect(Number(incoming.url.split(':')[1]), '127.0.0.1');
    socket.pipe(onward.on('error', () => {})).pipe(socket);
  });
  return { asked, url: `http://occ:a%23b@${await hostOf(server)}` };
}

test('calls, feeds and sign-on go through the proxy, but for NO_PROXY, and its refusal is named', async () => {
  const { caFile, certFile, keyFile } = makeCertificates();
  const pair = { cert: readFileSync(certFile), key: readFileSync(keyFile) };
  const secureHost = () => hostOf(createTlsServer(pair, (_, response) => response.end()));
  const [secure, refused, dropped] = [await secureHost(), await secureHost(), await secureHost()];
  const proxy = await startProxy({ [refused]: 'HTTP/1.1 403 No\r\n\r\n', [dropped]: '' });
  const [plain, near] = [await startWebhook(), await startWebhook()];
  const feed = await serveFeed(() => 'nothing');
  const { options } = await startProvider({ a: { roles: ['operator'] } });
  const host = (url: string) => new URL(url).host;

  vi.stubEnv('HTTP_PROXY', proxy.url);
  vi.stubEnv('https_proxy', proxy.url);
  vi.stubEnv('NO_PROXY', host(near.address));
  vi.stubEnv('NODE_EXTRA_CA_CERTS', caFile);
  scope.add(() => vi.unstubAllEnvs());
  const server = await serve(
    await furnishedFolder(),
    ...['--realtime-url', feed, '--realtime-every-s', 1, '--log-level', 'error'],
    ...['--oidc-issuer', options.oidcIssuer, '--oidc-client-id', options.oidcClientId],
    ...['--oidc-client-secret', options.oidcClientSecret],
  );
  const admin = await server.as('admin');
  await uploadTimetable(admin, gtfsZip());
  for (const [name, address] of Object.entries({
    plain: plain.address,
    near: near.address,
    secure: `https://${secure}`,
    refused: `https://${refused}`,
    dropped: `https://${dropped}`,
  })) {
    await admin.post('/recipients', { name, channel: 'webhook', address });
    await admin.post(`/recipients/${name}/test`);
  }
  expect((await signOn(server.url, 'a')).user.roles).toEqual(['operator']);

  const outcomes = async () =>
    Object.fromEntries(
      (await admin.list('/calls')).map((call) => [call.recipient, call.problem ?? call.state]),
    );
  await expect.poll(outcomes).toEqual({
    plain: 'sent',
    near: 'sent',
    secure: 'sent',
    refused: 'The proxy answers HTTP 403',
    dropped: 'The proxy cannot be reached: other side closed',
  });
  await expect
    .poll(() => proxy.asked)
    .toEqual(
      new Set([
        `POST ${host(plain.address)}`,
        `CONNECT ${secure}`,
        `GET ${host(feed)}`,
        `GET ${host(options.oidcIssuer)}`,
        `POST ${host(options.oidcIssuer)}`,
      ]),
    );
  // The calls that failed are warnings, which this log level leaves out.
  expect((await server.kill('SIGTERM')).stderr).toBe('');
}, 90_000);

test('a proxy that cannot be used stops the start, and its password is not shown', async () => {
  const env = { HTTPS_PROXY: 'socks5://occ:s3cret@127.0.0.1:1080' };
  const { code, stderr } = await ledvogter(['serve', '--data', tempFolder()], { env });
  expect([code, stderr.includes('s3cret')]).toEqual([1, false]);
  expect(stderr).toContain('HTTPS_PROXY must look like');
});

test.each([
  ['https://sso.railway.example', 'a.example, Railway.example', true],
  ['https://railway.example', '.railway.example', true],
  ['https://a.railway.example', '*.railway.example:443', true],
  ['http://railway.example', 'railway.example:443', false],
  ['https://myrailway.example', 'railway.example', false],
  ['http://10.2.3.4', 'localhost,10.0.0.0/8', true],
  ['http://110.2.3.4', '10.0.0.0/8,2.3.4,10.0.0.0/99,::/0', false],
  ['http://[::1]:81', '::1', true],
  ['http://[fd00::1]:81', '[fd00::1]:81', true],
  ['http://a.example', '*', true],
  ['http://a.example', ' , ', false],
])('%s with NO_PROXY=%s goes direct: %s', (url, list, isDirect) => {
  expect(isExcepted(new URL(url), list)).toBe(isDirect);
});
