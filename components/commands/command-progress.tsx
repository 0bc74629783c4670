import type { ReactNode } from 'react';
import type { CommandView } from '@/domain/api/commands';
import { switchesOff } from '@/domain/crossing/interlocks';
import { describeCause } from '@/domain/words/causes';
import { COMMAND_STATE_NAMES, howToAbort } from '@/domain/words/commands';
import { useCrossing } from '../data/live-store';
import { useNow } from '../data/server-clock';
import { Moment, Remaining } from '../data/times';
import { useTranslate } from '../ui/language';

/** Where a command stands, with its countdown while there is one. */
export function CommandProgress({ command }: { command: CommandView }): ReactNode {
  const t = useTranslate();
  const now = useNow();
  const crossing = useCrossing(command.crossing);
  const { state, type, cause, dueAt, delayS } = command;
  const remainingS = state === 'accepted' && dueAt ? (Date.parse(dueAt) - now) / 1000 : 0;

  function words(): string {
    if (state === 'selected') return t('Venter på bekræftelse', 'Awaiting confirmation');
    if (state === 'completed' && switchesOff(type))
      return t('Udført. Bommene er oppe', 'Completed. The barriers are up');
    if (state !== 'accepted') {
      return [t(...COMMAND_STATE_NAMES[state]), cause && describeCause(cause, t)]
        .filter(Boolean)
        .join('. ');
    }
    if (crossing?.state === 'unknown')
      return t('Ingen kontakt. Forløbet kendes ikke', 'No contact. Progress is not known');
    if (delayS > 0 && crossing?.signals?.occupied)
      return t(
        'Tog i overkørslen. Den åbner først efter toget',
        'Train on the crossing. The road opens once it has passed',
      );
    if (delayS > 0 && remainingS > 0 && crossing?.state === 'secured')
      return t(
        'Melder stadig sikret. Bommene bør gå op om',
        'Still secured. The barriers should rise in',
      );
    if (delayS > 0 && remainingS > 0)
      return t('Ikke sikret. Bommene går op om', 'Not secured. The barriers rise in');
    return switchesOff(type)
      ? t('Venter på, at bommene er oppe', 'Waiting for the barriers to be up')
      : t('Venter på overkørslens melding', 'Waiting for the crossing to report');
  }

  const isCounting = delayS > 0 && remainingS > 0 && dueAt;
  return (
    <div className="grid gap-1.5">
      <p className="flex items-baseline justify-between gap-3">
        <span role="status">{words()}</span>
        {isCounting && (
          <strong role="timer" className="text-[1.4em] font-semibold">
            <Remaining until={dueAt} />
          </strong>
        )}
      </p>
      {isCounting && (
        <div className="h-1.5 overflow-hidden rounded-full bg-sunken">
          <div
            className="h-full bg-ink"
            style={{ width: `${Math.max(0, 100 - (100 * remainingS) / delayS)}%` }}
          />
        </div>
      )}
      {state === 'accepted' && type === 'deactivate-delayed' && crossing && (
        <p className="text-xs leading-5 font-medium">{t(...howToAbort(crossing))}</p>
      )}
    </div>
  );
}

export function CommandSteps({ command }: { command: CommandView }): ReactNode {
  const t = useTranslate();
  return (
    <ol className="grid gap-0.5">
      {command.steps.map(({ state, at }) => (
        <li key={state} className="flex gap-3">
          <Moment at={at} className="whitespace-nowrap text-muted" />
          {t(...COMMAND_STATE_NAMES[state])}
        </li>
      ))}
    </ol>
  );
}
