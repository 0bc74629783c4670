import { expect, test } from 'vitest';
import { plainTextWarnings } from '@/server/host/options';
import { PASSWORD } from '../../support/clients';
import {
  deployed,
  fetchOverTls,
  makeCertificates,
  startDeployedMosquitto,
} from '../../support/deployed';
import { ledvogter } from '../../support/processes';
import { OPEN } from '../../support/samples';
import { tempFolder } from '../../support/scope';
import { startSite } from '../../support/site';

const signIn = {
  method: 'POST',
  body: JSON.stringify({ username: 'operator', password: PASSWORD }),
};

test('the pages and the embedded broker speak TLS', async () => {
  const { certFile, keyFile, ca } = makeCertificates();
  const site = await startSite({
    tlsCert: certFile,
    tlsKey: keyFile,
    mqttTlsCert: certFile,
    mqttTlsKey: keyFile,
  });
  expect([site.url, site.mqttUrl()]).toEqual([
    expect.stringMatching(/^https:/),
    expect.stringMatching(/^mqtts:/),
  ]);
  await expect(site.gateway()).rejects.toThrow('certificate');
  await (await site.gateway('210', { ca })).report(OPEN);
  const { headers } = await fetchOverTls(`${site.url}/api/v1/session`, ca, {
    ...signIn,
    headers: { 'content-type': 'application/json' },
  });
  const [cookie] = headers['set-cookie'];
  expect(cookie).toContain('Secure');
  expect(
    (await fetchOverTls(`${site.url}/api/v1/crossings/210`, ca, { headers: { cookie } })).text,
  ).toContain('"state":"normal"');
});

test('an outside broker is trusted only by its CA', async () => {
  const { options } = await startDeployedMosquitto([]);
  const operator = await (
    await startSite({ ...options, mqttCa: makeCertificates().caFile })
  ).as('operator');
  await expect.poll(() => operator.alarm('broker-lost')).toMatchObject({ active: true });
  await expect.poll((await startSite(options)).readiness).toBe(200);
});

test('forwarded headers count only from a trusted proxy, and the public address is no foreign origin', async () => {
  const headers = {
    'content-type': 'application/json',
    'x-forwarded-proto': 'https',
    origin: 'https://occ.example',
  };
  const cookieFrom = async (trustProxy) => {
    const { url } = await startSite({ trustProxy, publicUrl: 'https://occ.example' });
    return (await fetch(`${url}/api/v1/session`, { ...signIn, headers })).headers.get('set-cookie');
  };
  expect(await cookieFrom('127.0.0.1')).toContain('Secure');
  expect(await cookieFrom(undefined)).toMatch(/^(?!.*Secure)ledvogter=/);
});

test('listening beyond loopback without TLS is warned of', () => {
  const subjects = (options) =>
    plainTextWarnings({ host: '127.0.0.1', ...options }).map((warning) => warning.split(' ')[1]);
  expect(subjects({})).toEqual([]);
  expect(subjects({ host: '0.0.0.0' })).toEqual(['pages', 'broker']);
  expect(subjects({ host: '0.0.0.0', tlsCert: 'c', mqttTlsCert: 'c' })).toEqual([]);
  expect(subjects({ mqttHost: '::' })).toEqual(['broker']);
  expect(subjects({ mqttUrl: 'mqtt://broker.example' })).toEqual(['broker']);
});

test.each([
  [['--tls-cert', 'x.pem'], 'must be given together'],
  [
    ['--tls-cert', 'package.json', '--tls-key', 'package.json'],
    'are not a PEM certificate and its key',
  ],
  [['--mqtt-url', 'mqtt://127.0.0.1:1', '--mqtt-ca', 'ca.pem'], '--mqtt-ca needs'],
  [
    ['--database-url', 'postgresql://occ:secret@127.0.0.1:1/occ'],
    'postgresql://127.0.0.1:1/occ cannot be opened',
  ],
])('%j is refused in one line', async (options, words) => {
  const { code, stderr } = await ledvogter([
    'serve',
    '--data',
    tempFolder(),
    '--port',
    0,
    ...options,
  ]);
  expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining(words)]]);
  expect(stderr).not.toContain('secret');
});

test('every metric in the example alert rules is served', async () => {
  const { url } = await startSite({ backupDir: tempFolder() });
  const served = await (await fetch(`${url}/metrics`)).text();
  const used = new Set(deployed('alerts.yml').match(/ledvogter_\w+/g));
  expect([...used].filter((name) => !served.includes(`# TYPE ${name} `))).toEqual([]);
  expect(used.size).toBeGreaterThan(5);
});
