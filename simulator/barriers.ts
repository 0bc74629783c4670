import type { Barrier } from '@/domain/crossing/crossing';
import type { Timer } from './agenda';
import { SECOND_SET_DELAY_S, WARNING_S } from './rulebook';

export type Phase = 'up' | 'closing' | 'down' | 'rising';

const LAST_STRETCH_S = 2;

/** Runs `action` after a number of seconds. */
export type After = (delayS: number, action: () => void) => Timer;

/** The bells and the barriers. They have no logic of their own. */
export class Barriers {
  phase: Phase = 'up';
  private motion: Timer | null = null;
  private isHeld = false;
  private isOverdue = false;

  constructor(
    private readonly kind: Barrier,
    private readonly after: After,
    /** How long the drive takes this time. */
    private readonly runS: () => number,
    private readonly onRest: (phase: 'up' | 'down') => void,
  ) {}

  close(): void {
    if (this.phase === 'closing' || this.phase === 'down') return;
    this.move(
      'closing',
      WARNING_S[this.kind] + SECOND_SET_DELAY_S[this.kind] + this.runS(),
      'down',
    );
  }

  open(): void {
    if (this.phase === 'rising' || this.phase === 'up') return;
    const neverMoved = this.phase === 'closing' && this.isHeld;
    this.move('rising', neverMoved ? 1 : this.runS() * 0.6, 'up');
  }

  /** They do not come down until they are let go, as with a car on the detector (§1.4.2.1). */
  hold(): void {
    this.isHeld = true;
  }

  letGo(): void {
    this.isHeld = false;
    if (this.isOverdue) this.move('closing', LAST_STRETCH_S, 'down');
  }

  private move(phase: Phase, durationS: number, rest: 'up' | 'down'): void {
    this.motion?.cancel();
    this.phase = phase;
    this.isOverdue = false;
    this.motion = this.after(durationS, () => {
      this.isOverdue = rest === 'down' && this.isHeld;
      if (this.isOverdue) return;
      this.phase = rest;
      this.onRest(rest);
    });
  }
}
