/** What people have set on a crossing, and that still stands. */
import { Archive, KeyRound, type LucideIcon, Megaphone, Wrench, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AlarmView } from '@/domain/api/alarms';
import type { CrossingView } from '@/domain/api/crossings';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { PERMIT_NAMES } from '@/domain/words/log';
import { AlarmLine } from '../alarms/alarm-line';
import { CrossingLink } from '../crossing/crossing-link';
import { api } from '../data/api';
import { useLive } from '../data/live-store';
import { useMay } from '../data/site';
import { Moment, Remaining } from '../data/times';
import { useAction } from '../data/use-action';
import { LiftDialog } from '../log/entry-dialogs';
import { openDialog } from '../page/action-dialog';
import { Problem } from '../page/problem';
import { IconButton } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Section } from '../ui/section';
import { SteadyList } from '../ui/steady-list';

export function hasStanding({ shelves, work, permits, outOfOrder }: CrossingView): boolean {
  return shelves.length > 0 || work !== null || permits.length > 0 || outOfOrder !== null;
}

export function StandingSection(): ReactNode {
  const t = useTranslate();
  const crossings = [...useLive((live) => live.crossings).values()].filter(hasStanding);
  return (
    // Hidden only once its list is empty, which is a moment after its last item has ended.
    <Section title={t('Gælder nu', 'In force')} className="not-has-[li]:hidden">
      <SteadyList className="gap-2">
        {crossings.map((crossing) => (
          <div key={crossing.id} className="grid grid-cols-1 gap-1">
            <CrossingLink id={crossing.id} />
            <Standing crossing={crossing} />
          </div>
        ))}
      </SteadyList>
    </Section>
  );
}

export function Standing({ crossing }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  const { id, shelves, work, permits, outOfOrder } = crossing;
  const mayOperate = useMay('operate');
  const maySupervise = useMay('supervise');
  const quiet = [...useLive((live) => live.alarms).values()].filter(
    (alarm) => alarm.quiet && alarm.crossing === id,
  );
  const end = useAction((send: () => Promise<unknown>) => send());

  return (
    <>
      <SteadyList className="gap-1.5">
        {outOfOrder && (
          <Item
            key="out-of-order"
            icon={Megaphone}
            title={t('Meldt i uorden', 'Reported out of order')}
            time={<Moment at={outOfOrder.since} />}
            text={`${t('Underrettet', 'Told')}: ${outOfOrder.told.map(({ train }) => train).join(', ')}`}
            end={
              mayOperate && [
                t('Ophæv meldingen', 'Withdraw the report'),
                () => openDialog(<LiftDialog id={id} />),
              ]
            }
          />
        )}
        {permits.map((permit) => (
          <Item
            key={permit.id}
            icon={KeyRound}
            title={t(...PERMIT_NAMES[permit.scope])}
            time={<TimeLeft until={permit.until} />}
            text={`${t('Tilladt for', 'Permitted to')} ${permit.to} (${permit.user})`}
            end={
              mayOperate && [
                t('Afslut tilladelsen', 'End the permission'),
                () =>
                  end.mutate(() =>
                    api.post('/crossings/:id/permits/end', { id, permit: permit.id }),
                  ),
              ]
            }
          />
        ))}
        {work && (
          <Item
            key="work"
            icon={Wrench}
            title={t('Arbejde', 'Work')}
            time={<TimeLeft until={work.until} />}
            text={`${[work.by, work.phone].filter(Boolean).join(', ')}: ${work.reason} (${work.user})`}
            alarms={quiet.filter(({ shelvedUntil }) => !shelvedUntil)}
            end={
              maySupervise && [
                t('Afslut arbejdet', 'End the work'),
                () => end.mutate(() => api.post('/crossings/:id/work/end', { id })),
              ]
            }
          />
        )}
        {shelves.map(({ kind, until, reason, user }) => (
          <Item
            key={kind}
            icon={Archive}
            title={`${t('På hylden', 'Shelved')}: ${t(...ALARM_NAMES[kind])}`}
            time={<TimeLeft until={until} />}
            text={`${reason} (${user})`}
            alarms={quiet.filter((alarm) => alarm.kind === kind)}
            end={
              maySupervise && [
                t('Tag ned fra hylden', 'Unshelve'),
                () => end.mutate(() => api.post('/crossings/:id/unshelve', { id, kind })),
              ]
            }
          />
        ))}
      </SteadyList>
      <Problem error={end.error} />
    </>
  );
}

function TimeLeft({ until }: { until: string }): ReactNode {
  const t = useTranslate();
  return (
    <>
      <span className="print:hidden">
        {t('slutter om', 'ends in')} <Remaining until={until} />
      </span>
      <span className="hidden print:inline">
        {t('indtil', 'until')} <Moment at={until} />
      </span>
    </>
  );
}

interface ItemProps {
  icon: LucideIcon;
  title: string;
  time: ReactNode;
  text: string;
  /** Those that it keeps quiet. */
  alarms?: AlarmView[];
  end: false | [label: string, act: () => void];
}

function Item({ icon: Icon, title, time, text, alarms = [], end }: ItemProps): ReactNode {
  return (
    <div className="flex break-inside-avoid items-start gap-2.5 rounded-lg border bg-raised py-2 pr-1 pl-3">
      <Icon aria-hidden className="mt-0.5 size-4 shrink-0" />
      <div className="min-w-0 flex-1 pr-2">
        <p className="flex flex-wrap justify-between gap-x-3">
          <span className="font-semibold">{title}</span>
          <span className="whitespace-nowrap text-muted">{time}</span>
        </p>
        <p className="wrap-anywhere text-muted">{text}</p>
        {alarms.map((alarm) => (
          <AlarmLine key={alarm.id} alarm={alarm} />
        ))}
      </div>
      {end && (
        <IconButton icon={X} label={end[0]} onClick={end[1]} className="-my-1.5 print:hidden" />
      )}
    </div>
  );
}
