// Which of the lock file's packages the bundle holds. Each is named by its path in node_modules.
import { Buffer } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathsIn, read } from './files.js';

const SOURCES = ['app', 'components', 'domain', 'server', 'simulator', 'prisma/generated'];
/** The pages need it, though none of ours names it. */
const IMPLIED = ['react-dom'];

const readOwn = (name) => JSON.parse(readFileSync(join(import.meta.dirname, '..', name), 'utf8'));
export const manifest = readOwn('package.json');
const { packages: locked } = readOwn('package-lock.json');

const nameOf = (path) => path.split('node_modules/').at(-1);

/** Those that lie in the bundle's node_modules. Of SQLite's builds, that is this machine's with glibc. */
export function installed() {
  const isWanted = (path) => path && !locked[path].dev && !path.includes('-musl');
  const paths = Object.keys(locked).filter(isWanted);
  return paths.filter((path) => !locked[path].optional || existsSync(path)).map(checked);
}

/** Those that the sources import and the build compiles in, with all that they depend on. */
export function compiledIn() {
  const code = SOURCES.flatMap(pathsIn)
    .filter((file) => /\.(tsx?|css)$/.test(file))
    .map(read)
    .join('\n');
  const isImported = (name) => new RegExp(`(from |import[ (])['"]${name}['"/]`).test(code);
  const names = [...Object.keys(manifest.devDependencies).filter(isImported), ...IMPLIED];
  const paths = new Set(names.map((name) => `node_modules/${name}`));
  for (const path of paths)
    for (const name of Object.keys(locked[path].dependencies ?? {})) paths.add(found(name, path));
  return [...paths].map(checked);
}

/** As Node looks for it: beside the package that asks, and then further up. */
function found(name, from) {
  const path = join(from, 'node_modules', name);
  if (path in locked || !from) return path;
  return found(name, from.replace(/\/?node_modules\/(@[^/]+\/)?[^/]+$/, ''));
}

function checked(path) {
  const { version } = JSON.parse(read(join(path, 'package.json')));
  if (version === locked[path].version) return path;
  throw new Error(`${path} is ${version}, and the lock file says otherwise. Run npm ci.`);
}

/** CycloneDX 1.5. A hash is that of the package as the registry serves it. */
export function billOfMaterials(paths) {
  const components = new Map();
  for (const path of paths.toSorted()) {
    const { version, license, integrity } = locked[path];
    const name = locked[path].name ?? nameOf(path);
    const purl = `pkg:npm/${name.replace('@', '%40')}@${version}`;
    const sha512 = /sha512-(\S+)/.exec(integrity)?.[1];
    components.set(purl, {
      type: 'library',
      'bom-ref': purl,
      name,
      version,
      purl,
      hashes: sha512 && [
        { alg: 'SHA-512', content: Buffer.from(sha512, 'base64').toString('hex') },
      ],
      licenses: license && [{ expression: license }],
    });
  }
  const { name, version, description } = manifest;
  const bill = {
    bomFormat: 'CycloneDX',
    specVersion: '1.5',
    serialNumber: `urn:uuid:${randomUUID()}`,
    version: 1,
    metadata: {
      timestamp: new Date().toISOString(),
      component: { type: 'application', name, version, description },
    },
    components: [...components.values()],
  };
  return `${JSON.stringify(bill, null, 2)}\n`;
}

/** Code that is compiled in has left its licence file behind. */
export function notices(paths) {
  const noticeOf = (path) => {
    const { version, license = 'see below' } = locked[path];
    const texts = readdirSync(path)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => read(join(path, file)));
    return [`===== ${nameOf(path)} ${version} (${license}) =====`, ...texts].join('\n\n');
  };
  return `${paths.toSorted().map(noticeOf).join('\n\n')}\n`;
}
