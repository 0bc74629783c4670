import type { ReactNode } from 'react';
import type { PlanView } from '@/domain/api/planned-work';
import { describeSchedule, PLAN_STEP_NAMES } from '@/domain/words/planning';
import { CrossingLink } from '../crossing/crossing-link';
import { useFormat } from '../data/format';
import { useTranslate } from '../ui/language';

export function PlanSummary({ plan }: { plan: PlanView }): ReactNode {
  const t = useTranslate();
  const { reason, state, crossings, by, phone, proposedBy, approvedBy } = plan;
  const who = state === 'ended' ? '' : ` ${t('af', 'by')} ${approvedBy ?? proposedBy}`;
  return (
    <div className="min-w-0 break-inside-avoid wrap-anywhere">
      <p>
        <strong className="font-semibold">{reason}</strong> ·{' '}
        {describeSchedule(plan, t, useFormat())}
      </p>
      <p className="flex flex-wrap gap-x-3">
        {crossings.map((id) => (
          <CrossingLink key={id} id={id} />
        ))}
      </p>
      <p className="text-muted">
        {[t(...PLAN_STEP_NAMES[state]) + who, by, phone].filter(Boolean).join(' · ')}
      </p>
    </div>
  );
}
