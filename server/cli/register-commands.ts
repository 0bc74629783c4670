import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { type Command, InvalidArgumentError, type Option } from 'commander';
import type { ImportChoices, RegisterPreview } from '@/domain/api/register';
import { describeRemark } from '@/domain/basics/remark';
import { normaliseCrossingId } from '@/domain/crossing/crossing';
import { type Mapping, MAX_REGISTER_BYTES, MEANING } from '@/domain/crossing/register';
import { fileTrouble } from '../host/errors';
import { importRegister } from '../imports/register';
import { dataCommand, option } from './options';
import { commandLine, type DataOptions, letServerNotice, withStore } from './with-store';

const MAX_IDS_SHOWN = 60;

export function addRegisterCommands(program: Command): void {
  const register = program.command('register').description('load or print the crossings');
  dataCommand(
    register,
    'import <file>',
    'make a CSV, xlsx or GeoJSON file the register, all or nothing; crossings left out are retired',
  )
    .addOption(
      pairOption('--column', 'FIELD=HEADER', "read a field from the file's column of that name"),
    )
    .addOption(pairOption('--where', 'HEADER=VALUE', 'take only the rows that match'))
    .addOption(pairOption('--set', 'FIELD=VALUE', 'give every row this value'))
    .addOption(
      pairOption('--value', 'FIELD:WORD=VALUE', 'say what a word of the file means', MEANING),
    )
    .addOption(
      option(
        '--grid <code>',
        'the grid of eastings and northings, as EPSG:27700; UTM 32N without it',
      ),
    )
    .addOption(option('--add', 'add and change, and retire nothing'))
    .addOption(option('--skip-bad-rows', 'list the bad rows, and import the rest'))
    .addOption(
      option('--not-in-service', 'let new crossings raise nothing until they are first heard'),
    )
    .addOption(option('--dry-run', 'say what would change, and change nothing'))
    .action(importFile);
  dataCommand(
    register,
    'put-in-service [crossings...]',
    'from now on, let the silence of these crossings raise an alarm',
  )
    .addOption(option('--all', 'every crossing that is not in service yet'))
    .action(putIntoService);
  dataCommand(register, 'export', 'print the register as CSV').action(
    async (options: DataOptions) => {
      const { writeRegister } = await import('../files/register/register-file');
      process.stdout.write(
        await withStore(options, async (store) =>
          writeRegister(await store.listCrossings(), 'comma', await store.rulesInForce()),
        ),
      );
    },
  );
}

function pairOption(flag: string, form: string, description: string, pattern = /^[^=]+=/): Option {
  return option(`${flag} <${form}>`, `${description}; may repeat`).argParser(
    (pair, earlier: string[] = []) => {
      if (pattern.test(pair)) return [...earlier, pair];
      throw new InvalidArgumentError(`It must be written ${form}.`);
    },
  );
}

async function importFile(
  path: string,
  options: DataOptions & Partial<Mapping> & ImportChoices & { dryRun?: boolean },
): Promise<void> {
  const {
    column = [],
    where = [],
    set = [],
    value = [],
    grid,
    add,
    skipBadRows,
    notInService,
  } = options;
  const request = { mapping: { column, where, set, value, grid }, add, skipBadRows, notInService };
  const refusal = (lines: string[]): Error =>
    new Error([`Nothing was imported from ${path}.`, ...lines].join('\n'));
  // A byte more than the limit is enough to refuse it by.
  const bytes = await buffer(createReadStream(path, { end: MAX_REGISTER_BYTES })).catch(
    (error: unknown) => {
      throw refusal([`It cannot be read: ${fileTrouble(error)}.`]);
    },
  );
  const { previewJson } = await withStore(options, (store) => {
    const write = (writes: string, revision: number): Promise<boolean> =>
      store.writeImport(writes, revision, commandLine());
    return importRegister(store, { bytes, request, write: options.dryRun ? undefined : write });
  });
  const result = JSON.parse(previewJson) as RegisterPreview;
  const { problems, moreProblems, losses, warnings } = result;
  for (const loss of losses) console.error(`Loss. ${describeRemark(loss)[1]}`);
  for (const warning of warnings) console.error(`Warning. ${describeRemark(warning)[1]}`);
  if (problems.length > 0)
    throw refusal([
      ...problems.map((each) => describeRemark(each)[1]),
      ...(moreProblems ? [`and ${moreProblems} more`] : []),
      ...waysOut(result),
    ]);
  for (const problem of result.skipped) console.error(`Left out. ${describeRemark(problem)[1]}`);
  await letServerNotice(options);
  console.log(summary(result));
  if (options.dryRun) console.log('This was a dry run: nothing was changed.');
}

function waysOut({ reading, total, badRows }: RegisterPreview): string[] {
  const { suggestion = [], unknownWords = [] } = reading ?? {};
  const columns = suggestion.map((pair) => `--column ${JSON.stringify(pair)}`).join(' ');
  if (columns) return [`If this guess at the columns is right, add: ${columns}`];
  const values = unknownWords.map(
    ({ field, word }) => `--value ${JSON.stringify(`${field}:${word}=…`)}`,
  );
  return [
    values.length > 0 && `To say what the words mean, add: ${values.join(' ')}`,
    badRows > 0 &&
      total > badRows &&
      `To import the ${total - badRows} without a problem, add --skip-bad-rows.`,
  ].filter((line) => line !== false);
}

async function putIntoService(
  typed: string[],
  options: DataOptions & { all?: boolean },
): Promise<void> {
  if (typed.length > 0 === (options.all === true))
    throw new Error('Name some crossings, or give --all.');
  const ids = typed.map(normaliseCrossingId);
  const done = await withStore(options, async (store) => {
    const known = new Set((await store.listCrossings()).map(({ id }) => id));
    const unknown = ids.find((id) => !known.has(id));
    if (unknown) throw new Error(`Crossing ${unknown} is not in the register.`);
    const waiting = await store.notInService();
    return store.putIntoService(
      waiting.filter((id) => options.all || ids.includes(id)),
      commandLine(),
    );
  });
  await letServerNotice(options);
  console.log(`${done.length} put into service`);
}

function summary(preview: RegisterPreview): string {
  const lines = (['added', 'changed', 'retired'] as const).map((change) => {
    const ids = preview[change].map(({ id }) => id);
    const listed = ids.length > 0 && ids.length <= MAX_IDS_SHOWN ? `: ${ids.join(' ')}` : '';
    return `  ${ids.length} ${change}${listed}`;
  });
  const cells = preview.changed.flatMap(({ id, cells }) =>
    cells.map(
      ({ column, from, to }) =>
        `  ${id} ${column}: ${JSON.stringify(from)} → ${JSON.stringify(to)}`,
    ),
  );
  const { total } = preview;
  return [
    `${total} ${total === 1 ? 'crossing' : 'crossings'} in the file`,
    ...lines,
    ...(preview.badRows > 0 ? [`  ${preview.badRows} left out`] : []),
    ...(cells.length <= MAX_IDS_SHOWN ? cells : []),
  ].join('\n');
}
