import { type Command, InvalidArgumentError, Option } from 'commander';
import { toIso } from '@/domain/basics/time';
import { type Head, readHeadText } from '../store/engines/chain';
import type { JournalCheck } from '../store/queries/verification';
import { dataCommand } from './options';
import { type DataOptions, withStore } from './with-store';

export function addJournalCommands(program: Command): void {
  const journal = program.command('journal').description('check the journal');
  dataCommand(
    journal,
    'verify',
    'check that the journal is as it was written, also while the server runs',
  )
    .addOption(
      new Option('--head <head>', 'also check it against a head that was kept elsewhere').argParser(
        readHead,
      ),
    )
    .action(verify);
}

function readHead(text: string): Head {
  const head = readHeadText(text.trim());
  if (head) return head;
  throw new InvalidArgumentError(
    'It must be a head as "backup" prints it: a number and two hashes, with dots between.',
  );
}

const NOT_AS_WRITTEN = 'The journal is not as it was written.';

export function warnIfEdited(verdict: JournalCheck): void {
  if ('fault' in verdict) console.error(`Warning. ${NOT_AS_WRITTEN} ${verdict.fault}`);
}

async function verify(options: DataOptions & { head?: Head }): Promise<void> {
  const verdict = await withStore(options, (store) => store.verifyJournal(options.head), {
    mayCreate: false,
  });
  if ('fault' in verdict) throw new Error(`${NOT_AS_WRITTEN} ${verdict.fault}`);
  const { events, head, sealed, keptSince } = verdict;
  const lines = [
    `The journal is as it was written: ${events} events.`,
    options.head && 'It passes through the given head.',
    sealed &&
      `Events up to ${sealed.toId} were sealed at an upgrade${sealed.at ? `, at ${toIso(sealed.at)}` : ''}. A change before that would not show.`,
    keptSince.statuses !== undefined && `Statuses before ${toIso(keptSince.statuses)} are pruned.`,
    keptSince.events !== undefined && `Other events before ${toIso(keptSince.events)} are pruned.`,
    `Its head is ${head}`,
  ];
  console.log(lines.filter(Boolean).join('\n'));
}
