import type { MAINTENANCE_ROUTES } from '@/domain/api/maintenance';
import { Refusal } from '@/domain/basics/refusal';
import { DAY_MS, type Instant } from '@/domain/basics/time';
import { isActive } from '@/domain/events/alarms';
import type { MaintenanceAction } from '@/domain/events/events';
import { OTHER_CAUSE } from '@/domain/rulebook/fault-causes';
import {
  FAULTS_COUNT_MS,
  FINDINGS_COUNT_MS,
  type PastRaise,
  rank,
  reasonsFor,
  REMEMBERED_KINDS,
} from '@/domain/supervision/attention';
import { maintenanceEvent, noteCause } from '@/domain/supervision/rules/fault-steps';
import type { Rule } from '@/domain/supervision/rules/rule';
import type { RuleContext } from '@/domain/supervision/state/context';
import { SYSTEM_KEY } from '@/domain/supervision/state/record';
import { type Handlers, wholeList } from '../route';
import type { Parts } from './parts';

function entry(action: MaintenanceAction): Rule<RuleContext> {
  return (_, context) => [maintenanceEvent(context, action)];
}

export function maintenanceRoutes(
  parts: Parts<'monitor' | 'history' | 'clock' | 'timeZone'>,
): Handlers<typeof MAINTENANCE_ROUTES> {
  const { monitor, history, clock, timeZone } = parts;

  /** By crossing. */
  async function raisesSince(since: Instant): Promise<Map<string | null, PastRaise[]>> {
    const raises = new Map<string | null, PastRaise[]>();
    for (const { alarm, occurrences, repair } of await history.alarmsSince(
      since,
      REMEMBERED_KINDS,
    )) {
      const own = raises.get(alarm.crossing) ?? [];
      raises.set(alarm.crossing, own);
      for (const { raisedAt } of occurrences)
        if (raisedAt > since)
          own.push({ kind: alarm.kind, raisedAt, isRepaired: (repair?.at ?? 0) >= raisedAt });
    }
    return raises;
  }

  return {
    async 'GET /attention'() {
      const now = clock.now();
      const servicedAt = new Map(
        monitor.crossings().map(({ id }) => [id, monitor.recordOf(id).inspection.servicedAt ?? 0]),
      );
      const findings = await history.findingTallies(now - FINDINGS_COUNT_MS, servicedAt);
      const raises = await raisesSince(now - FAULTS_COUNT_MS);
      const entries = monitor.crossings().map((crossing) => ({
        crossing: crossing.id,
        reasons: reasonsFor(
          crossing,
          monitor.recordOf(crossing.id),
          findings.get(crossing.id) ?? [],
          now,
          monitor.rules.limits,
          raises.get(crossing.id),
        ),
      }));
      return wholeList(rank(entries));
    },
    'GET /findings': ({ input }) => history.listFindings(input),
    async 'GET /crossings/:id/statistics'({ id, input }) {
      const crossing = monitor.requireCrossing(id).id;
      return {
        ...(await history.closureStatistics({ ...input, crossing }, timeZone())),
        drift: monitor.recordOf(crossing).inspection.drift,
      };
    },
    async 'GET /alarm-figures'({ input: { from, to } }) {
      const now = clock.now();
      const standing = monitor
        .openAlarms()
        .filter((alarm) => isActive(alarm) && now - alarm.raisedAt > DAY_MS).length;
      return {
        ...(await history.alarmFigures({ from, to: Math.min(to, now) }, timeZone())),
        standing,
      };
    },
    async 'POST /alarms/:id/repair'({ user, id, input }) {
      const alarm = await history.findAlarm(id);
      if (!alarm) throw new Refusal('not-found', 'not-found', 'There is no alarm with that id.');
      const action = {
        action: 'repair-noted',
        user: user.name,
        alarmId: id,
        kind: alarm.kind,
        ...input,
      } as const;
      const stored = alarm.crossing && (await history.findFaultOfAlarm(alarm.crossing, id));
      const fault = stored && (monitor.fault(stored.id) ?? stored);
      const remedy = [input.cause, input.repair].filter(Boolean).join('. ');
      const cause = { user: user.name, causeCode: OTHER_CAUSE.code, cause: input.cause, remedy };
      // Free text never replaces a coded cause.
      const isUncoded = fault && (fault.causeCode ?? OTHER_CAUSE.code) === OTHER_CAUSE.code;
      const onRecord = isUncoded ? [noteCause(fault, cause)] : [];
      monitor.applyWithoutRegister(alarm.crossing ?? SYSTEM_KEY, [...onRecord, entry(action)]);
    },
    'POST /crossings/:id/serviced'({ user, id, input }) {
      monitor.apply(monitor.requireCrossing(id).id, [
        entry({ action: 'serviced', user: user.name, ...input }),
      ]);
    },
  };
}
