/**
 * Tells a new event from one that the outstation had buffered. The protocol does not mark them, and
 * some outstations send their buffer after the interrogation, so only the time tag shows it.
 */
import { type Instant, SECOND_MS } from '@/domain/basics/time';

const SLACK_MS = 2 * SECOND_MS;
const JITTER_MS = 400;
const TRIAL_MS = SECOND_MS;

export class EventAge {
  /** How far ahead of ours the outstation's clock is. */
  private leadMs = 0;
  private trial: { leadMs: number; since: Instant } | null = null;

  isPresent(tag: Instant, now: Instant): boolean {
    const leadMs = tag - now;
    const isLate = leadMs < this.leadMs - SLACK_MS && Math.abs(leadMs) > SLACK_MS;
    // A buffer comes all at once. Events that are equally late a while apart show a slow clock.
    if (!this.trial || Math.abs(leadMs - this.trial.leadMs) > JITTER_MS)
      this.trial = { leadMs, since: now };
    if (isLate && now - this.trial.since < TRIAL_MS) return false;
    this.leadMs = leadMs;
    this.trial = null;
    return true;
  }
}
