// Installs what the tests need besides npm packages: a browser, and the servers that Ledvogter works with.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { findBrowser, findProgram, findPymodbus } from './support/tools.js';

const run = (command) => spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0;

function installFromSystem({ apt, brew }) {
  if (findProgram('apt-get')) {
    const sudo = process.getuid() === 0 ? '' : 'sudo ';
    return run(
      `${sudo}apt-get update -qq && ${sudo}env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq ${apt}`,
    );
  }
  return Boolean(brew && findProgram('brew')) && run(`brew install ${brew}`);
}

function ensure(what, isPresent, install) {
  if (isPresent()) return;
  console.error(`Installing ${what} for the tests …`);
  install();
  if (isPresent()) return;
  console.error(`The tests need ${what}, which could not be installed. Install it and try again.`);
  process.exit(1);
}

ensure(
  'Chromium',
  () => findBrowser() || existsSync(chromium.executablePath()),
  () => run('npx playwright install chromium') || installFromSystem({ apt: 'chromium' }),
);
ensure(
  'Mosquitto',
  () => findProgram('mosquitto') && findProgram('mosquitto_pub'),
  () => installFromSystem({ apt: 'mosquitto mosquitto-clients', brew: 'mosquitto' }),
);
ensure(
  'pdftotext',
  () => findProgram('pdftotext'),
  () => installFromSystem({ apt: 'poppler-utils', brew: 'poppler' }),
);
ensure(
  'pymodbus',
  findPymodbus,
  () =>
    installFromSystem({ apt: 'python3-pymodbus python3-serial-asyncio' }) ||
    run('python3 -m pip install --user pymodbus==3.0.2 pyserial-asyncio'),
);
for (const [what, program, apt, brew = apt] of [
  ['PostgreSQL', 'initdb', 'postgresql', 'postgresql@17'],
  ['HAProxy', 'haproxy', 'haproxy'],
  ['OpenSSL', 'openssl', 'openssl'],
  ['TShark', 'tshark', 'tshark', 'wireshark'],
  ['Poppler', 'pdftotext', 'poppler-utils', 'poppler'],
]) {
  ensure(
    what,
    () => findProgram(program),
    () => installFromSystem({ apt, brew }),
  );
}
