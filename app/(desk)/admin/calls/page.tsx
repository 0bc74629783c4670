'use client';

import { Inbox, Pencil, PhoneOutgoing, Plus, Send, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { AdminPage, Heading, RemoveDialog, RowActions } from '@/components/admin/parts';
import { api } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { Moment } from '@/components/data/times';
import { useAction } from '@/components/data/use-action';
import { openDialog } from '@/components/page/action-dialog';
import { Card } from '@/components/page/page';
import { PagedList } from '@/components/page/paged-list';
import { Problem } from '@/components/page/problem';
import { Button, IconButton } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import { Empty, Verbatim } from '@/components/ui/placeholder';
import { Table } from '@/components/ui/table';
import type { NotificationView, RecipientView } from '@/domain/api/notifications';
import { ALARM_NAMES } from '@/domain/events/alarm-names';
import { NO_SMTP } from '@/domain/events/notifications';
import { describeCause } from '@/domain/words/causes';
import { RecipientDialog } from './recipient-dialog';
import { Rosters } from './rosters';

export default function NotificationsPage(): ReactNode {
  const t = useTranslate();
  return (
    <AdminPage
      title={t('Tilkald', 'Call-outs')}
      lead={t(
        'Hvem der får besked med e-mail eller webhook. Under en alarmbyge samles beskederne.',
        'Who is told by e-mail or webhook. During a flood the messages are gathered.',
      )}
      actions={
        <Button icon={Plus} onClick={() => openDialog(<RecipientDialog />)}>
          {t('Ny modtager', 'New recipient')}
        </Button>
      }
    >
      <Card>
        <PagedList
          path="/recipients"
          empty={<Empty icon={PhoneOutgoing} title={t('Ingen bliver kaldt', 'Nobody is called')} />}
        >
          {(recipients) => (
            <Table
              columns={[
                t('Modtager', 'Recipient'),
                t('Kaldes ved', 'Called for'),
                t('Ret', 'Edit'),
              ]}
            >
              {recipients.map((recipient) => (
                <RecipientRow key={recipient.name} recipient={recipient} />
              ))}
            </Table>
          )}
        </PagedList>
      </Card>
      <Rosters />
      <Heading title={t('Udbakke', 'Outbox')} />
      <Card>
        <PagedList
          path="/calls"
          refreshMs={2000}
          empty={<Empty icon={Inbox} title={t('Intet er sendt', 'Nothing has been sent')} />}
        >
          {(calls) => (
            <Table
              columns={[
                t('Tid', 'Time'),
                t('Modtager', 'Recipient'),
                t('Om', 'About'),
                t('Resultat', 'Result'),
              ]}
            >
              {calls.map((call) => (
                <NotificationRow key={call.id} call={call} />
              ))}
            </Table>
          )}
        </PagedList>
      </Card>
    </AdminPage>
  );
}

function RecipientRow({ recipient }: { recipient: RecipientView }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { name, channel, address, kinds, unacknowledgedAfterS: afterS } = recipient;
  const test = useAction(() => api.post('/recipients/:id/test', { id: name }));
  const causes = [
    ...kinds.map((kind) => t(...ALARM_NAMES[kind])),
    ...(afterS
      ? [
          `${t('Høj alarm ukvitteret i', 'High alarm unacknowledged for')} ${format.duration(afterS * 1000)}`,
        ]
      : []),
    ...(recipient.whenEnded ? [t('Ophør', 'End of alarm')] : []),
  ];
  const removal = (
    <RemoveDialog
      title={t('Fjern modtageren', 'Remove the recipient')}
      name={name}
      consequence={t('Beskeder, der venter, sendes ikke.', 'Messages that wait are not sent.')}
      send={() => api.delete('/recipients/:id', { id: name })}
    />
  );
  return (
    <tr>
      <td>
        <span className="font-medium">{name}</span>
        {/* The rest of a webhook's address is often its secret. */}
        <Verbatim>{channel === 'email' ? address : new URL(address).host}</Verbatim>
        <Problem error={test.error} />
      </td>
      <td>{causes.join(' · ') || '–'}</td>
      <RowActions>
        <IconButton
          icon={Send}
          label={t(`Send en prøve til ${name}`, `Send a test to ${name}`)}
          disabled={test.isPending}
          onClick={() => test.mutate()}
        />
        <IconButton
          icon={Pencil}
          label={t(`Ret ${name}`, `Edit ${name}`)}
          onClick={() => openDialog(<RecipientDialog recipient={recipient} />)}
        />
        <IconButton
          icon={Trash2}
          label={t(`Fjern ${name}`, `Remove ${name}`)}
          onClick={() => openDialog(removal)}
        />
      </RowActions>
    </tr>
  );
}

function NotificationRow({ call }: { call: NotificationView }): ReactNode {
  const t = useTranslate();
  const { at, recipient, crossing, kind, reason, state, attempts, dueAt, problem } = call;
  const result = {
    sent: t('Sendt', 'Sent'),
    'given-up': t('Opgivet', 'Given up'),
    waiting: attempts > 0 ? t('Prøves igen', 'To be tried again') : t('Venter til', 'Waits until'),
  }[state];
  return (
    <tr>
      <td className="whitespace-nowrap">
        <Moment at={at} />
      </td>
      <td>{recipient}</td>
      <td>
        {reason === 'test'
          ? t('Prøve', 'Test')
          : reason === 'review'
            ? t('Ugerapport', 'Weekly review')
            : [crossing, kind && t(...ALARM_NAMES[kind])].filter(Boolean).join(' ')}
        {reason === 'call-out' && t(', fra vagtplanen', ', by the roster')}
        {reason === 'unacknowledged' && t(', ikke kvitteret', ', not acknowledged')}
        {reason === 'ended' && t(', ophørt', ', cleared')}
      </td>
      <td>
        <span className={problem ? 'font-semibold' : undefined}>{result}</span>{' '}
        <Moment at={dueAt} className="text-muted" />
        {problem &&
          (problem === NO_SMTP ? (
            <p>{describeCause('no-smtp', t)}</p>
          ) : (
            <Verbatim>{problem}</Verbatim>
          ))}
      </td>
    </tr>
  );
}
