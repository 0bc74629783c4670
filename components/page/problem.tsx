import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeRemark, type Remark } from '@/domain/basics/remark';
import { describeError } from '@/domain/words/causes';
import { ApiError } from '../data/api';
import { Button } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Callout, Empty } from '../ui/placeholder';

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
