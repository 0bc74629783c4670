import { SECOND_MS } from '../basics/time';

/**
 * Contacts that move for one cause may do so this far apart, in any order. So every measured time
 * has this tolerance, and no check, alarm or command outcome depends on a smaller difference.
 */
export const ALLOWANCE_MS = SECOND_MS;

/** How long to wait for the other contacts: the allowance, and as much again for the network. */
export const SETTLE_MS = 2 * ALLOWANCE_MS;
