import { DAY_MS, type Instant, MINUTE_MS } from '@/domain/basics/time';
import type { Db } from './rows';

/** A clock that is this near is taken at its word. */
const SLACK_MS = MINUTE_MS;
const LONGEST_DOUBT_MS = 30 * DAY_MS;

/**
 * The time by which things are deleted. It moves on by how long the server has run, and not by what
 * its clock says. A clock that has jumped, as it seems to over a stop, is believed when it has held
 * for as long as the jump, or for 30 days.
 */
export async function advanceTrustedTime(db: Db, now: Instant, ranMs: number): Promise<Instant> {
  const stored = await db.installation.findFirstOrThrow();
  const reckoned = stored.trustedTime > 0 ? Number(stored.trustedTime) + ranMs : now;
  const offMs = Math.abs(now - reckoned);
  const doubtedMs = Number(stored.doubtedMs) + ranMs;
  const isBelieved = offMs <= SLACK_MS || doubtedMs >= Math.min(offMs, LONGEST_DOUBT_MS);
  const data = isBelieved
    ? { trustedTime: now, doubtedMs: 0 }
    : { trustedTime: reckoned, doubtedMs };
  await db.installation.updateMany({ data });
  return data.trustedTime;
}
