import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

// Packages put Mosquitto in sbin, which an ordinary user's PATH leaves out.
const FOLDERS = [
  ...(process.env.PATH ?? '').split(delimiter),
  '/usr/sbin',
  '/usr/local/sbin',
  '/opt/homebrew/sbin',
];

export function findProgram(name) {
  return FOLDERS.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** Undefined leaves it to Playwright's own download. */
export function findBrowser() {
  return process.env.LEDVOGTER_TEST_BROWSER ?? findProgram('chromium');
}
