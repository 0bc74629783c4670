// Makes the offline bundle from the built checkout, in release/ or in the folder that is given.
// It asks no registry: all comes from node_modules, which must be as the lock file says.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { buildDebianPackage } from './debian.js';
import { put, read, setModes, unitFor } from './files.js';
import { billOfMaterials, compiledIn, installed, manifest, notices } from './packages.js';

/** What no program loads. Licences stay. */
const NEEDLESS =
  /^(tests?|examples?|benchmarks?|docs|node_modules)$|(^|\/)\.|\.(map|[cm]?ts|sh|html)$|^(?!.*(licen[cs]e|notice)).*\.md$/i;

const output = resolve(process.argv[2] ?? 'release');
process.chdir(join(import.meta.dirname, '..'));
if (process.platform !== 'linux') {
  console.error('The bundle is for Linux, and is made on the kind of machine that will run it.');
  process.exit(1);
}

function assemble(folder, bill) {
  const copy = (path, filter) => cpSync(path, join(folder, path), { recursive: true, filter });
  for (const path of ['package.json', 'README.md', ...manifest.files])
    copy(path, (file) => !file.endsWith('.made-from'));
  for (const path of installed()) copy(path, (file) => !NEEDLESS.test(file.slice(path.length + 1)));
  put(folder, 'bin/ledvogter', read('bundle/launcher'));
  put(folder, 'deploy/ledvogter.service', unitFor('/opt/ledvogter/bin/ledvogter'));
  put(folder, 'sbom.cdx.json', bill);
  put(folder, 'THIRD-PARTY-NOTICES', notices(compiledIn()));
  setModes(folder);
}

const work = mkdtempSync(join(tmpdir(), 'ledvogter-bundle-'));
try {
  const name = `ledvogter-${manifest.version}`;
  const [archive, billFile] = [`${name}-linux-${process.arch}.tar.gz`, `${name}.cdx.json`];
  const bill = billOfMaterials([...installed(), ...compiledIn()]);
  assemble(join(work, name), bill);
  mkdirSync(output, { recursive: true });
  put(output, billFile, bill);
  const ownedByRoot = ['--owner=0', '--group=0', '--numeric-owner'];
  execFileSync('tar', ['-czf', join(output, archive), ...ownedByRoot, '-C', work, name]);
  const files = [archive, billFile, buildDebianPackage(join(work, name), output)];
  const sumOf = (file) => createHash('sha256').update(readFileSync(join(output, file)));
  put(
    output,
    'SHA256SUMS',
    files.map((file) => `${sumOf(file).digest('hex')}  ${file}\n`).join(''),
  );
  for (const file of [...files, 'SHA256SUMS']) console.log(join(output, file));
} finally {
  rmSync(work, { recursive: true, force: true });
}
