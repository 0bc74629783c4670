import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { Argument, type Command } from 'commander';
import type { RulesEdit } from '@/domain/rulebook/editing';
import { STARTS } from '@/domain/rulebook/rule-set';
import { fileTrouble } from '../host/errors';
import { dataCommand, option } from './options';
import { commandLine, type DataOptions, letServerNotice, withStore } from './with-store';

type ChangeOptions = DataOptions & { dryRun?: boolean };

export function addRulesCommands(program: Command): void {
  const rules = program.command('rules').description('choose, load or print the railway’s rules');
  const changing = (usage: string, description: string): Command =>
    dataCommand(rules, usage, description).addOption(
      option('--dry-run', 'say what would change, and change nothing'),
    );
  changing('use', 'start again from one of the included rule sets')
    .addArgument(new Argument('<set>').choices(STARTS))
    .action((from: RulesEdit['from'], options: ChangeOptions) => save({ from }, options));
  changing('import <file>', 'make a JSON file the rule set, all or nothing').action(importRules);
  dataCommand(rules, 'export', 'print the rule set as JSON').action(
    async (options: DataOptions) => {
      const { writeRules } = await import('../files/rules/rules-file');
      const set = await withStore(options, (store) => store.rulesInForce(), { mayCreate: false });
      process.stdout.write(writeRules(set));
    },
  );
}

async function importRules(path: string, options: ChangeOptions): Promise<void> {
  const { MAX_RULES_BYTES, readRules } = await import('../files/rules/rules-file');
  const refusal = (cause: string): Error =>
    new Error(`Nothing was imported from ${path}.\n${cause}`);
  // A byte more than the limit is enough to refuse it by.
  const bytes = await buffer(createReadStream(path, { end: MAX_RULES_BYTES })).catch(
    (error: unknown) => {
      throw refusal(`It cannot be read: ${fileTrouble(error)}.`);
    },
  );
  const file = readRules(bytes);
  if ('problem' in file) throw refusal(file.problem[1]);
  await save(file.value, options);
}

async function save(edit: RulesEdit, options: ChangeOptions): Promise<void> {
  const { changes, crossings } = await withStore(options, (store) =>
    options.dryRun ? store.previewRules(edit) : store.editRules(edit, commandLine()),
  );
  await letServerNotice(options);
  console.log(`${changes.length} ${changes.length === 1 ? 'setting' : 'settings'} changed`);
  for (const { setting, from, to } of changes)
    console.log(`  ${setting}: ${JSON.stringify(from)} → ${JSON.stringify(to)}`);
  for (const { id, fromS, toS } of crossings)
    console.log(`  crossing ${id}, alarm_after_s: ${fromS} → ${toS}`);
  if (options.dryRun) console.log('This was a dry run: nothing was changed.');
}
