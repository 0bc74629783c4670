/** The three ways in which a desk can go quiet. Each is said across the whole screen. */
import { BellOff, LogOut, Unplug, VolumeX } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { prepareSound, startSound, useSoundBlocked } from '../alarms/horn';
import { useLive } from '../data/live-store';
import { useMay } from '../data/site';
import { Elapsed } from '../data/times';
import { Band } from '../ui/band';
import { Button } from '../ui/button';
import { useTranslate } from '../ui/language';
import { useShortcut } from '../ui/use-shortcut';
import { answerSignOut, useDuty } from './duty';

export function ConnectionBand(): ReactNode {
  const t = useTranslate();
  const lostSince = useLive(({ connection, heardAt }) => connection === 'lost' && heardAt);
  if (lostSince === false) return null;
  return (
    <Band
      icon={Unplug}
      title={t('Ingen forbindelse til serveren', 'No connection to the server')}
      text={t(
        'Alle overkørsler er ukendte, nye alarmer vises ikke, og andre sider kan ikke åbnes. Siden prøver selv igen.',
        'Every crossing is unknown, new alarms are not shown, and other pages cannot be opened. The page keeps trying.',
      )}
    >
      {lostSince && (
        <span aria-live="off" className="text-2xl font-semibold">
          <Elapsed since={lostSince} />
        </span>
      )}
    </Band>
  );
}

export function BlockedSoundBand(): ReactNode {
  const t = useTranslate();
  const isBlocked = useSoundBlocked();
  const isOnWatch = useMay('operate');
  if (!isBlocked || !isOnWatch) return null;
  return (
    <Band
      icon={VolumeX}
      title={t('Lyden er blokeret', 'Sound is blocked')}
      text={t(
        'Ingen alarm kan høres. Klik et sted på siden, eller tryk på en tast.',
        'No alarm can be heard. Click anywhere on the page, or press a key.',
      )}
    />
  );
}

export function SignedOutBand(): ReactNode {
  const t = useTranslate();
  const { isDesk, mustSound } = useDuty();
  useShortcut(({ key }) => key === 'F9', answerSignOut);
  useEffect(() => {
    if (!mustSound) return;
    prepareSound();
    return startSound('connection');
  }, [mustSound]);
  useEffect(() => {
    if (!isDesk) return;
    document.title = `(${t('Logget ud', 'Signed out')}) Ledvogter`;
    return () => void (document.title = 'Ledvogter');
  }, [isDesk, t]);
  if (!isDesk) return null;
  return (
    <Band
      icon={LogOut}
      title={t('Logget ud', 'Signed out')}
      text={t('Denne plads viser ingen alarmer.', 'This desk shows no alarms.')}
    >
      {mustSound && (
        <Button icon={BellOff} className="text-ink" aria-keyshortcuts="F9" onClick={answerSignOut}>
          {t('Afstil', 'Silence')}
        </Button>
      )}
    </Band>
  );
}
