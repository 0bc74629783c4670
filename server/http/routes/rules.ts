import type { RULES_ROUTES } from '@/domain/api/rules';
import { type RulesEdit, settingsOf } from '@/domain/rulebook/editing';
import { writeRules } from '../../files/rules/rules-file';
import { badFile, readApart } from '../../imports/job-process';
import type { Handlers, RequestContext } from '../route';
import { refuseIfChanged, refuseIfFieldsChanged } from './administration';
import type { Parts } from './parts';
import { withUpload } from './uploads';

async function fileIn(context: RequestContext): Promise<RulesEdit> {
  const file = await withUpload(context, (bytes, signal) =>
    readApart('readRules', [bytes], signal),
  );
  if ('value' in file) return file.value;
  throw badFile(file.problem);
}

export function rulesRoutes(
  parts: Parts<'store' | 'history' | 'config' | 'change'>,
): Handlers<typeof RULES_ROUTES> {
  const { store, history, config, change } = parts;
  return {
    'GET /rules'({ reply }) {
      void reply.type('application/json; charset=utf-8');
      return Buffer.from(writeRules(config.rules));
    },
    'POST /rules': ({ user, input: { expected, ...edit } }) =>
      change(user, (author) => {
        refuseIfFieldsChanged(expected, Object.fromEntries(settingsOf(config.rules)));
        return store.editRules(edit, author);
      }),
    'POST /rules/preview': async (context) => history.previewRules(await fileIn(context)),
    async 'POST /rules/import'(context) {
      const { digest } = context.input;
      const edit = await fileIn(context);
      return change(context.user, async (author) => {
        if (digest)
          refuseIfChanged({ digest }, { digest: (await store.previewRules(edit)).digest });
        return store.editRules(edit, author);
      });
    },
  };
}
