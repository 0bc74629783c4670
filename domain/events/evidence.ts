/** What is journalled for an inquiry's sake: who had access, and which periods are held. */
import type { Role } from '../basics/roles';
import type { Stamp } from './stamp';

export const MAX_PACKAGE_CROSSINGS = 20;

/** The times are in ISO 8601, as they leave the server. */
export interface Coverage {
  crossings: string[];
  from: string;
  to: string;
}

/** `session` ties a sign-in to its end. It is no secret, and opens nothing. */
export type AccessAction =
  /** A session is noted on each day of use, so none has to be sought further back than that. */
  | { action: 'signed-in' | 'still-signed-in'; session: string; roles: Role[] }
  | { action: 'signed-out' | 'lapsed'; session: string; lastUsedAt: string }
  /** `digest` is the SHA-256 of the package's `SHA256SUMS`. */
  | ({ action: 'package-taken'; digest: string } & Coverage);

export type AccessEvent = Stamp & AccessAction & { type: 'access'; crossing: null; user: string };

export type IncidentAction = { incidentId: string; title: string } & (
  ({ action: 'incident-registered' } & Coverage) | { action: 'incident-released'; reason: string }
);
