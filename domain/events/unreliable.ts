import type { AlarmKind } from './alarms';

/** While one of these stands, the desk is told that no train can rely on the crossing. */
export const UNRELIABLE_KINDS = [
  'major-fault',
  'out-of-service',
  'not-secured',
  'train-unprotected',
  'timing-out',
  'opened-early',
  'implausible',
] as const satisfies AlarmKind[];
export type UnreliableKind = (typeof UNRELIABLE_KINDS)[number];

export function isUnreliable(kind: string): kind is UnreliableKind {
  return UNRELIABLE_KINDS.some((each) => each === kind);
}
