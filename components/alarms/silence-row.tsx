import type { ReactNode } from 'react';
import { groupBy } from '@/domain/basics/grouping';
import { numberOf } from '@/domain/crossing/crossing';
import { ownInstruction } from '@/domain/rulebook/instructions';
import { useRules } from '../data/site';
import { RowFaults } from '../faults/desk-fault';
import { type Phrase, useLanguage, useTranslate } from '../ui/language';
import { OVER } from './advice';
import { Advice } from './alarm-advice';
import { adviceFor, type AlarmGroup } from './alarm-groups';
import { LatestNote } from './latest-note';
import { RowFrame } from './row-frame';
import { ShelveButton } from './shelve-button';
import { SilenceSummary, SilenceTitle, useSilentCrossings } from './silence-summary';

const MAX_NAMED = 10;
const ASK_DRIVERS: Phrase = [
  'Spørg førerne, og tilkald en tekniker til forbindelsen. Det vides ikke, om de virker.',
  'Ask the drivers, and call a technician to the link. It is not known whether they work.',
];

/** Crossings that fell silent together. Any other alarm of theirs has its own row. */
export function SilenceRow({ group }: { group: AlarmGroup }): ReactNode {
  const t = useTranslate();
  const crossings = useSilentCrossings(group);
  const own = ownInstruction(useRules().instructions['link-lost'], useLanguage());
  const isOver = adviceFor(group.alarms) === 'over';
  const alarmsAt = groupBy(group.alarms, ({ crossing }) => crossing);
  const faulty = crossings
    .filter(({ minorFault, majorFault }) => minorFault || majorFault)
    .map(numberOf);
  const named = faulty.slice(0, MAX_NAMED).join(', ') + (faulty.length > MAX_NAMED ? ' …' : '');
  return (
    <RowFrame group={group} heading={<SilenceTitle alarms={group.alarms} />}>
      <SilenceSummary
        alarms={group.alarms}
        beside={(id) => <ShelveButton alarms={alarmsAt.get(id) ?? []} />}
      />
      <div className="grid *:[grid-area:1/1]">
        <Advice text={own ?? t(...ASK_DRIVERS)} own={own} isHidden={isOver} />
        {isOver && <p>{t(...OVER)}</p>}
      </div>
      {faulty.length > 0 && !isOver && (
        <Advice
          text={t(
            `Underret togene. ${named} havde fejl, og kan være uden strøm og død (§1.4.5.5).`,
            `Tell the trains. ${named} had a fault, and may be without power and dead (§1.4.5.5).`,
          )}
        />
      )}
      <RowFaults ids={crossings.map(({ id }) => id)} />
      <LatestNote ids={crossings.map(({ id }) => id)} />
    </RowFrame>
  );
}
