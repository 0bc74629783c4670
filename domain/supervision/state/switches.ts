/** SIT §2.6: each turn of a switch takes a permission of its own, which also covers the turn back. */
import type { Signals } from '../../crossing/signals';
import type { Permit, Turn } from '../../events/log';
import type { CrossingRecord } from './record';

function turnsIn({ mainSwitch = 'normal', barrierSwitch = 'auto' }: Signals = {}): Turn[] {
  return [
    ...(mainSwitch === 'normal' ? [] : [{ name: 'mainSwitch', to: mainSwitch } as const]),
    ...(barrierSwitch === 'auto' ? [] : [{ name: 'barrierSwitch', to: barrierSwitch } as const]),
  ];
}

function isFor({ usedFor }: Permit, { name, to }: Turn): boolean {
  return usedFor?.name === name && usedFor.to === to;
}

/** Each switch that stands turned takes the first permission that is not yet used. */
export function permitsInUse({ permits, status }: CrossingRecord): Permit[] {
  return turnsIn(status?.signals).reduce((all, turn) => {
    if (all.some((permit) => isFor(permit, turn))) return all;
    const free = all.find(({ scope, usedFor }) => scope === 'switches' && !usedFor);
    return all.map((permit) => (permit === free ? { ...permit, usedFor: turn } : permit));
  }, permits);
}

export function hasUnpermittedTurn(record: CrossingRecord): boolean {
  return turnsIn(record.status?.signals).some(
    (turn) => !permitsInUse(record).some((permit) => isFor(permit, turn)),
  );
}

/** The permissions whose switch has since been turned to another position. */
export function spentPermits({ permits, status }: CrossingRecord): Permit[] {
  return permits.filter(
    ({ usedFor }) => usedFor && (status?.signals[usedFor.name] ?? usedFor.to) !== usedFor.to,
  );
}
