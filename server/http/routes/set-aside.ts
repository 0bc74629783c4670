import type { SET_ASIDE_ROUTES } from '@/domain/api/set-aside';
import type { Handlers } from '../route';
import type { Parts } from './parts';

export function setAsideRoutes({
  store,
  history,
  change,
}: Parts<'store' | 'history' | 'change'>): Handlers<typeof SET_ASIDE_ROUTES> {
  return {
    'GET /set-aside': () => history.listSetAside(),
    async 'POST /set-aside/retry'({ user }) {
      await change(user, ({ now }) => store.retrySetAside(now));
      return store.listSetAside();
    },
  };
}
