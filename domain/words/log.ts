import type { EventView } from '../api/events';
import type { Format } from '../basics/format';
import type { Phrase, Translate } from '../basics/phrase';
import type { PermitScope } from '../events/log';
import { GATE_CHECK_NAMES, GATE_OUTCOME_NAMES, passageName } from './gate';

export const PERMIT_NAMES: Record<PermitScope, Phrase> = {
  release: ['Slukning fra B1', 'Opening from the local control unit (B1)'],
  switches: ['Betjening af omskiftere', 'Turning the switches'],
};

export function byWhom(user: string, words: string | null, t: Translate): string {
  const quote = words ? `: ${t('»', '“')}${words}${t('«', '”')}` : '';
  return `${t('af', 'by')} ${user}${quote}`;
}

export function endedBy(user: string | null, t: Translate): string {
  return user === null
    ? t('tiden er udløbet', 'the time ran out')
    : `${t('afsluttet', 'ended')} ${byWhom(user, null, t)}`;
}

export function describeLogEvent(
  event: EventView & { type: 'log' },
  t: Translate,
  format: Format,
): string {
  const until =
    'until' in event ? `${t('indtil', 'until')} ${format.moment(event.until, event.at)}` : '';
  switch (event.action) {
    case 'note':
      return `${t('Notat', 'Note')} ${byWhom(event.user, event.text, t)}`;
    case 'work-begun':
      return `${t('Arbejde ved', 'Work by')} ${[event.by, event.phone].filter(Boolean).join(', ')} ${until}, ${t('markeret', 'marked')} ${byWhom(event.user, event.reason, t)}`;
    case 'work-ended':
      return `${t('Arbejde', 'Work')}: ${event.planChanged ? t('planen er ændret eller afsluttet', 'the plan was changed or ended') : endedBy(event.user, t)}`;
    case 'permit-given':
      return `${t(...PERMIT_NAMES[event.scope])} ${t('tilladt for', 'permitted to')} ${event.to} ${until} ${byWhom(event.user, null, t)}`;
    case 'permit-ended':
      return `${t(...PERMIT_NAMES[event.scope])}, ${t('tilladelsen til', 'the permission to')} ${event.to}: ${event.used ? t('brugt', 'used') : endedBy(event.user, t)}`;
    case 'out-of-order-reported':
      return `${t('Meldt i uorden til tog', 'Reported out of order to train')} ${event.train} ${byWhom(event.user, null, t)}`;
    case 'out-of-order-lifted':
      return `${t('Melding om uorden ophævet', 'Out-of-order report withdrawn')} ${byWhom(event.user, event.comment, t)}`;
    case 'handover-signed': {
      const count = event.items.length;
      return `${t('Vagten overtaget', 'Shift taken over')} ${byWhom(event.user, event.comment, t)} (${t('åbne punkter', 'open items')}: ${count})`;
    }
    case 'gate-begun':
      return `Gate A, ${passageName(event.passageId)}: ${event.crossesTrack1 ? t('over spor 0 og 1', 'across tracks 0 and 1') : t('over spor 0', 'across track 0')} (${event.user})`;
    case 'gate-checked':
      return `Gate A, ${passageName(event.passageId)}: ${t(...GATE_CHECK_NAMES[event.check])} – ${event.done ? t('ja', 'yes') : t('trukket tilbage', 'withdrawn')} (${event.user})`;
    case 'gate-reported':
      return `Gate A, ${passageName(event.passageId)}: ${event.passable ? t('føreren melder sporet farbart', 'the driver reports the line clear') : t('føreren melder sporet ikke farbart', 'the driver reports the line obstructed')} (${event.user})`;
    case 'gate-ended':
      return `Gate A, ${passageName(event.passageId)}: ${t(...GATE_OUTCOME_NAMES[event.outcome])} (${event.user})`;
  }
}
