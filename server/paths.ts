import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// Found by the package's name, which holds for the source, the build and an installed copy alike.
const packageRoot = dirname(createRequire(import.meta.url).resolve('ledvogter/package.json'));

export const MANIFEST_FILE = join(packageRoot, 'package.json');
export const PAGES_FOLDER = join(packageRoot, 'out');
export const MIGRATIONS_FOLDER = join(packageRoot, 'prisma', 'migrations');
export const STATIONS_FILE = join(packageRoot, 'public', 'geo', 'stations.csv');
export const STORE_WORKER_FILE = join(packageRoot, 'dist', 'store-worker.js');
