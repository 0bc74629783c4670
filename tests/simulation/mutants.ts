import { readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { expect } from 'vitest';
import { isLongRun } from '../support/repeats.js';
import { tempFolder } from '../support/scope';

/** `SEEDS=417` replays one, and `SEEDS=1-5000` searches further. */
const [first, last = first] = (process.env.SEEDS ?? (isLongRun ? '1-100' : '1-10'))
  .split('-')
  .map(Number);
export const SEEDS = [first, last];

/** Mutants try the simulations rather than the product, and take minutes. */
export const triesMutants = isLongRun && !process.env.SEEDS;

/** The module `entry`, with one piece of the source that it imports broken. */
export async function importMutant(entry, file, sound, broken) {
  const outfile = join(tempFolder(), 'mutant.mjs');
  for (const name of ['node_modules', 'package.json'])
    symlinkSync(resolve(name), join(dirname(outfile), name));
  const source = readFileSync(file, 'utf8');
  expect(source).toContain(sound);
  const mutate = ({ onLoad }) =>
    onLoad({ filter: new RegExp(`${file}$`) }, () => ({
      contents: source.replace(sound, broken),
      loader: 'ts',
    }));
  await build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    external: ['libsql', '@libsql/*', '@prisma/*', 'pg'],
    platform: 'node',
    format: 'esm',
    alias: { '@': '.' },
    plugins: [{ name: 'mutate', setup: mutate }],
    banner: {
      js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);",
    },
  });
  return import(outfile);
}
