/** The weekly review's names, which the page and the mail share, and the mail's text. */
import type { ReviewView } from '../api/review';
import { FIGURE_NAMES, figureInWords } from '../availability/words';
import type { Format } from '../basics/format';
import type { Phrase, Translate } from '../basics/phrase';
import { ALARM_NAMES } from '../events/alarm-names';
import { addDays } from '../planning/days';
import { rankRoad, ROAD_MEASURES } from '../views/review';
import { describeSchedule, PLAN_STEP_NAMES } from './planning';

const { availability, failedS, plannedS, unknownInServiceS, majorFaults } = FIGURE_NAMES;
const { longClosures, closedS, emptyClosures, findings } = FIGURE_NAMES;

/** In the order in which they are shown. */
const NAMES = {
  ...{ availability, failedS, plannedS, unknownInServiceS, majorFaults, longClosures },
  faults: ['Fejlsager', 'Fault records'],
  breaches: ['Overskredne mål', 'Breached targets'],
  untoldTrains: ['Tog, der ikke blev underrettet', 'Trains not told'],
  alarms: ['Alarmer', 'Alarms'],
  ...{ findings, closedS, emptyClosures },
} as const satisfies Record<string, Phrase>;
export type WeekFigure = keyof typeof NAMES;
export const WEEK_FIGURES: Record<WeekFigure, Phrase> = NAMES;

export const REVIEW_WORDS = {
  title: ['Ugerapport', 'Weekly review'],
  worse: ['Det er blevet værre', 'What got worse'],
  nuisances: ['Generende alarmer', 'Nuisance alarms'],
  overdue: ['Eftersyn over tiden', 'Overdue inspections'],
  work: ['Arbejde de næste 14 dage', 'Work in the next 14 days'],
  road: ['Ventetid på vejen', 'Road waiting time'],
  none: ['Ingen', 'None'],
} as const satisfies Record<string, Phrase>;

export function describeWeek(day: string, format: Format): string {
  return `${format.dayOfDate(addDays(day, -6))} – ${format.dayOfDate(day)}`;
}

export function describeWorse(
  { figure, value, before }: ReviewView['worse'][number],
  t: Translate,
  format: Format,
): string {
  const write = (amount: number): string => figureInWords(figure, amount, t, format);
  const past = before === null ? '' : `, ${t('før højst', 'before at most')} ${write(before)}`;
  return `${t(...WEEK_FIGURES[figure])}: ${write(value)}${past}`;
}

/** Line by line. The first is its title. */
export function reviewInWords(
  review: ReviewView,
  nameOf: (crossing: string) => string,
  t: Translate,
  format: Format,
): string[] {
  const part = (title: Phrase, lines: string[], more = ''): string[] => [
    '',
    t(...title) + more,
    ...(lines.length > 0 ? lines : [t(...REVIEW_WORDS.none)]).map((line) => `- ${line}`),
  ];
  const figures = (Object.keys(WEEK_FIGURES) as WeekFigure[])
    .filter((name) => name !== 'findings')
    .map((name) => {
      const [present, ...earlier] = review.weeks.map((week) =>
        figureInWords(name, week.availability === null ? null : week[name], t, format),
      );
      return `${t(...WEEK_FIGURES[name])}: ${present} (${earlier.join(' | ')})`;
    });
  const { worse, untold, nuisances, road, overdue, overdueCount, work } = review;
  return [
    `${t(...REVIEW_WORDS.title)} ${describeWeek(review.day, format)}`,
    ...part(
      REVIEW_WORDS.worse,
      worse.map((each) => `${nameOf(each.crossing)}. ${describeWorse(each, t, format)}`),
    ),
    ...part(['Ugen, og de fire før den', 'The week, and the four before it'], figures),
    ...part(
      WEEK_FIGURES.untoldTrains,
      untold.map(
        ({ crossing, train, dueAt }) =>
          `${nameOf(crossing)}: ${train}, ${format.day(dueAt)} ${format.time(dueAt)}`,
      ),
    ),
    ...part(
      REVIEW_WORDS.nuisances,
      nuisances.map(
        ({ crossing, kind, raises }) =>
          `${crossing ? nameOf(crossing) : 'Ledvogter'}: ${t(...ALARM_NAMES[kind])} × ${raises}`,
      ),
    ),
    ...part(
      REVIEW_WORDS.road,
      rankRoad(road, ROAD_MEASURES.closedS).map(
        (row) => `${nameOf(row.crossing)}: ${figureInWords('closedS', row.closedS, t, format)}`,
      ),
    ),
    ...part(
      REVIEW_WORDS.overdue,
      overdue.map(({ crossing, kind, dueOn }) => `${nameOf(crossing)}: ${kind}, ${dueOn}`),
      ` (${overdueCount})`,
    ),
    ...part(
      REVIEW_WORDS.work,
      work.map(
        (plan) =>
          `${describeSchedule(plan, t, format)}: ${plan.reason} (${t(...PLAN_STEP_NAMES[plan.state])})`,
      ),
    ),
  ];
}
