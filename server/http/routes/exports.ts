import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { z } from 'zod';
import { type IncidentView, MAX_DAYS } from '@/domain/history/views';
import { Refusal } from '@/domain/refusal';
import { may, type User } from '@/domain/roles';
import { toIso } from '@/domain/time';
import type { CsvForm } from '../../export/csv';
import type { ExportQuery, ExportTable } from '../../store/export-operations';
import { alarmFilter, eventFilter, filter, periodOfAtMost, readCursor } from '../queries';
import { asDownload, crossingId, type Route, route } from '../route';
import { type HistoryParts, timingClock } from './history';

const MAX_INCIDENT_EVENTS = 3000;
export const separator = z.enum(['semicolon', 'comma']).default('semicolon');

export function exportRoutes({ history, journal, clock, timeZone }: HistoryParts): Route[] {
  const formFor = (user: User, chosen: CsvForm['separator']): CsvForm => ({
    separator: chosen,
    timeZone,
    withDetail: may(user, 'seeDetail'),
  });

  /** A piece is read only when the one before it has been taken, so memory stays constant. */
  async function* pieces(
    table: ExportTable,
    query: ExportQuery,
    form: CsvForm,
  ): AsyncGenerator<string> {
    await journal.settled();
    for (let cursor: ExportQuery['cursor']; ;) {
      const { text, next } = await history.exportChunk(table, { ...query, cursor }, form);
      yield text;
      if (next === null) return;
      cursor = readCursor(next);
    }
  }

  function csvRoute(
    table: ExportTable,
    input: z.ZodType<ExportQuery & Pick<CsvForm, 'separator'>>,
  ): Route {
    return route({
      method: 'GET',
      path: `/${table}.csv`,
      summary: `Export the ${table}, oldest first, streamed`,
      needs: 'watch',
      input,
      handle({ user, input: { separator: chosen, ...query }, reply }) {
        asDownload(reply, table);
        return Readable.from(pieces(table, query, formFor(user, chosen)), { highWaterMark: 1 });
      },
    });
  }

  async function wholeFile(
    table: ExportTable,
    query: ExportQuery,
    form: CsvForm,
  ): Promise<IncidentView['files'][number]> {
    let text = '';
    for await (const piece of pieces(table, query, form)) text += piece;
    return { name: `${table}.csv`, text, sha256: createHash('sha256').update(text).digest('hex') };
  }

  return [
    csvRoute('events', eventFilter.safeExtend({ separator })),
    csvRoute('alarms', alarmFilter.safeExtend({ separator })),
    csvRoute('closures', filter.safeExtend({ separator })),
    route({
      method: 'GET',
      path: '/incident',
      summary: 'Read the data of an incident package, with SHA-256 sums',
      needs: 'watch',
      input: periodOfAtMost(MAX_DAYS.incident).safeExtend({
        crossing: crossingId,
        clock: timingClock,
      }),
      async handle({ user, input }): Promise<IncidentView> {
        const now = clock.now();
        const query = { ...input, to: Math.max(input.from, Math.min(input.to, now)) };
        const form = formFor(user, 'semicolon');
        await journal.settled();
        const { items: events, next } = await history.listEvents(
          { ...query, oldestFirst: true, limit: MAX_INCIDENT_EVENTS },
          form.withDetail,
        );
        if (next)
          throw new Refusal(
            'bad-input',
            'period-too-long',
            `The period holds over ${MAX_INCIDENT_EVENTS} events. Choose a shorter one.`,
          );
        const files = await Promise.all(
          (['events', 'alarms', 'closures'] as const).map((table) => wholeFile(table, query, form)),
        );
        return {
          madeAt: toIso(now),
          timing: await history.timing(query, form.withDetail),
          events,
          files,
        };
      },
    }),
  ];
}
