/** What a recipient is told. */
import type { Notification } from '@/domain/api/notifications';
import { groupBy } from '@/domain/basics/grouping';
import type { Language, Phrase, Translate } from '@/domain/basics/phrase';
import { toIso } from '@/domain/basics/time';
import { zonedIso } from '@/domain/basics/zoned-time';
import { FAULT_NAMES } from '@/domain/events/alarm-names';
import {
  ALARM_PRIORITY,
  type AlarmKind,
  isActive,
  isToldLate,
  type Priority,
} from '@/domain/events/alarms';
import type { NotificationReason } from '@/domain/events/notifications';
import {
  countCrossings,
  describeStretch,
  findSilences,
  type Place,
} from '@/domain/supervision/silences';
import { SYSTEM_KEY } from '@/domain/supervision/state/record';
import type { Monitor } from '../monitor/monitor';
import { sameCause } from './call-out';
import { ANSWER_PATH } from './outbox';

/** Of the crossings of one stretch. */
const MAX_LISTED = 500;

interface NotificationItem {
  /** The same at each attempt, so that a receiver can tell a repeat. */
  id: string;
  reason: NotificationReason;
  alarmId: string | null;
  crossing: string | null;
  name: string | null;
  kind: AlarmKind | null;
  priority: Priority | null;
  raisedAt: string;
  /** When its cause happened. Null if all that is known is that it was earlier. */
  happenedAt: string | null;
  /** As the message leaves. */
  active: boolean;
  /** Only for a call that a roster makes. */
  faultId?: string;
  answerUrl?: string;
}

export interface Message {
  subject: string;
  text: string;
  digest: boolean;
  calls: NotificationItem[];
  link: string | undefined;
  /** The sender, as many causes as there is room for, and the number of the rest. */
  linesWithin: (bytes: number) => string[];
}

export interface MessageContext {
  monitor: Monitor;
  timeZone: () => string;
  publicUrl?: string;
  /** Where the page that answers a call is served. */
  answerUrl?: string;
  isDemo: boolean;
}

/** One item, or those of a stretch that fell silent together. */
interface Cause {
  first: NotificationItem;
  stretch?: Place[];
  members?: NotificationItem[];
}

function byCause(items: NotificationItem[], monitor: Monitor): Cause[] {
  const silent = items.flatMap((item) => {
    const place =
      item.kind === 'link-lost' && !item.faultId && monitor.crossing(item.crossing ?? '');
    return place ? { item, place, since: Date.parse(item.raisedAt) } : [];
  });
  const stretches = [...groupBy(silent, ({ item }) => `${item.reason} ${item.active}`).values()]
    .flatMap((alike) => findSilences(alike, monitor.crossings()))
    .map((all) => ({
      first: all.reduce((a, b) => (b.since < a.since ? b : a)).item,
      stretch: all.map(({ place }) => place),
      members: all.map(({ item }) => item),
    }));
  const folded = new Set(stretches.flatMap(({ members }) => members));
  const singles = items
    .filter((item) => !folded.has(item))
    .map((first): Cause => {
      const stretch = first.faultId ? sameCause(first.faultId, monitor) : [];
      return stretch.length > 0 ? { first, stretch: stretch.map(({ place }) => place) } : { first };
    });
  return [...singles, ...stretches];
}

export function senderOf(isDemo: boolean, t: Translate): string {
  return isDemo ? t('Ledvogter (demo, simuleret)', 'Ledvogter (demo, simulated)') : 'Ledvogter';
}

export function messageFor(
  notifications: Notification[],
  language: Language,
  context: MessageContext,
): Message {
  const { monitor, timeZone, publicUrl, answerUrl, isDemo } = context;
  const t = (...phrase: Phrase): string => phrase[language === 'da' ? 0 : 1];
  const andMore = (more: number): string => t(`og ${more} til`, `and ${more} more`);
  const items = notifications.map(
    ({ id, reason, alarmId, crossing, kind, at, faultId, answerKey }): NotificationItem => {
      const alarm = kind && monitor.recordOf(crossing ?? SYSTEM_KEY).alarms[kind];
      const { happenedAt = at } = alarm?.id === alarmId ? alarm : {};
      return {
        ...{ id, reason, alarmId, crossing, kind },
        name: monitor.crossing(crossing ?? '')?.name ?? null,
        priority: kind && ALARM_PRIORITY[kind],
        raisedAt: toIso(at),
        happenedAt: toIso(happenedAt),
        active: !!faultId || (alarm?.id === alarmId && isActive(alarm)),
        ...(faultId && { faultId }),
        ...(answerKey && answerUrl && { answerUrl: `${answerUrl}${ANSWER_PATH}/${answerKey}` }),
      };
    },
  );

  function headline(
    { reason, crossing, name, kind, active, faultId }: NotificationItem,
    stretch?: Place[],
  ): string {
    const subject = kind ?? (faultId && monitor.fault(faultId)?.kinds[0]);
    if (!subject) return t('Prøvetilkald', 'Test call');
    const notes = [
      reason === 'unacknowledged' && t('ikke kvitteret', 'not acknowledged'),
      !active && t('ophørt', 'cleared'),
    ];
    const number = monitor.crossing(crossing ?? '')?.writtenId ?? crossing;
    const place = number && `${number} ${name ?? ''}`.trim();
    const what = [t(...FAULT_NAMES[subject]), ...notes].filter(Boolean).join(', ');
    const where =
      stretch && `${t(...countCrossings(stretch.length))}, ${t(...describeStretch(stretch))}`;
    return (where ? [what, where] : [place, what]).filter(Boolean).join(': ').replace(/\s+/g, ' ');
  }

  const local = zonedIso(timeZone());
  const inWords = (time: string): string => local(Date.parse(time)).slice(0, 19).replace('T', ' ');
  function occurrence({ happenedAt, raisedAt }: NotificationItem): string {
    if (happenedAt === null) return t(' (sket tidligere)', ' (happened earlier)');
    const isLate = isToldLate(Date.parse(happenedAt), Date.parse(raisedAt));
    return isLate ? ` (${t('sket', 'happened')} ${inWords(happenedAt)})` : '';
  }
  const lineOf = (item: NotificationItem, stretch?: Place[]): string =>
    `${inWords(item.raisedAt)}  ${headline(item, stretch)}${occurrence(item)}` +
    (item.answerUrl ? `\n${t('Svar her', 'Answer here')}: ${item.answerUrl}` : '');
  const causes = byCause(items, monitor);
  const lines = causes.map(({ first, stretch }) => lineOf(first, stretch));
  const inFull = causes.flatMap(({ first, stretch, members = [] }) => [
    lineOf(first, stretch),
    ...members.slice(0, MAX_LISTED).map((member) => `  ${lineOf(member)}`),
    ...(members.length > MAX_LISTED ? [`  ${andMore(members.length - MAX_LISTED)}`] : []),
  ]);
  const [onlyCause] = causes.length === 1 ? causes : [];
  const [only] = items.length === 1 ? items : [];
  const page = only?.faultId
    ? `history/faults/record?id=${only.faultId}`
    : only?.crossing
      ? `?crossing=${only.crossing}`
      : '';
  const link = publicUrl && `${publicUrl}/${page}`;
  const sender = senderOf(isDemo, t);
  const subject = `${sender}: ${onlyCause ? headline(onlyCause.first, onlyCause.stretch) : t(`${items.length} alarmer`, `${items.length} alarms`)}`;
  function linesWithin(bytes: number): string[] {
    let room = bytes;
    const shown = lines.filter((line) => (room -= Buffer.byteLength(line) + 1) >= 0);
    const more = lines.length - shown.length;
    return [sender, ...shown, ...(more > 0 ? [andMore(more)] : [])];
  }
  const letter = notifications[0]?.letter;
  return {
    link,
    linesWithin,
    subject: letter?.split('\n')[0] ?? subject,
    text: letter ?? [sender, ...inFull, ...(link ? ['', link] : [])].join('\n'),
    digest: !only,
    calls: items,
  };
}
