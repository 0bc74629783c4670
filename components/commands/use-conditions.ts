import type { CommandView } from '@/domain/api/commands';
import type { CrossingView } from '@/domain/api/crossings';
import type { CommandType } from '@/domain/crossing/command-types';
import { type Condition, conditionsFor } from '@/domain/crossing/interlocks';
import { useLive } from '../data/live-store';
import { useSite } from '../data/site';

/** The server's own list of conditions, as they stand now. `ownId` is the command being given. */
export function useConditions(
  crossing: CrossingView,
  type: CommandType,
  ownId?: string,
  commissioning?: boolean,
): Condition[] {
  const journalFailing = useLive(({ alarms }) =>
    [...alarms.values()].some(({ kind, active }) => kind === 'journal-failing' && active),
  );
  const signals = crossing.state === 'unknown' ? null : crossing.signals;
  const busy = crossing.command !== null && crossing.command.id !== ownId;
  return conditionsFor(type, { crossing, signals, busy, journalFailing, commissioning });
}

/** The command that this user has selected and not yet confirmed, perhaps before a reload. */
export function useOwnSelection({ command }: CrossingView): CommandView | undefined {
  const { user } = useSite();
  return command?.state === 'selected' && command.user === user?.name ? command : undefined;
}
