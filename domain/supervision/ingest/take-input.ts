/**
 * The entry point for input from every protocol. The rules in this folder decide whether an input
 * shows the crossing's present state, and whether it reports a fault that has no alarm yet.
 */
import type { Instant } from '../../basics/time';
import type { Rule } from '../rules/rule';
import type { CrossingRecord } from '../state/record';
import { takeReadings } from './contacts';
import type { FieldInput } from './field-input';
import {
  contest,
  doubt,
  followWill,
  holdWill,
  noteMissed,
  noteReconnect,
  noticeSilence,
} from './link';
import { type OnClassified, placeStatus } from './numbering';
import { followContacts, forgetContacts } from './picture';
import { followConnection } from './until-will';

export function takeInput(input: FieldInput, onClassified: OnClassified = () => {}): Rule[] {
  switch (input.kind) {
    case 'status':
      return [placeStatus(input.status, input.delivery, onClassified)];
    case 'readings':
      return [takeReadings(input, onClassified)];
    case 'will':
      // A retained will may be long outdated.
      if (input.delivery === 'retained') return [];
      return input.connection === 'older' ? [holdWill(input)] : [forgetContacts, holdWill(input)];
    case 'missed':
      return [forgetContacts, ...(input.count === null ? [] : [noteMissed(input.count)]), doubt];
    case 'connected':
      return input.delivery === 'live' ? [noteReconnect] : [];
    case 'contested':
      return [contest];
  }
}

/** The timeouts: keep-alive, silence, debouncing and a held last will. */
export const LINK_DEADLINES: Rule[] = [followConnection, noticeSilence, followContacts, followWill];

/** When a debounced change or a held last will falls due. That may be before the next tick. */
export function nextDeadline({ hearing: { settling, will } }: CrossingRecord): Instant | null {
  return settling?.dueAt ?? will?.dueAt ?? null;
}
