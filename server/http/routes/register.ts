import type { REGISTER_ROUTES, RegisterPreview } from '@/domain/api/register';
import { Refusal } from '@/domain/basics/refusal';
import { describeRemark } from '@/domain/basics/remark';
import { normaliseCrossingId } from '@/domain/crossing/crossing';
import { cellsOf, readCells, writeRegister } from '../../files/register/register-file';
import type { PlannedImport } from '../../imports/file-jobs';
import { importRegister } from '../../imports/register';
import { asDownload, type Handlers, type RequestContext, wholeList } from '../route';
import { notFound, refuseIfFieldsChanged } from './administration';
import type { Parts } from './parts';
import { withUpload } from './uploads';

function asJson(reply: RequestContext['reply'], { previewJson }: PlannedImport): Buffer {
  void reply.type('application/json; charset=utf-8');
  return Buffer.from(previewJson);
}

function refuseProblems<Result extends Pick<RegisterPreview, 'problems'>>(preview: Result): Result {
  const { problems } = preview;
  if (problems.length === 0) return preview;
  const message = problems.slice(0, 5).map((problem) => describeRemark(problem)[1]);
  throw new Refusal('bad-input', 'bad-file', message.join('; '), problems);
}

export function registerRoutes(
  parts: Parts<'store' | 'history' | 'monitor' | 'change'>,
): Handlers<typeof REGISTER_ROUTES> {
  const { store, history, monitor, change } = parts;
  return {
    'GET /register.csv'({ input, reply }) {
      asDownload(reply, 'register');
      return writeRegister(monitor.crossings(), input.separator, monitor.rules);
    },
    'POST /register/preview'({
      input: { column, where, set, value, grid, guess, ...choices },
      ...call
    }) {
      const request = { ...choices, mapping: guess ? null : { column, where, set, value, grid } };
      return withUpload(call, async (bytes, signal) =>
        asJson(call.reply, await importRegister(history, { bytes, request, signal })),
      );
    },
    'POST /register/import'({
      input: { column, where, set, value, grid, digest, ...choices },
      ...call
    }) {
      const request = { ...choices, mapping: { column, where, set, value, grid } };
      const write = (writes: string, revision: number): Promise<boolean> =>
        change(call.user, (author) => store.writeImport(writes, revision, author));
      return withUpload(call, async (bytes, signal) => {
        const planned = await importRegister(history, { bytes, request, digest, write, signal });
        return asJson(call.reply, refuseProblems(planned));
      });
    },
    'GET /register/retired': async () => wholeList(await history.listRetired()),
    async 'POST /register/service'({ user, input }) {
      const chosen =
        input.crossings === 'all'
          ? monitor.crossings()
          : input.crossings.map((id) => monitor.requireCrossing(id));
      const ids = chosen.filter((each) => !monitor.isInService(each)).map(({ id }) => id);
      return { crossings: await change(user, (author) => store.putIntoService(ids, author)) };
    },
    'POST /crossings': async ({ user, input }) =>
      refuseProblems(
        await change(user, (author) =>
          store.saveCrossing(
            readCells(input.cells, undefined, monitor.rules),
            { isNew: true, notInService: input.notInService },
            author,
          ),
        ),
      ),
    'POST /crossings/:id/cells': ({ user, id, input }) =>
      change(user, async (author) => {
        const before = monitor.requireCrossing(id);
        refuseIfFieldsChanged(input.expected, cellsOf(before));
        const file = readCells(input.cells, before, monitor.rules);
        return refuseProblems(await store.saveCrossing(file, { isNew: false }, author));
      }),
    async 'POST /crossings/:id/reinstate'({ user, id, input: { keepPassword } }) {
      const crossing = normaliseCrossingId(id);
      if (
        !(await change(user, (author) => store.reinstateCrossing(crossing, keepPassword, author)))
      )
        throw notFound('retired crossing');
    },
    async 'DELETE /crossings/:id'({ user, id }) {
      const crossing = monitor.requireCrossing(id).id;
      await change(user, (author) => store.retireCrossing(crossing, author));
    },
  };
}
