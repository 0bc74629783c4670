import { randomUUID } from 'node:crypto';
import type { ROSTER_ROUTES, RosterView } from '@/domain/api/rosters';
import { badInput, Refusal } from '@/domain/basics/refusal';
import type { User } from '@/domain/basics/roles';
import { DAY_MS, toIso } from '@/domain/basics/time';
import {
  MAX_OVERRIDES,
  type Override,
  type Roster,
  shiftAt,
  shiftsIn,
} from '@/domain/events/roster';
import { writeCalendar } from '../../files/export/calendar';
import { type Handlers, wholeList } from '../route';
import { notFound, refuseIfChanged, requireLines } from './administration';
import type { Parts } from './parts';

const EXPORTED_MS = 26 * 7 * DAY_MS;
/** An override is kept this long after its end, so that the calendar can look back. */
const KEPT_MS = 35 * DAY_MS;

const rosterView = ({ overrides, ...roster }: Roster): RosterView => roster;

export function rosterRoutes(
  parts: Parts<'store' | 'config' | 'change' | 'clock' | 'timeZone'>,
): Handlers<typeof ROSTER_ROUTES> {
  const { store, config, change, clock, timeZone } = parts;
  const phoneOf = (name: string | null): string | null =>
    config.contents.recipients.get(name ?? '')?.phone ?? null;

  function requireRoster(name: string): Roster {
    const roster = config.contents.rosters.get(name);
    if (!roster) throw notFound('roster');
    return roster;
  }

  function requireRecipients(names: string[]): void {
    const unknown = names.find((name) => !config.contents.recipients.has(name));
    if (unknown !== undefined)
      throw badInput([
        `der er ingen modtager ved navn ${unknown}`,
        `there is no recipient named ${unknown}`,
      ]);
  }

  function changeOverrides(
    user: User,
    name: string,
    edit: (before: Override[]) => Override[],
  ): Promise<void> {
    return change(user, (author) => {
      const roster = requireRoster(name);
      const overrides = edit(roster.overrides.filter(({ to }) => to > author.now - KEPT_MS));
      if (overrides.length > MAX_OVERRIDES)
        throw new Refusal(
          'conflict',
          'too-many',
          `A roster can have at most ${MAX_OVERRIDES} overrides.`,
        );
      return store.saveSettings('roster', { [name]: { ...roster, overrides } }, author);
    });
  }

  return {
    'GET /rosters': () => wholeList([...config.contents.rosters.values()].map(rosterView)),
    async 'POST /rosters'({ user, input: { expected, ...roster } }) {
      await change(user, (author) => {
        const before = config.contents.rosters.get(roster.name);
        refuseIfChanged(expected, before && rosterView(before));
        requireRecipients([...roster.recipients, ...roster.backup]);
        requireLines(roster.lines, config);
        const overrides = before?.overrides ?? [];
        return store.saveSettings('roster', { [roster.name]: { ...roster, overrides } }, author);
      });
      return roster;
    },
    async 'DELETE /rosters/:id'({ user, id }) {
      if (!(await change(user, (author) => store.removeSetting('roster', id, author))))
        throw notFound('roster');
    },
    'GET /rosters/:id/on-duty'({ id, input: { at = clock.now() } }) {
      const { recipient } = shiftAt(requireRoster(id), at, timeZone());
      return { recipient, phone: phoneOf(recipient) };
    },
    'GET /rosters/:id/calendar.ics'({ id, input, reply }) {
      const roster = requireRoster(id);
      const now = clock.now();
      const nobody = config.contents.locale?.language === 'en' ? 'nobody' : 'ingen';
      // Reckoned from well before, so that the shift under way has its true start.
      const appointments = shiftsIn(
        roster,
        now - roster.everyDays * DAY_MS - KEPT_MS,
        now + 2 * EXPORTED_MS,
        timeZone(),
      )
        .filter(({ from, to }) => to > now && from < now + EXPORTED_MS)
        .filter(({ recipient }) => recipient === (input.recipient ?? recipient))
        .map(({ from, to, recipient }) => ({
          uid: `${from}-${encodeURIComponent(id)}@ledvogter`,
          from,
          to,
          summary: `${id}: ${recipient ?? nobody}`,
        }));
      void reply
        .type('text/calendar; charset=utf-8')
        .header('content-disposition', 'attachment; filename="ledvogter-roster.ics"');
      return writeCalendar(id, appointments, now);
    },
    'GET /shifts': ({ input }) =>
      wholeList(
        [...config.contents.rosters.values()].map((roster) => ({
          name: roster.name,
          recipients: [...config.contents.recipients.keys()],
          backup: roster.backup,
          shifts: shiftsIn(roster, input.from, input.to, timeZone()).map((shift) => ({
            ...shift,
            from: toIso(shift.from),
            to: toIso(shift.to),
            phone: phoneOf(shift.recipient),
          })),
        })),
      ),
    async 'POST /rosters/:id/overrides'({ user, id, input }) {
      if (input.to <= Math.max(input.from, clock.now()))
        throw badInput([
          'til: skal ligge efter "fra" og efter nu',
          'to: must be after "from", and after now',
        ]);
      const override = { id: randomUUID(), ...input, user: user.name };
      await changeOverrides(user, id, (before) => {
        if (input.recipient !== null) requireRecipients([input.recipient]);
        return [...before, override];
      });
      return { id: override.id };
    },
    'POST /rosters/:id/overrides/remove': ({ user, id, input }) =>
      changeOverrides(user, id, (before) => {
        if (!before.some((each) => each.id === input.override)) throw notFound('override');
        return before.filter((each) => each.id !== input.override);
      }),
  };
}
