/** The acceptance record: signing it, and the sheet that is printed. */
import { PenLine, Printer } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import type { CommissioningView } from '@/domain/api/commissioning';
import type { CrossingView } from '@/domain/api/crossings';
import { obstaclesToAcceptance } from '@/domain/crossing/commissioning';
import { titleOf } from '@/domain/crossing/crossing';
import type { Acceptance, Signature } from '@/domain/events/commissioning';
import { COMMAND_NAMES } from '@/domain/words/commands';
import { FIELD_TEST_RESULTS } from '@/domain/words/commissioning';
import { signalName } from '@/domain/words/signals';
import { api } from '../data/api';
import { useFormat } from '../data/format';
import { ActionDialog, openDialog } from '../page/action-dialog';
import { Button } from '../ui/button';
import { TextArea } from '../ui/field';
import { type Phrase, useTranslate } from '../ui/language';
import { Callout } from '../ui/placeholder';
import { Table } from '../ui/table';

const OUTDATED: Phrase = [
  'Gatewayen, profilen eller ordrerne er ændret siden underskriften. Protokollen gælder ikke længere.',
  'The gateway, the profile or the commands have changed since it was signed. The record no longer holds.',
];

export interface StepsProps {
  crossing: CrossingView;
  view: CommissioningView;
}

export function Signed({ user, at }: Signature): ReactNode {
  const format = useFormat();
  return `${user}, ${format.date(at)} ${format.time(at)}`;
}

export function AcceptanceStatus({ crossing, view }: StepsProps): ReactNode {
  const t = useTranslate();
  const { acceptance, isAccepted } = view;
  const obstacles = obstaclesToAcceptance(view);
  return (
    <>
      {acceptance && (
        <p>
          {t('Godkendt af', 'Accepted by')} <Signed {...acceptance} />
        </p>
      )}
      {acceptance && !isAccepted && <Callout>{t(...OUTDATED)}</Callout>}
      {!isAccepted && (
        <ul className="list-disc pl-4 text-muted empty:hidden">
          {obstacles.map((obstacle) => (
            <li key={obstacle[1]}>{t(...obstacle)}</li>
          ))}
        </ul>
      )}
      <div className="flex flex-wrap gap-2 max-sm:*:h-11">
        <Button
          look={isAccepted ? 'plain' : 'primary'}
          icon={PenLine}
          disabled={obstacles.length > 0}
          onClick={() => openDialog(<SignDialog {...{ crossing, view }} />)}
        >
          {isAccepted ? t('Godkend igen', 'Accept again') : t('Godkend', 'Accept')}
        </Button>
        {acceptance && (
          <Button icon={Printer} onClick={() => print()}>
            {t('Udskriv protokollen', 'Print the record')}
          </Button>
        )}
      </div>
    </>
  );
}

function SignDialog({ crossing, view }: StepsProps): ReactNode {
  const t = useTranslate();
  const unproved = view.checklist.signals
    .flatMap(({ name, proved }) => (proved ? [] : signalName(name, t)))
    .join(', ');
  return (
    <ActionDialog
      title={t('Godkend idriftsættelsen', 'Accept the commissioning')}
      subtitle={titleOf(crossing)}
      submitLabel={t('Skriv under', 'Sign')}
      send={({ remark }) => api.post('/crossings/:id/acceptance', { id: crossing.id, remark })}
    >
      {unproved && (
        <Callout>
          {t(
            `Ikke set i begge stillinger: ${unproved}. Skriv hvorfor.`,
            `Not seen in both states: ${unproved}. Say why.`,
          )}
        </Callout>
      )}
      <TextArea
        name="remark"
        label={t('Bemærkning', 'Remark')}
        hint={t(
          'Den står i journalen, som alle roller kan læse.',
          'It goes into the journal, which every role can read.',
        )}
        maxLength={500}
        required={!!unproved}
      />
    </ActionDialog>
  );
}

/** Only on paper. It shows what was signed, whatever the crossing reports today. */
export function AcceptanceRecord(props: { record: Acceptance; holds: boolean }): ReactNode {
  const { record, holds } = props;
  const t = useTranslate();
  const facts: [string, ReactNode][] = [
    [t('Overkørsel', 'Crossing'), record.title],
    [t('Gatewayprofil', 'Gateway profile'), record.gateway],
    [t('Gateway-id eller adresse', 'Gateway id or address'), record.gatewayId],
    [t('Læses fra', 'Read from'), record.sources.join(', ')],
    [t('Bemærkning', 'Remark'), record.remark],
    [t('Godkendt af', 'Accepted by'), <Signed key="by" {...record} />],
  ];
  const tests = [
    ...record.fieldTests.map(({ test, passed }) => ({ name: FIELD_TEST_RESULTS[test], passed })),
    ...record.orders.map(({ type, passed }) => ({ name: COMMAND_NAMES[type], passed })),
  ];
  return (
    <article className="hidden grid-cols-1 gap-5 print:grid [&_td]:py-1! [&_td]:pl-0! [&_th]:pl-0! [&_tr]:break-inside-avoid">
      <h2 className="text-lg font-semibold">{t('Godkendelsesprotokol', 'Acceptance record')}</h2>
      {!holds && <Callout>{t(...OUTDATED)}</Callout>}
      <dl className="grid grid-cols-[max-content_minmax(0,1fr)] gap-x-6 gap-y-1">
        {facts.map(([name, value]) => (
          <Fragment key={name}>
            <dt className="text-muted">{name}</dt>
            <dd className="wrap-anywhere whitespace-pre-line">{value || '–'}</dd>
          </Fragment>
        ))}
      </dl>
      <Table labelled columns={[t('Prøve', 'Test'), t('Resultat', 'Result')]}>
        {record.signals.map(({ name, proved }) => (
          <tr key={name}>
            <td>{signalName(name, t)}</td>
            <td className={proved ? '' : 'font-semibold'}>
              {proved
                ? t('Set i begge stillinger', 'Seen in both states')
                : t('Ikke påvist', 'Not proved')}
            </td>
          </tr>
        ))}
        {tests.map(({ name, passed }) => (
          <tr key={name[1]}>
            <td>{t(...name)}</td>
            <td>
              {t('Bestået', 'Passed')}. {passed && <Signed {...passed} />}
            </td>
          </tr>
        ))}
      </Table>
      <div className="mt-12 grid break-inside-avoid grid-cols-2 gap-10 *:border-t *:border-ink *:pt-1">
        <p>{t('Tekniker: dato og underskrift', 'Technician: date and signature')}</p>
        <p>{t('Vagtleder: dato og underskrift', 'Supervisor: date and signature')}</p>
      </div>
    </article>
  );
}
