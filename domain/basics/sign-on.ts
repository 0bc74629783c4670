/** Single sign-on: what a provider's claims make of someone, and why a sign-in can fail. */
import { normaliseUsername } from './accounts';
import { Refusal } from './refusal';
import { type Role, ROLES } from './roles';

/** No local account or token can have a colon in its name. */
const PREFIX = 'sso:';
const MAX_LABEL = 56;

export const SIGN_ON_FAILURES = [
  'provider-down',
  'provider-refused',
  'provider-mismatch',
  'sign-in-expired',
  'no-role',
  'groups-left-out',
  'user-disabled',
  'user-not-saved',
] as const;
export type SignOnFailure = (typeof SIGN_ON_FAILURES)[number];

export type Claims = Record<string, unknown>;
export type RoleMapping = [value: string, role: Role][];

/** Someone whom the provider vouches for. */
export interface Identity {
  issuer: string;
  /** The one thing about them that never changes and is never another's. */
  subject: string;
  name: string;
  roles: Role[];
}

export function isOutsideUser(name: string): boolean {
  return name.startsWith(PREFIX);
}

export function refuseOutsideUser(name: string): void {
  if (!isOutsideUser(name)) return;
  const message = `The sign-on provider keeps the password and the roles of ${name}.`;
  throw new Refusal('conflict', 'outside-user', message);
}

export function outsideName(claims: Claims): string {
  const given = ['preferred_username', 'email', 'name', 'sub']
    .map((claim) => claims[claim])
    .find((value): value is string => typeof value === 'string' && value.trim() !== '');
  const label = normaliseUsername(given ?? '').replace(/[^\p{L}\p{N}._@-]+/gu, '-');
  return PREFIX + [...label].slice(0, MAX_LABEL).join('');
}

/** A dot steps into an object, unless it is part of a name, as in `https://occ.example/roles`. */
export function claimAt(claims: unknown, path: string): unknown {
  if (typeof claims !== 'object' || claims === null) return undefined;
  if (Object.hasOwn(claims, path)) return (claims as Claims)[path];
  return Object.entries(claims)
    .filter(([name]) => path.startsWith(`${name}.`))
    .map(([name, inner]) => claimAt(inner, path.slice(name.length + 1)))
    .find((found) => found !== undefined);
}

/** For someone with over 200 groups, Entra ID sends only a pointer to them. That is not the same as none. */
export function isLeftOut(claims: Claims, name: string): boolean {
  const isPointedTo = claimAt(claims._claim_names, name) !== undefined;
  return (
    claimAt(claims, name) === undefined &&
    (isPointedTo || (name === 'groups' && !!claims.hasgroups))
  );
}

/** With no mapping, a role's own name gives it. */
export function rolesIn(claim: unknown, mapping?: RoleMapping): Role[] {
  const values: unknown[] = Array.isArray(claim) ? claim : [claim];
  return ROLES.filter((role) =>
    mapping
      ? mapping.some(([value, given]) => given === role && values.includes(value))
      : values.includes(role),
  );
}
