import type { ReactNode } from 'react';
import type { CrossingView } from '@/domain/api/crossings';
import { isSwitchedOut } from '@/domain/crossing/protection';
import { shownState, STATE_NAMES } from '@/domain/words/crossing';
import { Elapsed } from '../data/times';
import { useTranslate } from '../ui/language';
import { Callout } from '../ui/placeholder';
import { CrossingPicture } from './crossing-picture';
import { FaultCauses } from './fault-causes';

export function CrossingSummary({ crossing }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  const { state, closedSince, lastHeardAt, awaitsProof } = crossing;
  return (
    <div className="grid gap-3 px-5 pb-4">
      <FaultCauses id={crossing.id} />
      <CrossingPicture crossing={crossing} />
      <div className="flex flex-wrap items-baseline justify-between gap-x-3">
        <p className={crossing.majorFault ? 'font-medium' : 'text-lg font-semibold'}>
          {t(...STATE_NAMES[shownState(crossing)])}
          {state === 'out-of-normal' &&
            !crossing.signals?.outOfNormal &&
            t(', modstridende meldt', ', with conflicting indications')}
          {isSwitchedOut(crossing.signals ?? {}) && t(', ude af drift', ', out of service')}
        </p>
        {state === 'unknown' && (
          <p>
            {lastHeardAt ? t('Ikke hørt i ', 'Not heard for ') : t('Aldrig hørt', 'Never heard')}
            {lastHeardAt && <Elapsed since={lastHeardAt} />}
          </p>
        )}
        {closedSince && (
          <p>
            {state === 'unknown'
              ? t('Sidst meldt lukket, nu i ', 'Last reported closed, now for ')
              : t('Lukket i ', 'Closed for ')}
            <strong className="text-lg font-semibold">
              <Elapsed since={closedSince} />
            </strong>
          </p>
        )}
      </div>
      {!crossing.inService && (
        <p className="text-muted">
          {t(
            'Ledvogter ved intet om overkørslen og alarmerer ikke for den, før den er hørt første gang eller sat i drift.',
            'Ledvogter knows nothing of this crossing, and raises no alarm for it until it is first heard or is put into service.',
          )}
        </p>
      )}
      {awaitsProof && (
        <Callout>
          {t(
            'Fejlen er væk. Stor fejl står, til overkørslen har virket ved en prøvetænding eller for et tog (§1.4.5.4).',
            'The fault is gone. The major fault stands until a proving activation or a train has shown that it works (§1.4.5.4).',
          )}
        </Callout>
      )}
    </div>
  );
}
