export const ROLES = ['operator', 'supervisor', 'maintenance', 'admin'] as const;
export type Role = (typeof ROLES)[number];

/** Who may do what. No role implies another. */
const GRANTS = {
  watch: ROLES,
  operate: ['operator', 'supervisor'],
  supervise: ['supervisor'],
  // §7.3.1: detailed fault reports must not reach the control room.
  seeDetail: ['maintenance'],
  answer: ['operator', 'supervisor', 'maintenance'],
  review: ['supervisor', 'maintenance'],
  administer: ['admin'],
  commission: ['admin', 'maintenance'],
} as const satisfies Record<string, readonly Role[]>;

export type Permission = keyof typeof GRANTS;

/** What an API token may do besides reading what every role can, and the permissions that each gives. */
export const TOKEN_SCOPES = ['maintenance', 'answer'] as const;
export type TokenScope = (typeof TOKEN_SCOPES)[number];
const SCOPE_GRANTS: Record<TokenScope, Permission[]> = {
  maintenance: ['seeDetail', 'commission', 'review'],
  answer: ['answer'],
};

export interface User {
  name: string;
  roles: Role[];
  /** Only an API token has them. */
  scopes?: TokenScope[];
}

export function rolesGranted(permission: Permission): readonly Role[] {
  return GRANTS[permission];
}

export function may(user: User, permission: Permission): boolean {
  if (user.scopes?.some((scope) => SCOPE_GRANTS[scope].includes(permission))) return true;
  return rolesGranted(permission).some((role) => user.roles.includes(role));
}
