import type { SETUP_ROUTES } from '@/domain/api/setup';
import { timeZoneNamed } from '@/domain/basics/locale';
import type { Handlers } from '../route';
import { refuseIfFieldsChanged } from './administration';
import type { Parts } from './parts';

export function setupRoutes(
  { store, change, brokerUrl }: Parts<'store' | 'change' | 'brokerUrl'>,
  fixedTimeZone: string | null = null,
): Handlers<typeof SETUP_ROUTES> {
  return {
    'GET /setup': () => ({ fixedTimeZone, brokerUrl: brokerUrl() }),
    async 'POST /setup/locale'({ user, input: { language, timeZone, expected } }) {
      const locale = { language, timeZone: timeZoneNamed(timeZone) ?? timeZone };
      await change(user, async (author) => {
        const before = await store.loadSettings('site');
        refuseIfFieldsChanged(expected, before.get('locale') ?? {});
        await store.saveSettings('site', { locale }, author);
      });
    },
  };
}
