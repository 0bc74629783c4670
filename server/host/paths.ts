import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// Found by the package's name, which holds for the source, the build and an installed copy alike.
const packageRoot = dirname(createRequire(import.meta.url).resolve('ledvogter/package.json'));

export const PAGES_FOLDER = join(packageRoot, 'out');
export const MIGRATIONS_FOLDERS = {
  sqlite: join(packageRoot, 'prisma', 'migrations'),
  postgresql: join(packageRoot, 'prisma', 'postgresql-migrations'),
};
export const STATIONS_FILE = join(packageRoot, 'public', 'geo', 'stations.csv');
export const PROGRAM_FILE = join(packageRoot, 'dist', 'ledvogter.js');
export const STORE_WORKER_FILE = join(packageRoot, 'dist', 'store-worker.js');
export const JOB_WORKER_FILE = join(packageRoot, 'dist', 'job-worker.js');

export function readManifest(): { description: string; version: string } {
  return JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as ReturnType<
    typeof readManifest
  >;
}
