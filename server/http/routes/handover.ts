import { createHash } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import type { HANDOVER_ROUTES, HandoverView } from '@/domain/api/handover';
import { Refusal } from '@/domain/basics/refusal';
import type { User } from '@/domain/basics/roles';
import { DAY_MS, toIso } from '@/domain/basics/time';
import { factsToRead } from '@/domain/supervision/handover';
import { record } from '@/domain/supervision/rules/log';
import { notesSince, SHIFT_MS } from '@/domain/supervision/state/notes';
import { SYSTEM_KEY } from '@/domain/supervision/state/record';
import {
  commandView,
  crossingView,
  gatePassageView,
  noteView,
  passageStopView,
} from '@/domain/views/live';
import { planView } from '@/domain/views/planning';
import { SignOnRefusal } from '../../accounts/provider';
import { requirePermission } from '../access';
import type { Handlers } from '../route';
import type { Parts } from './parts';
import { dismissSuccessor, signIn } from './session';

export function handoverRoutes(
  parts: Parts<'monitor' | 'access' | 'sessions' | 'checkPassword' | 'clock' | 'trains'>,
): Handlers<typeof HANDOVER_ROUTES> {
  const { monitor, access, sessions, checkPassword, clock, trains } = parts;

  function notesToHandOver(): HandoverView['notes'] {
    const shiftBegan = Math.max(
      monitor.recordOf(SYSTEM_KEY).lastHandover?.at ?? 0,
      clock.now() - SHIFT_MS,
    );
    return [null, ...monitor.crossings().map(({ id }) => id)]
      .flatMap((crossing) =>
        notesSince(monitor.recordOf(crossing ?? SYSTEM_KEY), shiftBegan).map((note) => ({
          crossing,
          ...noteView(note),
        })),
      )
      .sort((a, b) => a.at.localeCompare(b.at));
  }

  function comingWork(): HandoverView['plannedWork'] {
    const now = clock.now();
    return [...new Set([...monitor.plans.values()].flat())]
      .filter(({ periods }) => periods.some(({ from }) => from > now && from <= now + DAY_MS))
      .sort((a, b) => a.from - b.from)
      .map(planView);
  }

  function presentDigest(): string {
    const items = monitor.openItems();
    const facts = [...new Set(items.map(({ crossing }) => crossing))].flatMap((crossing) =>
      factsToRead(
        monitor.recordOf(crossing ?? SYSTEM_KEY),
        () => trains.due(crossing ?? SYSTEM_KEY).items,
      ),
    );
    const lines = [...items, ...facts, ...notesToHandOver(), ...comingWork()].map((each) =>
      JSON.stringify(each),
    );
    return createHash('sha256').update(lines.sort().join('\n')).digest('hex');
  }

  function signedOn({ cookies }: FastifyRequest): User | null {
    return sessions.userOf(cookies[access.successorCookieName]);
  }

  return {
    'GET /handover'({ request }) {
      const items = monitor.openItems();
      const { gatePassages, passageStops, lastHandover } = monitor.recordOf(SYSTEM_KEY);
      const concerned = new Set(items.map(({ crossing }) => crossing));
      return {
        now: toIso(clock.now()),
        digest: presentDigest(),
        crossings: monitor
          .crossings()
          .filter(({ id }) => concerned.has(id))
          .map((crossing) => crossingView(crossing, monitor.recordOf(crossing.id), false)),
        alarms: monitor.openAlarms().map((alarm) => monitor.viewOf(alarm)),
        commands: monitor.runningCommands().map(commandView),
        plannedWork: comingWork(),
        gatePassages: gatePassages.map(gatePassageView),
        passageStops: passageStops.map(passageStopView),
        notes: notesToHandOver(),
        outsideSuccessor: signedOn(request)?.name ?? null,
        lastSigned: lastHandover && { ...lastHandover, at: toIso(lastHandover.at) },
      };
    },
    async 'POST /handover'({ user: present, input, request, reply }) {
      const { digest, comment, successor, outsideSuccessor } = input;
      const outsider = outsideSuccessor ? signedOn(request) : null;
      if (outsideSuccessor && outsider?.name !== outsideSuccessor)
        throw new SignOnRefusal('sign-in-expired');
      const user = successor
        ? await checkPassword(successor.username, successor.password, request.ip)
        : (outsider ?? present);
      requirePermission(user, 'operate');
      const items = monitor.openItems();
      if (digest !== presentDigest()) {
        throw new Refusal(
          'conflict',
          'handover-changed',
          'What is open has changed. Read it again.',
        );
      }
      monitor.applyWithoutRegister(SYSTEM_KEY, [
        record({ action: 'handover-signed', user: user.name, comment, items }),
      ]);
      if (user.name !== present.name) {
        const outgoing = access.tokenIn(request.headers) ?? '';
        await signIn(parts, user, reply);
        // Only once the new cookie is on its way, or the desk would be signed out in between.
        reply.raw.once('close', () => void sessions.end(outgoing));
      }
      await dismissSuccessor(parts, reply);
      return { items };
    },
  };
}
