#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { messageOf } from '../errors';
import { MANIFEST_FILE } from '../paths';
import { addAccountCommands } from './account-commands';
import { addRegisterCommands } from './register-commands';
import { addRunCommands } from './run-commands';

const manifest = JSON.parse(readFileSync(MANIFEST_FILE, 'utf8')) as {
  description: string;
  version: string;
};
const program = new Command('ledvogter')
  .description(manifest.description)
  .version(manifest.version);
addRunCommands(program);
addRegisterCommands(program);
addAccountCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`ledvogter: ${messageOf(error)}`);
  process.exitCode = 1;
}
