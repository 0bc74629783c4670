/** What a view shows while it has nothing else to show. */
import { CircleAlert, Hourglass, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeRemark, type Remark } from '@/domain/register';
import { ApiError } from '../site/api';
import { describeError } from '../site/causes';
import { useTranslate } from '../site/language';
import { Button } from './button';

export function Empty({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="mx-auto grid max-w-md justify-items-center gap-2 px-6 py-12 text-center text-muted">
      <Icon aria-hidden className="size-7 text-edge" strokeWidth={1.5} />
      <p className="font-medium text-ink">{title}</p>
      {children}
    </div>
  );
}

export function Loading(): ReactNode {
  const t = useTranslate();
  return (
    <div role="status">
      <Empty icon={Hourglass} title={t('Henter …', 'Loading …')} />
    </div>
  );
}

export function Failure({ error, onRetry }: { error: Error; onRetry?: () => unknown }): ReactNode {
  const t = useTranslate();
  const isFinal = error instanceof ApiError && error.code === 'bad-input';
  return (
    <div role="alert">
      <Empty icon={CircleAlert} title={describeError(error, t)}>
        {onRetry && !isFinal && (
          <Button onClick={() => onRetry()}>{t('Prøv igen', 'Try again')}</Button>
        )}
      </Empty>
    </div>
  );
}

/** Why an action did not go through. */
export function Problem({ error }: { error: Error | null }): ReactNode {
  const t = useTranslate();
  if (!error) return null;
  return (
    <Callout role="alert">
      {describeError(error, t)}
      {error instanceof ApiError && <Remarks remarks={error.problems} />}
    </Callout>
  );
}

/** What a machine has said, as it said it. */
export function Verbatim({ children }: { children: ReactNode }): ReactNode {
  return (
    <samp lang="en" className="block text-xs font-normal wrap-anywhere text-muted">
      {children}
    </samp>
  );
}

export function Remarks({ remarks }: { remarks: Remark[] }): ReactNode {
  const t = useTranslate();
  if (remarks.length === 0) return null;
  return (
    <ul className="mt-1 grid list-disc gap-0.5 pl-4 font-normal wrap-anywhere">
      {remarks.map((remark, index) => (
        <li key={index}>{t(...describeRemark(remark))}</li>
      ))}
    </ul>
  );
}

export function Callout({
  role,
  children,
}: {
  role?: 'alert' | 'status';
  children: ReactNode;
}): ReactNode {
  return (
    <div
      role={role}
      className="flex gap-2 rounded-md border border-ink bg-raised px-3 py-2 font-medium text-ink"
    >
      <CircleAlert aria-hidden className="mt-0.5 size-4 shrink-0" />
      <div className="min-w-0 flex-1">{children}</div>
    </div>
  );
}
