import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import type { EXPORT_ROUTES, IncidentView } from '@/domain/api/exports';
import { readCursor } from '@/domain/api/inputs';
import { Refusal } from '@/domain/basics/refusal';
import { may, type User } from '@/domain/basics/roles';
import { toIso } from '@/domain/basics/time';
import type { CsvForm } from '../../files/export/csv';
import { type ExportTable, fileName } from '../../files/export/readable';
import type { ExportQuery } from '../../store/queries/exports';
import { asDownload, type Handlers, type RequestContext } from '../route';
import type { Parts } from './parts';

const MAX_INCIDENT_EVENTS = 3000;
type ExportInput = ExportQuery & Pick<CsvForm, 'separator' | 'language'>;

export function exportRoutes(
  parts: Parts<'history' | 'clock' | 'timeZone'>,
): Handlers<typeof EXPORT_ROUTES> {
  const { history, clock, timeZone } = parts;
  const formFor = (user: User, separator: CsvForm['separator']): CsvForm => ({
    separator,
    timeZone: timeZone(),
    withDetail: may(user, 'seeDetail'),
  });

  /** One piece is read while the one before it is sent, so memory stays constant. */
  async function* pieces(
    table: ExportTable,
    query: ExportQuery,
    form: CsvForm,
  ): AsyncGenerator<string, void, void> {
    let coming = history.exportChunk(table, query, form);
    for (;;) {
      const { text, next } = await coming;
      if (next === null) return yield text;
      coming = history.exportChunk(table, { ...query, cursor: readCursor(next) }, form);
      // The download may be broken off before that piece is awaited.
      coming.catch(() => undefined);
      yield text;
    }
  }

  function download(
    table: ExportTable,
    { user, input, reply }: RequestContext<ExportInput>,
  ): Readable {
    const { separator, language, ...query } = input;
    asDownload(reply, fileName(table, { ...input, to: input.to ?? clock.now() }, timeZone()));
    const form = { ...formFor(user, separator), language };
    return Readable.from(pieces(table, query, form), { highWaterMark: 1 });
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

  return {
    'GET /events.csv': (call) => download('events', call),
    'GET /alarms.csv': (call) => download('alarms', call),
    'GET /closures.csv': (call) => download('closures', call),
    'GET /faults.csv': (call) => download('faults', call),
    'GET /findings.csv': (call) => download('findings', call),
    async 'GET /incident'({ user, input }) {
      const now = clock.now();
      const query = { ...input, to: Math.max(input.from, Math.min(input.to, now)) };
      const form = formFor(user, 'semicolon');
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
      const timing = await history.timing(query, form.withDetail);
      return {
        madeAt: toIso(now),
        journalHead: await history.journalHead(),
        timing,
        events,
        files,
      };
    },
  };
}
