/** Trafikoperatørloggen: what people have noted, allowed and reported. */
import type { Instant } from '../basics/time';
import type { AlarmKind } from './alarms';
import type { GateAction } from './gate';

/** `release` is slukning from the B1 box (SIT §2.5), and `switches` turning its switches (SIT §2.6). */
export const PERMIT_SCOPES = ['release', 'switches'] as const;
export type PermitScope = (typeof PERMIT_SCOPES)[number];

export const MAX_PERMIT_S = 12 * 60 * 60;
export const MAX_WORK_S = 24 * 60 * 60;
export const MAX_SHELF_S = 12 * 60 * 60;

/** Something that a person has set for a limited time. */
export interface Term {
  user: string;
  since: Instant;
  until: Instant;
}

export type Shelf = Term & { alarmId: string; reason: string };
/** §8.2 */
export type Work = Term & Crew;

/** Only planned work has the last two. */
interface Crew {
  by: string;
  reason: string;
  planId?: string;
  phone?: string | null;
}

export type Permit = Term & { id: string; scope: PermitScope; to: string; usedFor?: Turn };

/** A switch of the B1 box, and the position that it is turned to. */
export interface Turn {
  name: 'mainSwitch' | 'barrierSwitch';
  to: string;
}

export interface OutOfOrder {
  since: Instant;
  /** The trains told so far, the latest last. */
  told: { train: string; run?: string; user: string; at: Instant }[];
}

/** Where `user` is null, the time ran out, or a permission was used. */
export type LogAction =
  | { action: 'note'; user: string; text: string }
  | ({ action: 'work-begun'; user: string; until: Instant } & Crew)
  | { action: 'work-ended'; user: string | null; planChanged?: true }
  | {
      action: 'permit-given';
      user: string;
      permitId: string;
      scope: PermitScope;
      to: string;
      until: Instant;
    }
  | {
      action: 'permit-ended';
      user: string | null;
      permitId: string;
      scope: PermitScope;
      to: string;
      used?: true;
    }
  | { action: 'out-of-order-reported'; user: string; train: string; run?: string }
  | { action: 'out-of-order-lifted'; user: string; comment: string | null }
  | { action: 'handover-signed'; user: string; comment: string | null; items: OpenItem[] }
  | GateAction;

export const OPEN_ITEM_SORTS = [
  'alarm',
  'shelf',
  'work',
  'permit',
  'out-of-order',
  'command',
  'gate-passage',
  'passage-stop',
  'fault',
] as const;

/** One of the things that the next operator signs for. */
export interface OpenItem {
  what: (typeof OPEN_ITEM_SORTS)[number];
  crossing: string | null;
  /** Tells it from an earlier or later one of its sort. */
  ref: string;
  kind?: AlarmKind;
}
