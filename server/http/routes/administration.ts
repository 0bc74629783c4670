/** What the routes that change the configuration share. */
import { isDeepStrictEqual } from 'node:util';
import PQueue from 'p-queue';
import type { Expected } from '@/domain/api/inputs';
import { badInput, Refusal } from '@/domain/basics/refusal';
import type { User } from '@/domain/basics/roles';
import type { Clock } from '@/domain/basics/time';
import type { ConfigCache } from '../../accounts/config-cache';
import type { Journal } from '../../journal/journal';
import type { Author } from '../../store/queries/announce';

/**
 * Resolves when the change is stored, journalled and in force. Changes take turns, so `write` sees
 * the configuration as the last one left it.
 */
export type Change = <Result>(
  user: User,
  write: (author: Author) => Promise<Result>,
) => Promise<Result>;

export function createChange(config: ConfigCache, journal: Journal, clock: Clock): Change {
  const turns = new PQueue({ concurrency: 1 });
  return (user, write) =>
    turns.add(async () => {
      if (!(await journal.settled()))
        throw new Refusal(
          'conflict',
          'journal-failing',
          'The database cannot be written just now.',
        );
      // The command line may have changed something since the last poll.
      await config.load();
      const result = await write({ user: user.name, now: clock.now() });
      await config.load();
      return result;
    });
}

/** Call it inside a `Change`. `current` is the whole thing as the API gives it, or null if there is none. */
export function refuseIfChanged(expected: Expected, current: object | null | undefined): void {
  if (expected === undefined) return;
  if (isDeepStrictEqual(expected, JSON.parse(JSON.stringify(current ?? null)))) return;
  if (expected === null) throw nameTaken();
  const message = 'Someone else has changed this since you read it. Nothing was saved.';
  throw new Refusal('conflict', 'changed-meanwhile', message);
}

/** For a route that changes only some fields: a change of one that `expected` does not name is no conflict. */
export function refuseIfFieldsChanged(expected: Expected, current: object): void {
  const named = Object.entries(current).filter(([field]) => Object.hasOwn(expected ?? {}, field));
  refuseIfChanged(expected, Object.fromEntries(named));
}

/** A misspelt line would leave its crossings out. */
export function requireLines(named: string[], { contents }: ConfigCache): void {
  const lines = new Set(contents.crossings.map(({ line }) => line));
  const unknown = named.find((line) => !lines.has(line));
  if (unknown !== undefined)
    throw badInput([
      `ingen overkørsel ligger på ${unknown}`,
      `lines: no crossing is on ${unknown}`,
    ]);
}

export const notFound = (what: string): Refusal =>
  new Refusal('not-found', 'not-found', `There is no such ${what}.`);
export const nameTaken = (): Refusal =>
  new Refusal('conflict', 'name-taken', 'That name is taken.');
