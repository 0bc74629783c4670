import { z } from 'zod';
import { text, whole } from './fields';
import { route } from './route';

const setAsideView = z.object({
  total: whole,
  items: z
    .object({ id: text, table: text, crossing: text.nullable(), cause: text, content: text })
    .array(),
});
export type SetAsideView = z.infer<typeof setAsideView>;

export const SET_ASIDE_ROUTES = {
  'GET /set-aside': route(
    'administer',
    'List the first 200 entries that the database has refused',
    {
      answer: setAsideView,
    },
  ),
  'POST /set-aside/retry': route(
    'administer',
    'Try all refused entries again, and list those that are still refused',
    { answer: setAsideView },
  ),
};
