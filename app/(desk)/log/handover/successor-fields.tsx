import { type ReactNode, useState } from 'react';
import { useSite } from '@/components/data/site';
import { Button } from '@/components/ui/button';
import { TextField } from '@/components/ui/field';
import { useTranslate } from '@/components/ui/language';

/** Who takes the desk: someone with a password, or the one who has just `signedOn` at the provider. */
export function SuccessorFields({ signedOn }: { signedOn: string | null }): ReactNode {
  const t = useTranslate();
  const { user, singleSignOn } = useSite();
  const [isDeclined, setDeclined] = useState(false);

  /** In a window of its own, so that the desk goes on showing and sounding alarms. */
  function signOn(): void {
    setDeclined(false);
    open('/api/v1/session/oidc?for=handover', '_blank', 'popup,width=520,height=680');
  }

  if (signedOn && !isDeclined)
    return (
      <div className="grid gap-2">
        <TextField
          name="outsider"
          label={t('Afløser', 'Relief')}
          hint={t('Pladsen skifter til afløseren.', 'The desk passes to the relief.')}
          value={signedOn}
          readOnly
        />
        <Button onClick={() => setDeclined(true)}>{t('En anden afløser', 'Another relief')}</Button>
      </div>
    );
  return (
    <div className="grid gap-4 sm:max-lg:grid-cols-2">
      {singleSignOn && (
        <Button className="col-span-full" onClick={signOn}>
          {t('Afløseren bruger fælles login', 'The relief uses single sign-on')}
        </Button>
      )}
      <TextField
        name="username"
        label={t('Afløserens brugernavn', 'Relief’s username')}
        hint={t(
          `Pladsen skifter til afløseren. Tomt: ${user?.name} skriver under.`,
          `The desk passes to the relief. Empty: ${user?.name} signs.`,
        )}
        autoCapitalize="none"
        maxLength={64}
      />
      <TextField
        name="password"
        type="password"
        label={t('Afløserens adgangskode', 'Relief’s password')}
        autoComplete="new-password"
        maxLength={256}
      />
    </div>
  );
}
