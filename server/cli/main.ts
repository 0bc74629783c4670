#!/usr/bin/env node
import { Command } from 'commander';
import { messageOf } from '../errors';
import { readManifest } from '../paths';
import { addAccountCommands } from './account-commands';
import { addDatabaseCommands } from './database-commands';
import { addRegisterCommands } from './register-commands';
import { addRunCommands } from './run-commands';

const manifest = readManifest();
const program = new Command('ledvogter')
  .description(manifest.description)
  .version(manifest.version);
addRunCommands(program);
addRegisterCommands(program);
addAccountCommands(program);
addDatabaseCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`ledvogter: ${messageOf(error)}`);
  process.exitCode = 1;
}
