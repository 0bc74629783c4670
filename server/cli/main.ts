#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command } from 'commander';
import { messageOf } from '../host/errors';
import { readManifest } from '../host/paths';
import { addAccountCommands } from './account-commands';
import { addDatabaseCommands } from './database-commands';
import { addIncidentCommands } from './incident-commands';
import { addJournalCommands } from './journal-commands';
import { addRegisterCommands } from './register-commands';
import { addRulesCommands } from './rules-commands';
import { addRunCommands } from './run-commands';
import { addTimetableCommands } from './timetable-commands';

// By default the heap may grow to four times what is live before it is collected.
setFlagsFromString('--heap-growing-percent=40');

const manifest = readManifest();
const program = new Command('ledvogter')
  .description(manifest.description)
  .version(manifest.version);
addRunCommands(program);
addRegisterCommands(program);
addRulesCommands(program);
addTimetableCommands(program);
addAccountCommands(program);
addDatabaseCommands(program);
addJournalCommands(program);
addIncidentCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`ledvogter: ${messageOf(error)}`);
  process.exitCode = 1;
}
