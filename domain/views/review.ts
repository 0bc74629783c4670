/** The weekly review counts nothing itself. It sets the reports' own figures side by side. */
import type { FaultView } from '../api/fault-record';
import type { FaultReport } from '../api/faults';
import type { AlarmFigures } from '../api/maintenance';
import type { ReportView } from '../api/reports';
import type { CrossingFigure, ReviewView, WeekView } from '../api/review';

/** Less than this is no news, whatever the weeks before were like. */
const LEAST_NEWS: Record<CrossingFigure, number> = {
  failedS: 60,
  majorFaults: 1,
  longClosures: 1,
  unknownInServiceS: 300,
  emptyClosures: 3,
  findings: 1,
};
const WORSE_OF_EACH = 3;
const RANKED = 10;
/** An alarm that one crossing raises this often in a week is a nuisance. */
const NUISANCE_RAISES = 3;

export interface WeekReports {
  report: ReportView;
  faults: FaultView[];
  response: FaultReport;
  alarms: Omit<AlarmFigures, 'standing'>;
}

/** The closures of one crossing that the report does not single out. */
export type RoadFacts = Pick<ReviewView['road'][number], 'longest'> & { seesTrains: boolean };

type Item = ReportView['items'][number];
const wasInService = (item: Item): boolean =>
  item.availability !== null && item.beforeServiceS === 0;

function weekView({ report, response, alarms }: WeekReports): WeekView {
  const { availability, failedS, plannedS, unknownInServiceS, closedS } = report.total;
  const { majorFaults, longClosures, emptyClosures, findings } = report.total;
  return {
    from: report.from,
    to: report.to,
    ...{ availability, failedS, plannedS, unknownInServiceS, closedS },
    ...{ majorFaults, longClosures, emptyClosures, findings },
    faults: response.faults,
    breaches: response.measures.reduce((sum, { breaches }) => sum + breaches, 0),
    untoldTrains: response.untoldTrains,
    alarms: alarms.alarms,
    isWhole: report.items.some(wasInService),
  };
}

/** Against the worst of the earlier weeks, since half of all weeks are worse than the mean. */
function worseOf(present: ReportView, earlier: ReportView[]): ReviewView['worse'] {
  const pasts = earlier.map(
    ({ items }) => new Map(items.filter(wasInService).map((item) => [item.crossing, item])),
  );
  return (Object.keys(LEAST_NEWS) as CrossingFigure[]).flatMap((figure) =>
    present.items
      .flatMap(({ crossing, [figure]: value }) => {
        const values = pasts.flatMap((past) => past.get(crossing)?.[figure] ?? []);
        const before = values.length > 0 ? Math.max(...values) : null;
        const isWorse = value !== null && value - (before ?? 0) >= LEAST_NEWS[figure];
        return isWorse ? { crossing, figure, value, before } : [];
      })
      .sort((a, b) => b.value - (b.before ?? 0) - (a.value - (a.before ?? 0)))
      .slice(0, WORSE_OF_EACH),
  );
}

type RoadRow = ReviewView['road'][number];
export const ROAD_MEASURES = {
  closedS: ({ closedS }) => closedS,
  longest: ({ longest }) => longest?.seconds ?? 0,
  emptyClosures: ({ emptyClosures }) => emptyClosures ?? 0,
} satisfies Record<string, (row: RoadRow) => number>;

export function rankRoad(rows: RoadRow[], by: (row: RoadRow) => number): RoadRow[] {
  return rows
    .filter((row) => by(row) > 0)
    .sort((a, b) => by(b) - by(a))
    .slice(0, RANKED);
}

export function compareWeeks(
  [present, ...earlier]: [WeekReports, ...WeekReports[]],
  facts: Map<string, RoadFacts>,
): Pick<ReviewView, 'weeks' | 'worse' | 'breaches' | 'causes' | 'untold' | 'nuisances' | 'road'> {
  const road = present.report.items.map(({ crossing, closedS, emptyClosures }) => {
    const { longest = null, seesTrains = false } = facts.get(crossing) ?? {};
    return { crossing, closedS, longest, emptyClosures: seesTrains ? emptyClosures : null };
  });
  return {
    weeks: [present, ...earlier].map(weekView),
    worse: worseOf(
      present.report,
      earlier.map(({ report }) => report),
    ),
    breaches: present.response.breaches,
    causes: present.response.causes,
    untold: present.faults.flatMap(({ id: faultId, crossing, untoldTrains }) =>
      untoldTrains.map(({ train, dueAt, account }) => ({
        faultId,
        crossing,
        train,
        dueAt,
        account: account?.text ?? null,
      })),
    ),
    nuisances: present.alarms.mostFrequent.filter(({ raises }) => raises >= NUISANCE_RAISES),
    road: [...new Set(Object.values(ROAD_MEASURES).flatMap((by) => rankRoad(road, by)))],
  };
}
