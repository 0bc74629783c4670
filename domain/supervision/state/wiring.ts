/** The orders that a gateway's profile wires, and the commissioning test that each has passed. */
import type { Instant } from '../../basics/time';
import { COMMAND_TYPES, type CommandType } from '../../crossing/command-types';
import type { CommandEvent } from '../../events/commands';
import type { WiringEvent } from '../../events/events';

interface PassedTest {
  commandId: string;
  user: string;
  at: Instant;
}

export type Wiring = Partial<Record<CommandType, { fingerprint: string; test: PassedTest | null }>>;

/** These outcomes show that the wiring is unsafe, even if an earlier test passed. */
const DISPROOFS = ['acted-on-arm', 'opened-early'];

export function rewire(before: Wiring = {}, { changed, fingerprints }: WiringEvent): Wiring {
  const wiring: Wiring = {};
  for (const type of COMMAND_TYPES) {
    const fingerprint = fingerprints[type];
    const test = changed.includes(type) ? null : (before[type]?.test ?? null);
    if (fingerprint) wiring[type] = { fingerprint, test };
  }
  return wiring;
}

/** `event` ends a commissioning test. */
export function withTest(wiring: Wiring, event: CommandEvent): Wiring {
  const { commandId, commandType: type, state, cause, user, at } = event;
  const wired = wiring[type];
  if (!wired || (state !== 'completed' && !DISPROOFS.includes(cause ?? ''))) return wiring;
  return {
    ...wiring,
    [type]: { ...wired, test: state === 'completed' ? { commandId, user, at } : null },
  };
}

export function gatewayOrdersOf(
  wiring: Wiring = {},
): { type: CommandType; test: PassedTest | null }[] {
  return Object.entries(wiring).map(([type, { test }]) => ({ type: type as CommandType, test }));
}
