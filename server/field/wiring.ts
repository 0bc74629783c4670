/** Fingerprints of how a crossing is wired. A commissioning test holds for as long as its fingerprint does. */
import { createHash } from 'node:crypto';
import type { Crossing } from '@/domain/crossing/crossing';
import { sharedOutputs } from '@/domain/crossing/gateways/outputs';
import type { GatewayProfile } from '@/domain/crossing/gateways/profile';
import type { Fingerprints } from '@/domain/events/events';

/** The fields of a profile that say how often, or how securely, and never which wire. */
const NOT_WIRING = new Set([
  ...['settleMs', 'pollMs', 'timeoutMs', 'requests', 'requestEveryS'],
  ...['link', 'interrogateEveryS', 'timeZone', 'tls'],
]);

/** Of the signals, and of one order's outputs if they are given. */
export function fingerprintOf(
  { gateway, gatewayId }: Crossing,
  profile: GatewayProfile,
  outputs?: object,
): string {
  const wiring = Object.entries(profile).filter(
    ([name]) => name !== 'commands' && !NOT_WIRING.has(name),
  );
  const text = JSON.stringify([gateway, gatewayId, Object.fromEntries(wiring), outputs], canonical);
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

function fingerprintsOf(crossing: Crossing, profile: GatewayProfile): Fingerprints {
  return Object.fromEntries(
    Object.entries<object>(profile.commands ?? {}).map(([type, outputs]) => [
      type,
      fingerprintOf(crossing, profile, outputs),
    ]),
  );
}

/** By crossing. One that shares an output with another has no orders. */
export function wiringOfAll(
  crossings: Crossing[],
  profiles: Map<string, GatewayProfile>,
): Map<string, Fingerprints> {
  const shared = sharedOutputs(crossings, profiles);
  const wiring = new Map<string, Fingerprints>();
  for (const crossing of crossings) {
    const profile = profiles.get(crossing.gateway ?? '');
    if (profile?.commands && !shared.has(crossing.id))
      wiring.set(crossing.id, fingerprintsOf(crossing, profile));
  }
  return wiring;
}

/** A form that saves the same profile in another order, or with its empty fields, changes nothing. */
function canonical(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const given = Object.entries(value as Record<string, { length?: number } | null>).filter(
    ([, each]) => each !== null && each?.length !== 0,
  );
  return Object.fromEntries(given.sort(([a], [b]) => (a < b ? -1 : 1)));
}
