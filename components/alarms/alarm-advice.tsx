import clsx from 'clsx';
import { type ReactNode, useState } from 'react';
import { ownInstruction } from '@/domain/rulebook/instructions';
import { useCrossing } from '../data/live-store';
import { useRules, useSite } from '../data/site';
import { nextStepAt } from '../faults/desk-fault';
import { useLanguage, useTranslate } from '../ui/language';
import { adviceOn, OVER } from './advice';
import { adviceFor, type AlarmGroup } from './alarm-groups';
import { stepFirst } from './next-step';

const CLAUSE = /( \([^()]*§[^()]*\))/;

/** All that may come to fit lies in the same place, so that the row keeps its height. */
export function AlarmAdvice({
  id,
  alarms,
}: { id: string } & Pick<AlarmGroup, 'alarms'>): ReactNode {
  const t = useTranslate();
  const crossing = useCrossing(id);
  const user = useSite().user ?? { name: '', roles: [] };
  const { instructions } = useRules();
  const language = useLanguage();
  const worst = adviceFor(alarms);
  // These instructions say to call a technician, so the fault record takes over from them.
  const step =
    crossing && ['major-fault', 'minor-fault', 'over'].includes(worst) && nextStepAt(crossing);
  const railways = worst === 'over' ? undefined : ownInstruction(instructions[worst], language);
  const fitting = step ? null : worst;
  return (
    <div className="grid *:[grid-area:1/1]">
      {alarms.map(({ kind }) => {
        const own = ownInstruction(instructions[kind], language);
        const text = adviceOn(kind, crossing, { user, t, own });
        return <Advice key={kind} text={text} own={own} isHidden={kind !== fitting} />;
      })}
      <p className={clsx(fitting !== 'over' && 'invisible')}>{t(...OVER)}</p>
      {step && <Advice text={`${t(...step)} ${railways ?? ''}`} own={t(...step)} />}
    </div>
  );
}

interface AdviceProps {
  text: string;
  /** The part of it that the railway wrote, which is shown as written. */
  own?: string;
  isHidden?: boolean;
}

/** The next step is the row's largest text. The rulebook's clauses are a click away. */
export function Advice({ text, own, isHidden }: AdviceProps): ReactNode {
  const t = useTranslate();
  const [showsClauses, setShowsClauses] = useState(false);
  const { step, rest } = stepFirst(text, own);
  const cited = (words: string): ReactNode =>
    words.split(CLAUSE).map((part, index) => (
      <span key={index} hidden={index % 2 === 1 && !showsClauses}>
        {part}
      </span>
    ));
  return (
    <p className={clsx('text-[0.8125rem] leading-5 wrap-anywhere', isHidden && 'invisible')}>
      <strong className="text-base leading-5 font-semibold">{own ? step : cited(step)}</strong>{' '}
      {cited(rest)}
      {CLAUSE.test(own ? rest : text) && (
        <button
          type="button"
          aria-label={t('Vis paragrafferne', 'Show the clauses')}
          title={t('Vis paragrafferne', 'Show the clauses')}
          aria-expanded={showsClauses}
          onClick={() => setShowsClauses(!showsClauses)}
          className="ml-1 rounded px-2 text-muted link hover:bg-sunken aria-expanded:bg-sunken"
        >
          §
        </button>
      )}
    </p>
  );
}
