import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { isFile, pathsIn, put, read, setModes, unitFor } from './files.js';
import { manifest } from './packages.js';

const DOCS = 'usr/share/doc/ledvogter';
const PROGRAM = 'usr/lib/ledvogter';

const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' }).trim();

/** Takes the archive's folder over, and returns the name of the package's file. */
export function buildDebianPackage(folder, output) {
  const root = join(dirname(folder), 'debian');
  const { DEBFULLNAME = 'Ledvogter', DEBEMAIL = 'root@localhost' } = process.env;
  const fields = {
    version: manifest.version,
    architecture: run('dpkg', '--print-architecture'),
    maintainer: `${DEBFULLNAME} <${DEBEMAIL}>`,
    date: new Date().toUTCString().replace('GMT', '+0000'),
  };
  const filled = (name) =>
    read(`bundle/debian/${name}`).replace(/{{(\w+)}}/g, (_, key) => fields[key]);
  const zipped = (name) => gzipSync(filled(name), { level: 9 });

  put(root, 'usr/bin/ledvogter', filled('ledvogter'));
  put(root, 'etc/ledvogter/environment', read('deploy/environment'));
  put(
    root,
    'lib/systemd/system/ledvogter.service',
    unitFor('/usr/bin/ledvogter').replace(/^#.*\n/, ''),
  );
  put(root, 'usr/share/man/man1/ledvogter.1.gz', zipped('ledvogter.1'));
  put(root, 'usr/share/lintian/overrides/ledvogter', filled('lintian-overrides'));
  put(root, `${DOCS}/changelog.gz`, zipped('changelog'));
  put(root, `${DOCS}/copyright`, filled('copyright'));
  for (const name of ['README.md', 'CHANGELOG.md', 'docs', 'deploy'])
    renameSync(join(folder, name), join(root, DOCS, name));
  for (const needless of [join(folder, 'bin'), join(root, DOCS, 'deploy/ledvogter.service')])
    rmSync(needless, { recursive: true });
  mkdirSync(join(root, PROGRAM), { recursive: true });
  renameSync(folder, join(root, PROGRAM));

  const files = pathsIn(root).filter(isFile);
  fields.size = files.reduce((sum, file) => sum + Math.ceil(statSync(file).size / 1024), 0);
  const sumLine = (file) =>
    `${createHash('md5').update(readFileSync(file)).digest('hex')}  ${relative(root, file)}\n`;
  put(root, 'DEBIAN/md5sums', files.map(sumLine).join(''));
  put(root, 'DEBIAN/conffiles', '/etc/ledvogter/environment\n');
  for (const name of ['control', 'postinst', 'prerm', 'postrm'])
    put(root, `DEBIAN/${name}`, filled(name));
  setModes(root);

  const file = `ledvogter_${fields.version}_${fields.architecture}.deb`;
  run('dpkg-deb', '--root-owner-group', '-Zxz', '-z1', '--build', root, join(output, file));
  return file;
}
