/** How the command desk reaches a crossing, whatever its protocol. */
import type { Instant } from '@/domain/basics/time';
import type { CommandType } from '@/domain/crossing/command-types';

/** One step of a command, on its way to the field. */
export interface FieldOrder {
  id: string;
  crossing: string;
  type: CommandType;
  /** When the desk stops waiting for this step. */
  deadline: Instant;
  /** Checks the deadline and every condition. Call it in the instant before the bytes are written. */
  mayLeave(): boolean;
}

/** `unsent`: it is certain that nothing left. `silent`: it left, and no answer came. */
export type StepResult = 'done' | 'unsent' | 'silent' | { refused: string };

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
