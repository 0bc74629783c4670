import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { launch } from '../../support/processes';
import { isLongRun } from '../../support/repeats.js';
import { tempFolder } from '../../support/scope';

const run = (cwd, program, ...args) => promisify(execFile)(program, args, { cwd });

test.runIf(isLongRun)(
  'the archive and the Debian package match their sums, and each runs with nothing but Node',
  async () => {
    const folder = tempFolder();
    await run(process.cwd(), process.execPath, 'bundle/make.js', folder);
    const made = readdirSync(folder);
    const [archive, deb, bill] = ['.tar.gz', '.deb', '.cdx.json'].map((ending) =>
      made.find((name) => name.endsWith(ending)),
    );
    const { stdout } = await run(folder, 'sha256sum', '--check', 'SHA256SUMS');
    expect(stdout.match(/OK$/gm)).toHaveLength(3);
    const names = JSON.parse(readFileSync(join(folder, bill), 'utf8')).components.map(
      ({ name }) => name,
    );
    expect(names).toEqual(expect.arrayContaining(['aedes', 'libsql', '@prisma/client', 'react']));
    expect(names).not.toContain('eslint');

    await run(folder, 'tar', '-xzf', archive, '--strip-components=1');
    const root = tempFolder();
    await run(folder, 'dpkg-deb', '-x', deb, root);
    for (const bin of [join(folder, 'bin/ledvogter'), join(root, 'usr/bin/ledvogter')]) {
      const args = ['serve', '--port', 0, '--mqtt-port', 0, '--data', tempFolder()];
      const server = launch(bin, [...args, '--backup-dir', tempFolder()], { cwd: tempFolder() });
      const [, url] = await server.printed(/running at (\S+)\n/);
      for (const path of ['/', '/readyz', '/geo/land.geojson', '/api/v1/openapi.json'])
        expect((await fetch(url + path)).status, path).toBe(200);
      await server.printed(/A backup has been written/);
      expect(await server.kill('SIGTERM')).toMatchObject({
        code: 0,
        stdout: expect.not.stringContaining('npx'),
      });
    }
  },
  400_000,
);
