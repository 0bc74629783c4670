import type { FindingView } from '../api/maintenance';
import type { Format } from '../basics/format';
import type { Phrase, Translate } from '../basics/phrase';
import { ALARM_NAMES } from '../events/alarm-names';
import type { Check, FindingKind, Verdict } from '../inspection/checks';
import type { Reason } from '../supervision/attention';
import { describeSignals } from './signals';

export const CHECK_NAMES: Record<Check, Phrase> = {
  securing: ['Sikringstid (§1.5.3)', 'Time to secure (§1.5.3)'],
  warning: ['Varsling før toget (§1.5.3)', 'Warning time (§1.5.3)'],
  'train-secured': ['Sikret, når toget kommer (§3.5)', 'Secured when the train comes (§3.5)'],
  'motorist-time': ['Bilisttid (§1.7)', 'Minimum road open time (§1.7)'],
  'delayed-release': ['Slukning med tidsforsinkelse (§1.6.3)', 'Delayed release (§1.6.3)'],
  'arrow-mark': ['Sikret 1 s før pilmærket (§3.5)', 'Secured 1 s before the warning board (§3.5)'],
};

export const VERDICT_NAMES: Record<Verdict, Phrase> = {
  pass: ['Overholdt', 'Met'],
  fail: ['Overskredet', 'Not met'],
  'not-measured': ['Ikke målt', 'Not measured'],
  'not-applicable': ['Ikke aktuel', 'Not applicable'],
};

export const FINDING_NAMES: Record<FindingKind, Phrase> = {
  securing: ['For langsom sikring (§1.5.3)', 'Secured too slowly (§1.5.3)'],
  warning: ['For kort varsling før toget (§1.5.3)', 'Warning time too short (§1.5.3)'],
  'train-secured': [
    'Tog i en overkørsel, der ikke var sikret (§3.5)',
    'A train on a crossing that was not secured (§3.5)',
  ],
  'motorist-time': ['For kort bilisttid (§1.7)', 'Road open too briefly (§1.7)'],
  'delayed-release': [
    'Åbnede for tidligt, eller med togvej eller tog (§1.6)',
    'Opened early, or with a route or a train (§1.6)',
  ],
  'arrow-mark': [
    'Ikke sikret, da toget passerede pilmærket (§3.5)',
    'Not secured when the train passed the warning board (§3.5)',
  ],
  'lamp-dark': [
    'Fejl, men fejlmeldelampen var slukket (§7.4)',
    'A fault, but the fault lamp was dark (§7.4)',
  ],
};

const NEVER_SECURED: Phrase = ['Blev aldrig sikret (§1.5.3)', 'Was never secured (§1.5.3)'];

export function findingName({
  kind,
  measuredMs,
}: Pick<FindingView, 'kind' | 'measuredMs'>): Phrase {
  return kind === 'securing' && measuredMs === null ? NEVER_SECURED : FINDING_NAMES[kind];
}

export function describeReason(reason: Reason, t: Translate, format: Format, now: number): string {
  const when = 'at' in reason ? format.moment(reason.at, now) : '';
  const lately = (name: Phrase, count: number): string =>
    `${t(...name)}: ${count} ${t('på 7 døgn, senest', 'in 7 days, last')} ${when}`;
  switch (reason.reason) {
    case 'alarm':
      return `${t(...ALARM_NAMES[reason.kind])}${reason.chattering ? t(', flakker', ', chattering') : ''} ${t('siden', 'since')} ${when}`;
    case 'finding':
      return lately(FINDING_NAMES[reason.kind], reason.count);
    case 'never-secured':
      return lately(NEVER_SECURED, reason.count);
    case 'ended-alarm':
      return lately(ALARM_NAMES[reason.kind], reason.count);
    case 'work':
      return `${t('Arbejde ved', 'Work by')} ${reason.by} ${t('indtil', 'until')} ${format.moment(reason.until, now)}: ${reason.text}`;
    case 'repeated-faults': {
      const since = format.moment(reason.since, now);
      return t(
        `Stor fejl ${reason.count} gange siden ${since}`,
        `${reason.count} major faults since ${since}`,
      );
    }
    case 'equipment':
      return describeSignals([reason.signal], { [reason.signal]: false }, t).join('');
    case 'lamp':
      return reason.aspect === 'white'
        ? t(
            `Signal ${reason.lamp} viser hvidt, men overkørslen er ikke sikret (§3.2)`,
            `Signal ${reason.lamp} shows white, but the crossing is not secured (§3.2)`,
          )
        : t(
            `Signal ${reason.lamp} er utidigt slukket (§1.4.5.4)`,
            `Signal ${reason.lamp} is dark when it should not be (§1.4.5.4)`,
          );
    case 'battery': {
      const { leftMs, leftPassages } = reason;
      const left = [
        leftMs !== null && format.duration(leftMs),
        leftPassages !== null && `${leftPassages} ${t('passager', 'passages')}`,
      ]
        .filter(Boolean)
        .join(t(' eller ', ' or '));
      const since = t(`Kører på batteri siden ${when}`, `On battery since ${when}`);
      return left ? `${since}. ${t(`Tilbage: ${left} (§8.1)`, `Left: ${left} (§8.1)`)}` : since;
    }
    case 'slowing': {
      const [was, is, limit] = [reason.baselineMs, reason.recentMs, reason.limitMs].map(
        format.seconds,
      );
      return t(
        `Bommene bliver langsommere: fra ${was} til ${is}. Grænsen er ${limit}`,
        `The barriers are getting slower: from ${was} to ${is}. The limit is ${limit}`,
      );
    }
    case 'idle':
      return t(
        `Ingen lukning siden ${when}, hvilket er usædvanligt længe`,
        `No closure since ${when}, which is unusually long`,
      );
    case 'clock': {
      const amount = format.duration(Math.abs(reason.offsetMs));
      return reason.offsetMs > 0
        ? t(`Uret er ${amount} foran`, `The clock is ${amount} ahead`)
        : t(`Uret er ${amount} bagud`, `The clock is ${amount} behind`);
    }
  }
}
