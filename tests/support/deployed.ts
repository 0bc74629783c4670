/** The files of deploy/, run as they are but for their paths and addresses. */
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { launch } from './processes';
import { freePort, tempFolder } from './scope';
import { findProgram } from './tools.js';

export const deployed = (name) =>
  readFileSync(join(import.meta.dirname, '../../deploy', name), 'utf8');

/** A private CA, and a certificate from it for 127.0.0.1. */
export function makeCertificates() {
  const folder = tempFolder();
  const [caFile, caKey, certFile, keyFile] = ['ca.crt', 'ca.key', 'server.crt', 'server.key'].map(
    (name) => join(folder, name),
  );
  const make = (...more) =>
    execFileSync(
      'openssl',
      ['req', '-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', ...more],
      { stdio: 'ignore' },
    );
  make('-subj', '/CN=Test CA', '-keyout', caKey, '-out', caFile);
  make(
    '-subj',
    '/CN=127.0.0.1',
    '-addext',
    'subjectAltName=IP:127.0.0.1',
    '-CA',
    caFile,
    '-CAkey',
    caKey,
    '-keyout',
    keyFile,
    '-out',
    certFile,
  );
  // Mosquitto reads them as a user of its own.
  chmodSync(folder, 0o777);
  chmodSync(keyFile, 0o644);
  return { folder, caFile, certFile, keyFile, ca: readFileSync(caFile) };
}

/** Each user's password is `pw-` and the name. */
export async function startDeployedMosquitto(users) {
  const certificates = makeCertificates();
  const { folder, certFile, keyFile, caFile, ca } = certificates;
  const port = await freePort();
  const [config, passwords] = [join(folder, 'mosquitto.conf'), join(folder, 'passwords')];
  writeFileSync(passwords, ['ledvogter', ...users].map((name) => `${name}:pw-${name}\n`).join(''));
  execFileSync(findProgram('mosquitto_passwd'), ['-U', passwords], { stdio: 'ignore' });
  writeFileSync(join(folder, 'ledvogter.acl'), deployed('ledvogter.acl'));
  writeFileSync(
    config,
    deployed('mosquitto.conf')
      .replace('listener 8883', `listener ${port} 127.0.0.1`)
      .replace('/etc/mosquitto/certs/broker.crt', certFile)
      .replace('/etc/mosquitto/certs/broker.key', keyFile)
      .replaceAll(/\/(etc|var\/lib)\/mosquitto/g, folder),
  );
  await launch(findProgram('mosquitto'), ['-c', config]).printed(/mosquitto version \S+ running/);
  const url = `mqtts://127.0.0.1:${port}`;
  return {
    url,
    ca,
    options: {
      mqttUrl: url,
      mqttUsername: 'ledvogter',
      mqttPassword: 'pw-ledvogter',
      mqttCa: caFile,
    },
    arguments: [
      '--mqtt-url',
      url,
      '--mqtt-username',
      'ledvogter',
      '--mqtt-password',
      'pw-ledvogter',
      '--mqtt-ca',
      caFile,
    ],
  };
}

export async function startDeployedProxy(serverUrls) {
  const { folder, certFile, keyFile, ca } = makeCertificates();
  const [config, pem, port] = [
    join(folder, 'haproxy.cfg'),
    join(folder, 'proxy.pem'),
    await freePort(),
  ];
  writeFileSync(pem, readFileSync(certFile, 'utf8') + readFileSync(keyFile, 'utf8'));
  writeFileSync(
    config,
    deployed('haproxy.cfg')
      .replace(':443', `127.0.0.1:${port}`)
      .replace('/etc/haproxy/ledvogter.pem', pem)
      .replace('ledvogter-a.example:3000', new URL(serverUrls[0]).host)
      .replace('ledvogter-b.example:3000', new URL(serverUrls[1]).host),
  );
  launch(findProgram('haproxy'), ['-db', '-n', 200, '-f', config]);
  return { url: `https://127.0.0.1:${port}`, ca };
}

/** `fetch` cannot be given a CA. */
export function fetchOverTls(url, ca, { body = undefined, ...options } = {}) {
  return new Promise((resolve, reject) => {
    request(url, { ca, agent: false, ...options }, (response) =>
      text(response).then(
        (answer) =>
          resolve({ status: response.statusCode, headers: response.headers, text: answer }),
        reject,
      ),
    )
      .on('error', reject)
      .end(body);
  });
}
