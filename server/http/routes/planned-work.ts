import { randomUUID } from 'node:crypto';
import type { Draft, PLANNED_WORK_ROUTES, PlanView } from '@/domain/api/planned-work';
import { badInput, Refusal } from '@/domain/basics/refusal';
import type { User } from '@/domain/basics/roles';
import type { Instant } from '@/domain/basics/time';
import type { PlanAction } from '@/domain/events/planning';
import {
  crossingsOn,
  periodsOf,
  periodsWithin,
  type Plan,
  PLAN_LIMITS,
  plansWithin,
  refuseOverlap,
} from '@/domain/planning/plans';
import { planView } from '@/domain/views/planning';
import { type Handlers, wholeList } from '../route';
import { notFound, refuseIfChanged } from './administration';
import type { Parts } from './parts';

type Content = Omit<Plan, 'id' | 'state' | 'revision' | 'proposedBy' | 'approval'>;

export function plannedWorkRoutes(
  parts: Parts<'store' | 'config' | 'monitor' | 'change' | 'clock' | 'timeZone'>,
): Handlers<typeof PLANNED_WORK_ROUTES> {
  const { store, config, monitor, change, clock, timeZone } = parts;

  function contentOf({ stretch, ...draft }: Draft, now: Instant, runningFrom?: Instant): Content {
    const onStretch = stretch ? crossingsOn(stretch, monitor.crossings()) : [];
    if (stretch && onStretch.length === 0)
      throw badInput(['ingen overkørsel ligger på strækningen', 'stretch: no crossing is on it']);
    const named = draft.crossings.map((id) => monitor.requireCrossing(id).id);
    const crossings = [...new Set([...named, ...onStretch])];
    const most = PLAN_LIMITS.crossings;
    if (crossings.length === 0 || crossings.length > most)
      throw badInput([`vælg 1–${most} overkørsler`, `crossings: must be 1–${most}`]);
    return { ...draft, crossings, periods: periodsOf(draft, now, timeZone(), runningFrom) };
  }

  /** One that still has time to come, and that is as the caller last read it. */
  function openPlan(id: string, now: Instant, revision?: number): Plan {
    const plan = config.contents.plans.find((each) => each.id === id);
    if (!plan) throw notFound('plan');
    if (plan.state === 'ended' || !plan.periods.some(({ to }) => to > now))
      throw new Refusal('conflict', 'already-ended', 'That plan has ended.');
    if (revision !== undefined) refuseIfChanged({ revision }, { revision: plan.revision });
    return plan;
  }

  async function save(
    user: User,
    step: PlanAction['step'],
    make: (now: Instant) => Plan,
  ): Promise<PlanView> {
    const saved = await change(user, async (author) => {
      const made = make(Math.trunc(author.now));
      const plan = { ...made, revision: made.revision + 1 };
      if (step !== 'ended') refuseOverlap(plan, config.contents.plans, author.now);
      await store.savePlan(plan, step, author);
      return plan;
    });
    // So that the answer comes after the work has begun or ended.
    for (const id of saved.crossings) if (monitor.crossing(id)) monitor.ingest(id, []);
    return planView(saved);
  }

  const proposal = (draft: Draft, { name }: User, now: Instant): Plan => ({
    ...contentOf(draft, now),
    id: randomUUID(),
    state: 'proposed',
    revision: 0,
    proposedBy: name,
    approval: null,
  });
  const approved = (plan: Plan, { name }: User, at: Instant): Plan => ({
    ...plan,
    state: 'approved',
    approval: { user: name, at },
  });

  return {
    'GET /planned-work'({ input: { crossing, from = clock.now(), to = Infinity } }) {
      const plans = config.contents.plans.filter(
        ({ crossings }) => crossing === undefined || crossings.includes(crossing),
      );
      return wholeList(plansWithin(plans, { from, to }).map(planView));
    },
    'POST /planned-work': ({ user, input }) =>
      save(user, 'approved', (now) => approved(proposal(input, user, now), user, now)),
    'POST /work-proposals': ({ user, input }) =>
      save(user, 'proposed', (now) => proposal(input, user, now)),
    'POST /planned-work/:id': ({ user, id, input: { revision, ...draft } }) =>
      save(user, 'changed', (now) => {
        const plan = openPlan(id, now, revision);
        return { ...plan, ...contentOf(draft, now, plan.from) };
      }),
    'POST /planned-work/:id/approve': ({ user, id, input }) =>
      save(user, 'approved', (now) => {
        const plan = openPlan(id, now, input.revision);
        if (plan.approval)
          throw new Refusal('conflict', 'already-approved', 'That plan is already approved.');
        return approved(plan, user, now);
      }),
    'POST /planned-work/:id/end': ({ user, id }) =>
      save(user, 'ended', (now) => {
        const plan = openPlan(id, now);
        const begun = plan.approval ? periodsWithin(plan, { from: -Infinity, to: now }) : [];
        const periods = begun.map(({ from, to }) => ({ from, to: Math.min(to, now) }));
        return { ...plan, state: 'ended', periods };
      }),
  };
}
