import type { ReactNode } from 'react';
import { type AlarmGroup, endangersTrains, groupAlarms } from '@/components/alarms/alarm-groups';
import { AlarmLine } from '@/components/alarms/alarm-line';
import { SilenceSummary, SilenceTitle } from '@/components/alarms/silence-summary';
import { silencesAmong } from '@/components/alarms/silences';
import { useUntoldAmong } from '@/components/alarms/use-alarms';
import { CommandCard } from '@/components/commands/running-commands';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { useLive } from '@/components/data/live-store';
import { usePart } from '@/components/data/site';
import { hasStanding, Standing } from '@/components/desk/standing';
import { concernsDesk, DeskFault } from '@/components/faults/desk-fault';
import { PassageStop } from '@/components/gate/passage-stop';
import { PassageSummary } from '@/components/gate/passage-summary';
import { NoteLine } from '@/components/log/note-line';
import { PlanSummary } from '@/components/log/plan-summary';
import { Card } from '@/components/page/page';
import { UntoldTrains } from '@/components/trains/untold-trains';
import { useTranslate } from '@/components/ui/language';
import { Section } from '@/components/ui/section';
import { SteadyList } from '@/components/ui/steady-list';
import type { HandoverView } from '@/domain/api/handover';

type Part = [title: string, rows: ReactNode[]];

/** A note stands with its crossing's alarm, if there is one. */
export function OpenItems({ view }: { view: HandoverView }): ReactNode {
  const t = useTranslate();
  const register = useLive((live) => live.crossings);
  const { alarms, notes } = view;
  const groups = groupAlarms(alarms, silencesAmong(alarms, register), useUntoldAmong(alarms));
  const isOn = ({ key }: AlarmGroup, { crossing }: HandoverView['notes'][number]): boolean =>
    key === crossing;
  const hasGate = usePart('gate-a');
  const gateRows = [
    ...view.passageStops.map((stop) => <PassageStop key={stop.id} stop={stop} />),
    ...view.gatePassages.map((each) => <PassageSummary key={each.id} passage={each} />),
  ];
  const gate: Part = [t('Passager af Gate A', 'Gate A passages'), gateRows];
  const parts: Part[] = [
    [
      t('Alarmer', 'Alarms'),
      groups.map((group) => (
        <AlarmItem key={group.key} group={group}>
          {notes.map((note, index) => isOn(group, note) && <NoteLine key={index} note={note} />)}
        </AlarmItem>
      )),
    ],
    [
      t('Fejlsager', 'Fault records'),
      view.crossings
        .flatMap(({ faults }) => faults.filter(concernsDesk))
        .map((fault) => (
          <Row key={fault.id} heading={<CrossingLink id={fault.crossing} />}>
            <DeskFault fault={fault} />
          </Row>
        )),
    ],
    [
      t(
        'Uorden, tilladelser, arbejde og hylde',
        'Out of order, permissions, work and shelved alarms',
      ),
      view.crossings.filter(hasStanding).map((crossing) => (
        <Row key={crossing.id} heading={<CrossingLink id={crossing.id} />}>
          <Standing crossing={crossing} />
        </Row>
      )),
    ],
    [
      t('Igangværende ordrer', 'Commands under way'),
      view.commands.map((command) => (
        <Row key={command.id} heading={<CrossingLink id={command.crossing} />}>
          <CommandCard command={command} />
        </Row>
      )),
    ],
    [
      t('Arbejde det næste døgn', 'Work in the next 24 hours'),
      view.plannedWork.map((plan) => <PlanSummary key={plan.id} plan={plan} />),
    ],
    ...(hasGate || gateRows.length > 0 ? [gate] : []),
    [
      t('Vagtens øvrige notater', 'The shift’s other notes'),
      notes
        .filter((note) => !groups.some((group) => isOn(group, note)))
        .map((note, index) => (
          <Row
            key={index}
            heading={note.crossing ? <CrossingLink id={note.crossing} /> : t('Generelt', 'General')}
          >
            <NoteLine note={note} />
          </Row>
        )),
    ],
  ];
  const empty = parts.filter(([, rows]) => rows.length === 0).map(([title]) => title);
  return (
    <Card>
      {parts.map(
        ([title, rows]) =>
          rows.length > 0 && (
            <Section key={title} title={title} className="py-3!">
              <SteadyList className="gap-2">{rows}</SteadyList>
            </Section>
          ),
      )}
      {empty.length > 0 && (
        <p className="border-t px-5 py-3 text-muted">
          {t('Intet under', 'Nothing under')}: {empty.join(' · ')}
        </p>
      )}
    </Card>
  );
}

function AlarmItem({ group, children }: { group: AlarmGroup; children: ReactNode }): ReactNode {
  const { key, alarms, isSilence } = group;
  if (isSilence) {
    return (
      <Row heading={<SilenceTitle alarms={alarms} />}>
        <SilenceSummary alarms={alarms} />
        <p className="hidden print:block">{alarms.map(({ crossing }) => crossing).join(', ')}</p>
      </Row>
    );
  }
  return (
    <Row heading={alarms[0].crossing ? <CrossingLink id={key} /> : <strong>Ledvogter</strong>}>
      {alarms.map((alarm) => (
        <AlarmLine key={alarm.id} alarm={alarm} />
      ))}
      {alarms.some(endangersTrains) && <UntoldTrains id={key} />}
      {children}
    </Row>
  );
}

function Row({ heading, children }: { heading: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="grid break-inside-avoid grid-cols-1 gap-x-4 gap-y-1 py-0.5 sm:grid-cols-[11rem_minmax(0,1fr)]">
      <div className="pt-0.5">{heading}</div>
      <div className="grid grid-cols-1 gap-1.5">{children}</div>
    </div>
  );
}
