/** What commissioning leaves in the journal. */
import type { CommandType } from '../crossing/command-types';

/** A technician pulls S1's `wire` and sees a stor fejl, and the gateway's `plug` and sees lost contact. */
export const FIELD_TESTS = ['wire', 'plug'] as const;
export type FieldTest = (typeof FIELD_TESTS)[number];

export interface Signature {
  user: string;
  /** In ISO 8601. */
  at: string;
}

/** How far a crossing's commissioning has come. A test has no signature until it has passed. */
export interface Checklist {
  signals: { name: string; proved: boolean }[];
  fieldTests: { test: FieldTest; passed: Signature | null }[];
  orders: { type: CommandType; passed: (Signature & { commandId: string }) | null }[];
}

/** The checklist as it was signed, with what the register said then. */
export interface Acceptance extends Checklist, Signature {
  title: string;
  gateway: string | null;
  gatewayId: string | null;
  sources: string[];
  remark: string;
}

export type CommissioningAction =
  | { action: 'field-test-passed'; test: FieldTest }
  | { action: 'acceptance-signed'; acceptance: Acceptance };
