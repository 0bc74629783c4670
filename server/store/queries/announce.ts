import { Refusal } from '@/domain/basics/refusal';
import type { Instant } from '@/domain/basics/time';
import type { AdminAction } from '@/domain/events/events';
import { stamp } from '@/domain/events/stamp';
import { appendEvents, lockJournal } from './append';
import { type Db, toEventRow, type Tx } from './rows';

/** Who makes a change, and when. `user` is null for the command line. */
export interface Author {
  user: string | null;
  now: Instant;
}

export type Announce = (action: AdminAction, crossing?: string) => Promise<void>;

/** A transaction in which each change is journalled, and made known to a running server. */
export function administer<Result>(
  db: Db,
  { user, now }: Author,
  change: (tx: Tx, announce: Announce) => Promise<Result>,
): Promise<Result> {
  return db.$transaction(async (tx) => {
    await lockJournal(tx);
    return change(tx, async (action, crossing) => {
      const event = { type: 'admin', crossing: crossing ?? null, ...stamp(now), user } as const;
      await appendEvents(tx, [toEventRow({ ...event, ...action })]);
      await tx.installation.updateMany({ data: { directoryRevision: { increment: 1 } } });
    });
  });
}

/** For use inside `administer`, where changes take turns, so that the limit holds for those that come together. */
export function refuseOver(limit: number, count: number): void {
  if (count > limit) throw new Refusal('conflict', 'too-many', `The limit is ${limit}.`);
}
