import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const read = (file) => readFileSync(file, 'utf8');

export function put(folder, path, contents) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), contents);
}

export function pathsIn(folder) {
  return readdirSync(folder, { recursive: true }).map((path) => join(folder, path));
}

export const isFile = (path) => statSync(path).isFile();

/** The same whatever the builder's umask, and whatever modes the packages came with. */
export function setModes(folder) {
  for (const path of [folder, ...pathsIn(folder)]) {
    const isPlain = isFile(path) && readFileSync(path).toString('latin1', 0, 2) !== '#!';
    chmodSync(path, isPlain ? 0o644 : 0o755);
  }
}

export function unitFor(program) {
  return read('deploy/ledvogter.service').replace(/^ExecStart=\S+/m, `ExecStart=${program}`);
}
