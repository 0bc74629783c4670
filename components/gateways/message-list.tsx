import { Pause, Radio } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { CommissioningView, MessageView } from '@/domain/api/commissioning';
import type { Pointed } from '@/domain/crossing/gateways/pointing';
import { useCrossing } from '../data/live-store';
import { useMay } from '../data/site';
import { Moment } from '../data/times';
import { openDialog } from '../page/action-dialog';
import { type Phrase, useTranslate } from '../ui/language';
import { Empty, Verbatim } from '../ui/placeholder';
import { ClickableMessage } from './clickable-message';
import { MappingDialog } from './mapping-dialog';
import { useProfiles } from './profiles';

/** What has arrived from a crossing. It stands still under the pointer and the keyboard's focus. */
export function MessageList({ id, view }: { id: string; view: CommissioningView }): ReactNode {
  const t = useTranslate();
  const maySee = useMay('seeDetail');
  const maySave = useMay('administer');
  const crossing = useCrossing(id);
  const profile = useProfiles()?.find(({ name }) => name === crossing?.gateway);
  const [held, setHeld] = useState<MessageView[] | null>(null);
  const messages = held ?? view.messages;
  const waiting = (view.messages[0]?.number ?? 0) - (messages[0]?.number ?? 0);
  const canPick = crossing && profile?.protocol === 'contacts';
  const hold = (): void => setHeld(canPick && maySee ? messages : null);

  function pick(message: MessageView, pointed: Pointed): void {
    if (!canPick) return;
    setHeld(null);
    openDialog(<MappingDialog {...{ crossing, profile, message, messages, pointed }} />);
  }

  const advice = adviceFor(view.protocol === 'contacts', maySee, maySave);
  return (
    <>
      <div className="flex items-baseline justify-between gap-3 px-4 pt-3">
        <h2 className="eyebrow">{t('Meldinger', 'Messages')}</h2>
        {waiting > 0 && (
          <p className="flex h-4 items-center gap-1 self-center text-xs font-medium">
            <Pause aria-hidden className="size-3" />
            {t(
              `Står stille, mens du vælger. ${waiting} venter.`,
              `Still while you pick. ${waiting} waiting.`,
            )}
          </p>
        )}
      </div>
      <p className="border-b px-4 pt-1 pb-2 text-xs text-muted">{advice && t(...advice)}</p>
      {messages.length === 0 ? (
        <Empty icon={Radio} title={t('Venter på en melding', 'Waiting for a message')} />
      ) : (
        <ol
          tabIndex={0}
          aria-label={t('Meldinger', 'Messages')}
          className="max-h-[32rem] divide-y overflow-y-auto"
          onPointerMove={hold}
          onPointerLeave={() => setHeld(null)}
          // Not on focus alone, which a closing dialog hands back to a value that is done with.
          onKeyUp={hold}
          onBlur={({ currentTarget, relatedTarget }) =>
            currentTarget.contains(relatedTarget) || setHeld(null)
          }
        >
          {messages.map((message) => (
            <li key={message.number} className="px-4 py-2">
              <MessageHead
                message={message}
                isPoll={['modbus', 'iec104'].includes(view.protocol)}
              />
              {message.payload !== null && canPick ? (
                <ClickableMessage
                  payload={message.payload}
                  crossing={crossing}
                  onPick={(pointed) => pick(message, pointed)}
                />
              ) : (
                <div className="line-clamp-3">
                  <Verbatim>{message.payload}</Verbatim>
                </div>
              )}
            </li>
          ))}
        </ol>
      )}
    </>
  );
}

function adviceFor(isContacts: boolean, maySee: boolean, maySave: boolean): Phrase | null {
  if (!isContacts)
    return maySee
      ? null
      : [
          'Indholdet vises kun for rollen tekniker (§7.3.1).',
          'The contents are shown only to the maintenance role (§7.3.1).',
        ];
  if (!maySee)
    return [
      'Indholdet vises kun for rollen tekniker (§7.3.1). For at udpege et signal med et klik skal du have den rolle også. Den gives under Brugere.',
      'The contents are shown only to the maintenance role (§7.3.1). To map a signal by clicking, you need that role too. It is given under Users.',
    ];
  return maySave
    ? ['Klik på en værdi for at knytte den til et signal.', 'Click a value to map it to a signal.']
    : [
        'Klik på en værdi for at prøve den som et signal. Kun rollen administrator kan gemme det.',
        'Click a value to try it as a signal. Only the admin role can save it.',
      ];
}

function MessageHead({ message, isPoll }: { message: MessageView; isPoll: boolean }): ReactNode {
  const t = useTranslate();
  const { at, topic, bytes, retained, problem, danish } = message;
  return (
    <>
      <div className="flex flex-wrap items-baseline gap-x-3">
        <Moment at={at} className="text-muted" />
        <code className="min-w-0 flex-1 text-xs font-semibold wrap-anywhere">{topic}</code>
        <span className={problem ? 'font-semibold' : 'text-muted'}>
          {problem
            ? t('Afvist', 'Rejected')
            : retained
              ? t('Gemt hos brokeren', 'Retained')
              : !isPoll && `${bytes} B`}
        </span>
      </div>
      {problem && danish && (
        <p className="text-xs font-semibold wrap-anywhere">{t(danish, problem)}</p>
      )}
    </>
  );
}
