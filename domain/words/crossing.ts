import type { Phrase } from '../basics/phrase';
import type { Barrier, ControllerKind } from '../crossing/crossing';
import type { CrossingState, Direction } from '../crossing/signals';

/** To the API, one that is not in service yet is unknown. People need the two apart. */
export type ShownState = CrossingState | 'not-in-service';

export function shownState(crossing: { state: CrossingState; inService: boolean }): ShownState {
  return crossing.inService ? crossing.state : 'not-in-service';
}

export const STATE_NAMES: Record<ShownState, Phrase> = {
  normal: ['Normalstilling', 'Normal position'],
  'out-of-normal': ['Ude af normalstilling', 'Off normal'],
  secured: ['Sikret', 'Secured'],
  unknown: ['Ukendt', 'Unknown'],
  'not-in-service': ['Endnu ikke i drift', 'Not in service yet'],
};

export const BARRIER_NAMES: Record<Barrier, Phrase> = {
  half: ['Halvbom', 'Half barrier'],
  full: ['Helbom', 'Full barrier'],
  long: ['Langbom', 'Long barrier'],
  none: ['Uden bomme', 'No barriers'],
};

export const CONTROLLER_NAMES: Record<ControllerKind, Phrase> = {
  relay: ['Relæ', 'Relay'],
  bues2000: ['BUES 2000', 'BUES 2000'],
  electronic: ['Elektronisk', 'Electronic'],
};

export const DIRECTION_NAMES: Record<Direction, Phrase> = {
  rising: ['mod stigende km', 'towards increasing km'],
  falling: ['mod faldende km', 'towards decreasing km'],
};
