import { useMutation, useQueryClient } from '@tanstack/react-query';
import { LogOut } from 'lucide-react';
import type { ReactNode } from 'react';
import { isUnacknowledged } from '../alarms/alarm-groups';
import { useAlarms } from '../alarms/use-alarms';
import { api } from '../data/api';
import { useLive } from '../data/live-store';
import { SITE_KEY, useMay } from '../data/site';
import { ActionDialog, openDialog } from '../page/action-dialog';
import { IconButton } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Callout } from '../ui/placeholder';
import { answerSignOut } from './duty';

function useSignOut(): () => Promise<void> {
  const queryClient = useQueryClient();
  return async () => {
    await api.delete('/session');
    answerSignOut();
    await queryClient.resetQueries({ queryKey: SITE_KEY });
  };
}

export function SignOutButton(): ReactNode {
  const t = useTranslate();
  const signOut = useMutation({ mutationFn: useSignOut() });
  const isOnWatch = useMay('operate');
  const isAlone = useLive(({ desks }) => desks <= 1);
  return (
    <IconButton
      icon={LogOut}
      label={t('Log ud', 'Sign out')}
      onClick={() => (isOnWatch && isAlone ? openDialog(<LastDeskDialog />) : signOut.mutate())}
    />
  );
}

function LastDeskDialog(): ReactNode {
  const t = useTranslate();
  const { length } = useAlarms().filter(isUnacknowledged);
  return (
    <ActionDialog
      title={t('Log den sidste plads ud?', 'Sign out the last desk?')}
      subtitle={t('Ingen anden operatør er forbundet', 'No other operator is connected')}
      submitLabel={t('Log ud alligevel', 'Sign out anyway')}
      send={useSignOut()}
    >
      <p>
        {t(
          'Så hører ingen alarmerne. Under Vagt › Vagtskifte kan afløseren overtage pladsen uden ophold.',
          'Nobody will then hear the alarms. Under Shift › Handover, your relief can take the desk without a gap.',
        )}
      </p>
      {length > 0 && (
        <Callout>
          {t(`Alarmer uden kvittering: ${length}`, `Unacknowledged alarms: ${length}`)}
        </Callout>
      )}
    </ActionDialog>
  );
}
