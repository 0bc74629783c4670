/**
 * A device's earlier passwords. Nobody knows which of them the device holds, so each lasts as long as
 * was promised when it was replaced.
 */
import { badInput } from './refusal';
import type { Instant } from './time';

const MAX_OLD_PASSWORDS = 10;

interface OldPassword {
  hash: string;
  until: Instant;
}

/** `oldPasswordHash` lists them with spaces between. The newest ends at `oldUntil`; the others are `hash@until`. */
interface StoredPasswords {
  oldPasswordHash: string | null;
  oldUntil: Instant | null;
}

/** Those that still work. */
export function oldPasswordsOf(stored: StoredPasswords, now: Instant): OldPassword[] {
  return (stored.oldPasswordHash?.split(' ') ?? [])
    .map((entry) => {
      const [hash = '', until = stored.oldUntil] = entry.split('@');
      return { hash, until: Number(until) };
    })
    .filter(({ until }) => now < until);
}

/** What to store when a device's password is replaced. Without `until`, every earlier one ends at once. */
export function keepOldPasswords(
  device: (StoredPasswords & { passwordHash: string | null }) | null,
  until: Instant | null,
  now: Instant,
): StoredPasswords {
  if (!device?.passwordHash || until === null) return { oldPasswordHash: null, oldUntil: null };
  const earlier = oldPasswordsOf(device, now).map((old) => `${old.hash}@${old.until}`);
  if (earlier.length >= MAX_OLD_PASSWORDS)
    throw badInput([
      `Højst ${MAX_OLD_PASSWORDS} gamle adgangskoder kan virke på én gang. Lad dem ophøre nu, eller vent`,
      `At most ${MAX_OLD_PASSWORDS} old passwords can work at once. End them now, or wait`,
    ]);
  return { oldPasswordHash: [device.passwordHash, ...earlier].join(' '), oldUntil: until };
}
