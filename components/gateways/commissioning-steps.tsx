/** The steps of commissioning, in the order in which a technician takes them at the crossing. */
import clsx from 'clsx';
import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import type { CommissioningView } from '@/domain/api/commissioning';
import type { Checklist, FieldTest } from '@/domain/events/commissioning';
import { COMMAND_NAMES } from '@/domain/words/commands';
import { FIELD_TEST_RESULTS, PROTOCOL_NAMES } from '@/domain/words/commissioning';
import { shownState, STATE_NAMES } from '@/domain/words/crossing';
import { signalName } from '@/domain/words/signals';
import { CrossingLink } from '../crossing/crossing-link';
import { api } from '../data/api';
import { Moment } from '../data/times';
import { useAction } from '../data/use-action';
import { Problem } from '../page/problem';
import { Button } from '../ui/button';
import { type Phrase, useTranslate } from '../ui/language';
import { Callout, Verbatim } from '../ui/placeholder';
import { Table } from '../ui/table';
import { AcceptanceStatus, Signed, type StepsProps } from './acceptance';

export function CommissioningSteps({ crossing, view }: StepsProps): ReactNode {
  const t = useTranslate();
  const { protocol, topics, trouble, awaited, checklist } = view;
  const state = shownState(crossing);
  const proved = checklist.signals.filter((signal) => signal.proved).length;
  const total = checklist.signals.length;
  return (
    <ol className="divide-y [counter-reset:step]">
      <Step title={t('Få kontakt', 'Make contact')} isDone={state !== 'unknown'}>
        {trouble && <Callout>{t(...trouble)}</Callout>}
        <p>
          <strong className="font-semibold">{t(...STATE_NAMES[state])}</strong>
          {!trouble && ` · ${t(...PROTOCOL_NAMES[protocol])}`}
          {awaited.length > 0 &&
            ` · ${t('Mangler', 'Lacks')} ${awaited.map((name) => signalName(name, t).slice(0, 2)).join(', ')}`}
        </p>
        <div>
          {topics.map((topic) => (
            <Verbatim key={topic}>{topic}</Verbatim>
          ))}
        </div>
      </Step>
      <Step
        title={t('Få arbejdet markeret', 'Have the work marked')}
        isDone={!!crossing.work || view.isAccepted}
      >
        {crossing.work ? (
          <p>
            {t('Markeret indtil', 'Marked until')} <Moment at={crossing.work.until} />
          </p>
        ) : (
          <p className="text-muted">
            {t(
              'Bed vagtlederen trykke Markér arbejde på overkørslen. Prøverne giver alarmer hos OCC.',
              'Ask the supervisor to press Mark work on the crossing. The tests raise alarms at the OCC.',
            )}
          </p>
        )}
      </Step>
      <Step
        title={t('Se hver kontakt i begge stillinger', 'See each contact in both states')}
        isDone={proved === total && total > 0}
      >
        <p className="text-muted">
          {t(
            `Flyt én kontakt ad gangen, og se, at det er den rigtige linje, der skifter. ${proved} af ${total} er set.`,
            `Move one contact at a time, and check that the right line changes. ${proved} of ${total} have been seen.`,
          )}
        </p>
        <SignalsSeen signals={view.signals} />
      </Step>
      {checklist.fieldTests.map((each) => (
        <FieldTestStep key={each.test} {...{ crossing, view }} {...each} />
      ))}
      {crossing.gatewayOrders.length > 0 && <OrderStep {...{ crossing, view }} />}
      <Step title={t('Skriv under', 'Sign')} isDone={view.isAccepted}>
        <AcceptanceStatus {...{ crossing, view }} />
      </Step>
    </ol>
  );
}

function Step(props: { title: string; isDone: boolean; children: ReactNode }): ReactNode {
  const { title, isDone, children } = props;
  const t = useTranslate();
  return (
    <li aria-label={title} className="grid grid-cols-1 gap-2 p-4 [counter-increment:step]">
      <h2 className="flex items-center gap-3 text-base font-semibold">
        <span
          className={clsx(
            'grid size-7 shrink-0 place-items-center rounded-full border text-sm',
            isDone
              ? 'border-ink bg-ink text-surface'
              : 'border-edge before:content-[counter(step)]',
          )}
        >
          {isDone && <Check role="img" aria-label={t('Gjort', 'Done')} className="size-4" />}
        </span>
        {title}
      </h2>
      {children}
    </li>
  );
}

function SignalsSeen({ signals }: Pick<CommissioningView, 'signals'>): ReactNode {
  const t = useTranslate();
  const disputed = signals.flatMap(({ name, disagrees }) => (disagrees ? signalName(name, t) : []));
  return (
    <>
      <div className="sm:-mx-4">
        <Table labelled columns={['Signal', t('Nu', 'Now'), t('Set', 'Seen')]}>
          {signals.map(({ name, now, seenTrue, seenFalse }) => (
            <tr key={name}>
              <td>{signalName(name, t)}</td>
              <td className={now === null ? 'text-muted' : 'font-semibold'}>
                {now === null ? '–' : now ? t('Ja', 'Yes') : t('Nej', 'No')}
              </td>
              <td className={seenTrue && seenFalse ? 'font-semibold' : 'text-muted'}>
                {seenTrue && (seenFalse ? t('Begge', 'Both') : t('Kun ja', 'Only yes'))}
                {!seenTrue && (seenFalse ? t('Kun nej', 'Only no') : t('Aldrig', 'Never'))}
              </td>
            </tr>
          ))}
        </Table>
      </div>
      {disputed.length > 0 && (
        <Callout role="status">
          {t(
            `${disputed.join(', ')} læses flere steder, som ikke følges ad. Vælg indgangen igen i profilen, eller ret den under Mere.`,
            `${disputed.join(', ')} is read in several places that do not agree. Choose its input again in the profile, or correct it under More.`,
          )}
        </Callout>
      )}
    </>
  );
}

const S1_WORDS: Record<`${boolean | null}`, Phrase> = {
  true: ['ingen fejl', 'no fault'],
  false: ['stor fejl', 'major fault'],
  null: ['ukendt', 'unknown'],
};

const FIELD_TEST_WORDS: Record<FieldTest, Record<'title' | 'how' | 'button' | 'undo', Phrase>> = {
  wire: {
    title: ['Brudprøve: træk S1’s ledning ud', 'Break test: pull S1’s wire'],
    how: [
      'Et brud skal give stor fejl. Begynd uden fejl, træk ledningen ud af indgangen, og tryk, mens den er ude.',
      'A break must give a major fault. Begin with no fault, pull the wire from its input, and press while it is out.',
    ],
    button: ['Ledningen er ude', 'The wire is out'],
    undo: [
      'Sæt ledningen i igen, og prøvetænd. Stor fejl står, til overkørslen har virket.',
      'Put the wire back, and test-activate. The major fault stands until the crossing has worked.',
    ],
  },
  plug: {
    title: [
      'Brudprøve: træk gatewayens netkabel ud',
      'Break test: pull the gateway’s network cable',
    ],
    how: [
      'Kun gatewayens sidste vilje viser, at den er væk. Træk kablet ud, vent, til overkørslen er ukendt, og tryk.',
      'Only the gateway’s last will shows that it is gone. Pull the cable, wait until the crossing is unknown, and press.',
    ],
    button: ['Kablet er ude', 'The cable is out'],
    undo: ['Sæt kablet i igen.', 'Put the cable back.'],
  },
};

function FieldTestStep(props: StepsProps & Checklist['fieldTests'][number]): ReactNode {
  const { crossing, view, test, passed } = props;
  const t = useTranslate();
  const words = FIELD_TEST_WORDS[test];
  const action = useAction(() => api.post('/crossings/:id/field-tests', { id: crossing.id, test }));
  const s1 = view.signals.find(({ name }) => name === 'noMajorFault')?.now ?? null;
  const isStillOut = !view.isAccepted && s1 === (test === 'wire' ? false : null);
  return (
    <Step title={t(...words.title)} isDone={passed !== null}>
      {passed ? (
        <p>
          {t(...FIELD_TEST_RESULTS[test])}. <Signed {...passed} />
          {isStillOut && <strong className="block font-semibold">{t(...words.undo)}</strong>}
        </p>
      ) : (
        <>
          <p className="text-muted">{t(...words.how)}</p>
          <div className="flex flex-wrap items-center gap-3">
            <Button
              className="max-sm:h-11"
              disabled={action.isPending}
              onClick={() => action.mutate()}
            >
              {t(...words.button)}
            </Button>
            <p role="status">
              {t('S1 viser nu', 'S1 now shows')}{' '}
              <strong className="font-semibold">{t(...S1_WORDS[`${s1}`])}</strong>
            </p>
          </div>
          <Problem error={action.error} />
        </>
      )}
    </Step>
  );
}

function OrderStep({ crossing, view }: StepsProps): ReactNode {
  const t = useTranslate();
  const { orders } = view.checklist;
  const isDone = orders.length > 0 && orders.every(({ passed }) => passed);
  return (
    <Step title={t('Få hver ordre prøvet', 'Have each command tested')} isDone={isDone}>
      {!isDone && (
        <p className="text-muted">
          {t('Vagtlederen åbner', 'The supervisor opens')} <CrossingLink id={crossing.id} />{' '}
          {t(
            'og afprøver ordren under Ordrer. Prøven er en rigtig ordre med alle dens betingelser: før en slukning skal du tænde anlægget på stedet. Bliv, til den er udført.',
            'and tests it under Commands. The test is a real command, with all its conditions: before an opening, activate the crossing on site. Stay until it is completed.',
          )}
        </p>
      )}
      <ul className="grid gap-2">
        {crossing.gatewayOrders.map(({ type }) => {
          const order = orders.find((each) => each.type === type);
          return (
            <li key={type}>
              <span className="block font-medium">{t(...COMMAND_NAMES[type])}</span>
              {order?.passed ? (
                <>
                  {t('Bestået', 'Passed')}. <Signed {...order.passed} />
                </>
              ) : !order ? (
                t(
                  'Tilbydes ikke. En administrator tillader den under Administration › Register.',
                  'Not offered. An admin allows it under Administration › Register.',
                )
              ) : crossing.command?.type === type ? (
                t('Prøven er i gang …', 'The test is running …')
              ) : (
                t('Ikke prøvet', 'Not tested')
              )}
            </li>
          );
        })}
      </ul>
    </Step>
  );
}
