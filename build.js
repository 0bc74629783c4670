// Installs and builds whatever is missing or outdated. It needs nothing but Node and npm to run.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(import.meta.dirname);

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Ledvogter needs Node 20.19 or later; this is ${process.version}.`);
  process.exit(1);
}

function run(command, environment = {}) {
  const env = { ...process.env, ...environment };
  const { status, stdout, stderr } = spawnSync(command, { shell: true, env, encoding: 'utf8' });
  if (status === 0) return;
  console.error(`${stdout}${stderr}\n"${command}" failed.`);
  process.exit(1);
}

function fingerprint(paths) {
  const hash = createHash('sha256');
  const add = (path) => {
    if (!statSync(path).isDirectory()) return hash.update(path).update(readFileSync(path));
    for (const name of readdirSync(path).sort()) add(join(path, name));
  };
  paths.forEach(add);
  return hash.digest('hex');
}

/** Runs `action` unless `output` was made from these very inputs. */
async function make(title, output, inputs, action) {
  const stamp = join(output, '.made-from');
  const current = fingerprint(['package-lock.json', ...inputs]);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current) return;
  console.error(`${title} …`);
  await action();
  writeFileSync(stamp, current);
}

await make('Installing packages', 'node_modules', [], () => {
  // As `prepare`, this runs at the end of an install that npm has just done.
  if (process.env.npm_lifecycle_event === 'prepare' && existsSync('node_modules/next')) return;
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund --prefer-offline');
});

/** There is one model. PostgreSQL's differs in that a row's number needs 64 bits to be named so. */
function forPostgresql(schema) {
  return schema
    .replace('"sqlite"', '"postgresql"')
    .replace('"generated"', '"postgresql"')
    .replaceAll(/Int( +@id @default\(autoincrement)/g, 'BigInt$1');
}

await make('Generating the database clients', 'prisma/generated', ['prisma/schema.prisma'], () => {
  // Generating never runs the schema engine. Naming any file as the engine spares its download.
  const environment = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
  const derived = 'prisma/generated/postgresql.prisma';
  rmSync('prisma/generated', { recursive: true, force: true });
  run('npx prisma generate', environment);
  writeFileSync(derived, forPostgresql(readFileSync('prisma/schema.prisma', 'utf8')));
  run(`npx prisma generate --schema ${derived}`, environment);
});

export const SERVER_BUNDLE = {
  entryPoints: {
    ledvogter: 'server/cli/main.ts',
    'job-worker': 'server/imports/worker.ts',
    'store-worker': 'server/store/worker.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  // Prisma and zod are left out of these, and so are bundled: that halves each thread's start.
  external: Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies),
  banner: {
    js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);",
  },
  platform: 'node',
  format: 'esm',
  target: 'node20.19',
};

await make(
  'Building the server',
  'dist',
  ['domain', 'server', 'simulator', 'prisma/schema.prisma', 'build.js'],
  async () => {
    const { build } = await import('esbuild');
    rmSync('dist', { recursive: true, force: true });
    await build(SERVER_BUNDLE);
  },
);

// These two show none of the exported pages, but the server does not start without any.
const anyPagesWillDo = ['dev', 'pretest:quick'].includes(process.env.npm_lifecycle_event);
if (!anyPagesWillDo || !existsSync('out/.made-from')) {
  await make(
    'Building the pages',
    'out',
    ['app', 'components', 'domain', 'public', 'docs/help', 'docs/pictures', 'next.config.js'],
    () => run('npx next build', { NEXT_TELEMETRY_DISABLED: '1', NODE_ENV: 'production' }),
  );
}
