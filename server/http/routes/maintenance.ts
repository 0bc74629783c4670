import { z } from 'zod';
import { isActive } from '@/domain/alarms';
import { type MaintenanceAction, stamp } from '@/domain/events';
import { type AlarmFigures, MAX_DAYS } from '@/domain/history/views';
import { Refusal } from '@/domain/refusal';
import { FINDINGS_COUNT_MS, rank, reasonsFor } from '@/domain/survey/attention';
import { FINDING_KINDS } from '@/domain/survey/checks';
import { DAY_MS } from '@/domain/time';
import type { Moment, Rule } from '@/domain/watch/rule';
import { OWN } from '@/domain/watch/watch';
import type { Monitor } from '../../monitor/monitor';
import { filter, pagingByNumber, periodOfAtMost } from '../queries';
import { optionalText, requiredText, type Route, route, wholeList } from '../route';
import type { HistoryParts } from './history';

function entry(action: MaintenanceAction): Rule<Moment> {
  return (_, { subject, now }) => [
    { type: 'maintenance', crossing: subject, ...stamp(now), ...action },
  ];
}

export function maintenanceRoutes(
  monitor: Monitor,
  { history, clock, timeZone }: HistoryParts,
): Route[] {
  return [
    route({
      method: 'GET',
      path: '/attention',
      summary: 'List the crossings that need a technician, ranked',
      needs: 'seeDetail',
      async handle() {
        const now = clock.now();
        const servicedAt = new Map(
          monitor.crossings().map(({ id }) => [id, monitor.watch(id).survey.servicedAt ?? 0]),
        );
        const findings = await history.findingTallies(now - FINDINGS_COUNT_MS, servicedAt);
        const entries = monitor.crossings().map((crossing) => ({
          crossing: crossing.id,
          reasons: reasonsFor(
            crossing,
            monitor.watch(crossing.id),
            findings.get(crossing.id) ?? [],
            now,
          ),
        }));
        return wholeList(rank(entries));
      },
    }),
    route({
      method: 'GET',
      path: '/findings',
      summary: 'List the departures from the rulebook',
      needs: 'seeDetail',
      input: filter.safeExtend({ ...pagingByNumber, kind: z.enum(FINDING_KINDS).optional() }),
      handle: ({ input }) => history.listFindings(input),
    }),
    route({
      method: 'GET',
      path: '/crossings/:id/statistics',
      summary: 'Read the closure statistics of a crossing',
      needs: 'seeDetail',
      input: periodOfAtMost(MAX_DAYS.statistics),
      async handle({ id, input }) {
        const crossing = monitor.requireCrossing(id).id;
        return {
          ...(await history.closureStatistics({ ...input, crossing }, timeZone)),
          drift: monitor.watch(crossing).survey.drift,
        };
      },
    }),
    route({
      method: 'GET',
      path: '/alarm-figures',
      summary: 'Read the alarm figures of a period',
      needs: 'watch',
      input: periodOfAtMost(MAX_DAYS.statistics),
      async handle({ input: { from, to } }): Promise<AlarmFigures> {
        const now = clock.now();
        const standing = monitor
          .openAlarms()
          .filter((alarm) => isActive(alarm) && now - alarm.raisedAt > DAY_MS).length;
        return {
          ...(await history.alarmFigures({ from, to: Math.min(to, now) }, timeZone)),
          standing,
        };
      },
    }),
    route({
      method: 'POST',
      path: '/alarms/:id/repair',
      summary: 'Note the cause and the repair of an alarm',
      needs: 'seeDetail',
      input: z.object({ cause: requiredText, repair: optionalText }),
      async handle({ user, id, input }) {
        const alarm = await history.findAlarm(id);
        if (!alarm) throw new Refusal('not-found', 'not-found', 'There is no alarm with that id.');
        const action = {
          action: 'repair-noted',
          user: user.name,
          alarmId: id,
          kind: alarm.kind,
          ...input,
        } as const;
        monitor.applyPlainly(alarm.crossing ?? OWN, [entry(action)]);
        return {};
      },
    }),
    route({
      method: 'POST',
      path: '/crossings/:id/serviced',
      summary: 'Note that a crossing is serviced, which gives it a new baseline',
      needs: 'seeDetail',
      input: z.object({ comment: requiredText }),
      handle({ user, id, input }) {
        monitor.apply(monitor.requireCrossing(id).id, [
          entry({ action: 'serviced', user: user.name, ...input }),
        ]);
        return {};
      },
    }),
  ];
}
