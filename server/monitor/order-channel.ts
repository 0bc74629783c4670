/** How the command desk reaches a crossing, whatever its protocol. */
import type { Instant } from '@/domain/basics/time';
import type { CommandType } from '@/domain/crossing/command-types';
import type { StepResult } from '@/domain/events/commands';

/** One step of a command, on its way to the field. */
export interface FieldOrder {
  id: string;
  crossing: string;
  type: CommandType;
  /** When the desk stops waiting for this step. */
  deadline: Instant;
  /** How far ahead of ours the crossing's own clock is. */
  clockOffsetMs: number;
  /** Checks the deadline and every condition. Call it in the instant before the bytes are written. */
  mayLeave: () => boolean;
}

export type { StepResult };

/** No step is ever repeated, queued or retained, and none rejects. */
export interface OrderChannel {
  /** Before the confirmation, so it must move nothing. */
  select(order: FieldOrder): Promise<StepResult>;
  /** After the confirmation: the first of two messages, of which neither does anything alone. */
  arm?(order: FieldOrder): Promise<StepResult>;
  execute(order: FieldOrder): Promise<StepResult>;
  /** Called last, whatever came of `arm` and `execute`. */
  release?(order: FieldOrder): void;
}
