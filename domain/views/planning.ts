import type { VisitView } from '../api/inspections';
import type { PlanView } from '../api/planned-work';
import { type Instant, toIso } from '../basics/time';
import type { Visit } from '../events/planning';
import type { Plan } from '../planning/plans';

export function planView({ approval, ...plan }: Plan): PlanView {
  return {
    ...plan,
    approvedBy: approval?.user ?? null,
    from: toIso(plan.from),
    to: toIso(plan.to),
    periods: plan.periods.map(({ from, to }) => ({ from: toIso(from), to: toIso(to) })),
  };
}

export function visitView(
  event: Visit & { crossing: string | null; at: Instant; user: string },
): VisitView {
  const { visitId: id, inspection: kind, user, results, comment, driveChanged, faultId } = event;
  const crossing = event.crossing ?? '';
  const at = toIso(event.at);
  return { id, crossing, kind, at, user, results, comment, driveChanged, faultId };
}
