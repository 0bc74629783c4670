import { type Instant, MINUTE_MS, SECOND_MS } from '@/domain/basics/time';

/** A gap at one crossing is blamed on its link. Gaps at this many within this time, on the broker. */
const TOGETHER = { crossings: 5, withinMs: 30 * SECOND_MS };
/** One outage is one alarm, also if someone acknowledges it before the last gap has shown. */
const ONE_OUTAGE_MS = 10 * MINUTE_MS;

/** Raises an alarm when gaps or a missing sentinel show that an outside broker has lost statuses. */
export class LostStatuses {
  private readonly gaps = new Map<string, Instant>();
  private raisedAt: Instant | null = null;

  constructor(private readonly raise: () => void) {}

  /** `spansOutage`: the crossing has not been heard live since Ledvogter was away from the broker. */
  noteGap(crossing: string, spansOutage: boolean, now: Instant): void {
    this.gaps.set(crossing, now);
    for (const [id, at] of this.gaps) if (now - at > TOGETHER.withinMs) this.gaps.delete(id);
    if (spansOutage || this.gaps.size >= TOGETHER.crossings) this.noteLoss(now);
  }

  noteLoss(now: Instant): void {
    if (this.raisedAt !== null && Math.abs(now - this.raisedAt) < ONE_OUTAGE_MS) return;
    this.raisedAt = now;
    this.raise();
  }

  noteOutage(): void {
    this.raisedAt = null;
  }
}
