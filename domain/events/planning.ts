/** What the journal holds of planned work and of inspections. */

export const ITEM_RESULTS = ['passed', 'failed', 'not-applicable'] as const;

export interface Visit {
  visitId: string;
  /** The name of the kind of inspection. */
  inspection: string;
  /** In the checklist's words as they then stood. */
  results: { item: string; result: (typeof ITEM_RESULTS)[number]; note: string | null }[];
  comment: string | null;
  driveChanged: boolean;
  /** The record that its failed items opened or joined. */
  faultId: string | null;
}

/** The plan as the step leaves it. Times are in ISO 8601, and span all its nights. */
export interface PlanAction {
  action: 'work-planned';
  step: 'proposed' | 'approved' | 'changed' | 'ended';
  planId: string;
  reason: string;
  crossings: string[];
  from: string;
  to: string;
  nights: number;
}
