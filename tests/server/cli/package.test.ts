import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { deployed } from '../../support/deployed';
import { launch } from '../../support/processes';
import { isLongRun } from '../../support/repeats.js';
import { tempFolder } from '../../support/scope';

const npm = (cwd, ...args) => promisify(execFile)('npm', args, { cwd, maxBuffer: 2 ** 24 });
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

test('the tarball carries every dependency but libsql, whose build depends on the machine', () => {
  const { libsql, ...others } = readJson('package.json').dependencies;
  expect(readJson('package.json').bundleDependencies).toEqual(Object.keys(others));
  expect(libsql).toMatch(/^[\d.]+$/);
});

test.runIf(isLongRun)(
  'the tarball installs the locked versions in an empty folder and runs there, writing nothing in the package',
  async () => {
    const folder = tempFolder();
    await npm(process.cwd(), 'pack', '--ignore-scripts', '--pack-destination', folder);
    const [tarball] = readdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{}');
    await npm(folder, 'install', '--prefer-offline', '--no-audit', '--no-fund', `./${tarball}`);
    const installed = join(folder, 'node_modules', 'ledvogter');
    const versionsIn = (lockFile) =>
      Object.entries(readJson(lockFile).packages)
        .filter(([path, { dev }]) => path && !dev && !path.endsWith('/ledvogter'))
        .map(([path, { version }]) => `${path.split('node_modules/').at(-1)}@${version}`);
    expect(versionsIn('package-lock.json')).toEqual(
      expect.arrayContaining(versionsIn(join(folder, 'package-lock.json'))),
    );
    const contents = () =>
      readdirSync(installed, { recursive: true }).map((file) => [
        file,
        statSync(join(installed, file)).mtimeMs,
      ]);
    const before = contents();

    // Where the systemd unit expects it.
    const bin = join(
      folder,
      /ExecStart=\/opt\/ledvogter\/(\S+)/.exec(deployed('ledvogter.service'))[1],
    );
    for (const args of [['demo', '--history-days', 0], ['serve']]) {
      const server = launch(bin, [...args, '--port', 0, '--mqtt-port', 0], { cwd: folder });
      const [, url] = await server.printed(/running at (\S+)\n/);
      for (const path of ['/', '/readyz', '/geo/land.geojson', '/api/v1/openapi.json'])
        expect((await fetch(url + path)).status, path).toBe(200);
      expect(await server.kill('SIGTERM')).toMatchObject({ code: 0, stderr: '' });
    }
    expect(
      ['data', 'data-demo', 'node_modules/next'].map((name) => existsSync(join(folder, name))),
    ).toEqual([true, true, false]);
    expect(contents()).toEqual(before);
  },
  400_000,
);
