import { z } from 'zod';
import { Refusal } from '@/domain/refusal';
import { describeRemark, type RegisterPreview } from '@/domain/register';
import type { Monitor } from '../../monitor/monitor';
import { readCells, writeRegister } from '../../register/register-file';
import { asDownload, type Route, route, uploadOf } from '../route';
import { type AdminParts, change } from './administration';
import { separator } from './exports';

const cells = z.record(z.string().max(40), z.string().max(4000));

function refuseProblems(preview: RegisterPreview): RegisterPreview {
  const { problems } = preview;
  if (problems.length === 0) return preview;
  const message = problems.slice(0, 5).map((problem) => describeRemark(problem)[1]);
  throw new Refusal('bad-input', 'bad-file', message.join('; '), problems);
}

export function registerRoutes(parts: AdminParts, monitor: Monitor): Route[] {
  const { store, history } = parts;
  return [
    route({
      method: 'GET',
      path: '/register.csv',
      summary: 'Export the register, in a form that can be imported again',
      needs: 'watch',
      input: z.object({ separator }),
      handle({ input, reply }) {
        asDownload(reply, 'register');
        return writeRegister(monitor.crossings(), input.separator);
      },
    }),
    route({
      method: 'POST',
      path: '/register/preview',
      summary: 'See what a CSV or xlsx file would add, change and retire, or what is wrong with it',
      needs: 'administer',
      upload: true,
      handle: async ({ request }) =>
        history.previewRegister(await history.readRegisterFile(uploadOf(request))),
    }),
    route({
      method: 'POST',
      path: '/register/import',
      summary:
        "Make a file the register, all or nothing. With a preview's digest, only if it does just that",
      needs: 'administer',
      upload: true,
      input: z.object({ digest: z.string().max(64).optional() }),
      async handle({ user, input: { digest }, request }) {
        const file = await history.readRegisterFile(uploadOf(request));
        const result = refuseProblems(
          await change(parts, user, (author) => store.replaceRegister(file, author, digest)),
        );
        if (digest === undefined || digest === result.digest) return result;
        throw new Refusal(
          'conflict',
          'register-changed',
          'The register has changed since the preview.',
        );
      },
    }),
    route({
      method: 'POST',
      path: '/crossings',
      summary: "Add a crossing, from cells named as the register's columns",
      needs: 'administer',
      status: 201,
      input: z.object({ cells }),
      handle: async ({ user, input }) =>
        refuseProblems(
          await change(parts, user, (author) =>
            store.saveCrossing(readCells(input.cells), true, author),
          ),
        ),
    }),

    route({
      method: 'POST',
      path: '/crossings/:id/cells',
      summary: "Change some of a crossing's cells",
      needs: 'administer',
      input: z.object({ cells }),
      async handle({ user, id, input }) {
        const file = readCells(input.cells, monitor.requireCrossing(id));
        return refuseProblems(
          await change(parts, user, (author) => store.saveCrossing(file, false, author)),
        );
      },
    }),
    route({
      method: 'DELETE',
      path: '/crossings/:id',
      summary: 'Retire a crossing. Its history and its open alarms stay',
      needs: 'administer',
      async handle({ user, id }) {
        const crossing = monitor.requireCrossing(id).id;
        await change(parts, user, (author) => store.retireCrossing(crossing, author));
        return {};
      },
    }),
  ];
}
