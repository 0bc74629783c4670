/**
 * The one judge of every protocol. Of all that is heard it asks two things: does it show the present,
 * and does it bring bad news that nobody has been told?
 */
import type { Instant } from '../../basics/time';
import type { Rule } from '../rules/rule';
import type { Watch } from '../state/watch';
import { takeReadings } from './contacts';
import type { Heard } from './heard';
import {
  contest,
  doubt,
  followWill,
  holdWill,
  noteMissed,
  noteReconnect,
  noticeSilence,
} from './link';
import { type OnVerdict, placeStatus } from './numbering';
import { followContacts, forgetContacts } from './picture';
import { followConnection } from './until-will';

export function judge(heard: Heard, onVerdict: OnVerdict = () => {}): Rule[] {
  switch (heard.kind) {
    case 'status':
      return [placeStatus(heard.status, heard.delivery, onVerdict)];
    case 'readings':
      return [takeReadings(heard, onVerdict)];
    case 'will':
      // A retained will may be long outdated.
      if (heard.delivery === 'retained') return [];
      return heard.connection === 'older' ? [holdWill(heard)] : [forgetContacts, holdWill(heard)];
    case 'missed':
      return [forgetContacts, ...(heard.count === null ? [] : [noteMissed(heard.count)]), doubt];
    case 'connected':
      return heard.delivery === 'live' ? [noteReconnect] : [];
    case 'contested':
      return [contest];
  }
}

/** What the passing of time does to what has been heard. */
export const HEARING_DEADLINES: Rule[] = [
  followConnection,
  noticeSilence,
  followContacts,
  followWill,
];

/** When something that is held falls due, which may be well before the next tick. */
export function nextDeadline({ hearing: { settling, will } }: Watch): Instant | null {
  return settling?.dueAt ?? will?.dueAt ?? null;
}
