import type { RULES_ROUTES } from '@/domain/api/rules';
import { type RulesEdit, settingsOf } from '@/domain/rulebook/editing';
import { writeRules } from '../../files/rules/rules-file';
import { badFile, readApart } from '../../imports/job-process';
import type { Call, Handlers } from '../route';
import { refuseIfChanged, refuseIfFieldsChanged } from './administration';
import type { Parts } from './parts';
import { withUpload } from './uploads';

async function fileIn(call: Call): Promise<RulesEdit> {
  const file = await withUpload(call, (bytes, signal) => readApart('readRules', [bytes], signal));
  if ('value' in file) return file.value;
  throw badFile(file.problem);
}

export function rulesRoutes(
  parts: Parts<'store' | 'history' | 'directory' | 'change'>,
): Handlers<typeof RULES_ROUTES> {
  const { store, history, directory, change } = parts;
  return {
    'GET /rules'({ reply }) {
      void reply.type('application/json; charset=utf-8');
      return Buffer.from(writeRules(directory.rules));
    },
    'POST /rules': ({ user, input: { expected, ...edit } }) =>
      change(user, (author) => {
        refuseIfFieldsChanged(expected, Object.fromEntries(settingsOf(directory.rules)));
        return store.editRules(edit, author);
      }),
    'POST /rules/preview': async (call) => history.previewRules(await fileIn(call)),
    async 'POST /rules/import'(call) {
      const { digest } = call.input;
      const edit = await fileIn(call);
      return change(call.user, async (author) => {
        if (digest)
          refuseIfChanged({ digest }, { digest: (await store.previewRules(edit)).digest });
        return store.editRules(edit, author);
      });
    },
  };
}
