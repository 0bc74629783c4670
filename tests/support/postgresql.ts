import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import pg from 'pg';
import { freePort } from './scope';
import { findProgram } from './tools.js';

export async function query(url, text, values = undefined) {
  const client = new pg.Client(url);
  client.on('error', () => {});
  await client.connect();
  return (await client.query(text, values).finally(() => client.end())).rows;
}

export async function newDatabase(clusterUrl = process.env.LEDVOGTER_TEST_CLUSTER) {
  const name = `test_${randomUUID().slice(0, 8)}`;
  await query(`${clusterUrl}/postgres`, `CREATE DATABASE ${name}`);
  return `${clusterUrl}/${name}`;
}

/** A PostgreSQL of its own, on loopback. */
export async function startCluster({ fsync = false } = {}) {
  // It refuses to run as root.
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  const user = process.getuid() === 0 ? { uid: id('-u'), gid: id('-g') } : {};
  const folder = mkdtempSync(join(tmpdir(), 'ledvogter-postgresql-'));
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, stdio: 'ignore' };
  const creation = [
    '-D',
    folder,
    '-U',
    'ledvogter',
    '-A',
    'trust',
    '-E',
    'UTF8',
    '--locale=C',
    '--no-sync',
  ];
  execFileSync(findProgram('initdb'), creation, options);

  const port = await freePort();
  const url = `postgresql://ledvogter@127.0.0.1:${port}`;
  const settings = [
    `port=${port}`,
    'listen_addresses=127.0.0.1',
    'unix_socket_directories=',
    `fsync=${fsync}`,
  ];
  let server = null;
  async function start() {
    server = spawn(
      findProgram('postgres'),
      ['-D', folder, ...settings.flatMap((each) => ['-c', each])],
      options,
    );
    for (
      let attempt = 0;
      !(await query(`${url}/postgres`, 'SELECT').catch(() => false));
      attempt++
    ) {
      if (attempt === 300) throw new Error('PostgreSQL did not start.');
      await delay(100);
    }
  }
  /** At once, as in a crash. */
  async function stop() {
    if (server.exitCode === null && server.kill('SIGQUIT')) await once(server, 'exit');
  }
  await start();
  return { url, start, stop, remove: () => stop().then(() => rmSync(folder, { recursive: true })) };
}
