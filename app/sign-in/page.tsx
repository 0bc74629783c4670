'use client';

import { useMutation, useQueryClient } from '@tanstack/react-query';
import clsx from 'clsx';
import { ChevronRight } from 'lucide-react';
import { useRouter, useSearchParams } from 'next/navigation';
import { type ReactNode, useEffect } from 'react';
import { api, withQuery } from '@/components/data/api';
import { SITE_KEY, useSite } from '@/components/data/site';
import { SignedOutBand } from '@/components/desk/bands';
import { PlainPage } from '@/components/desk/plain-page';
import { Problem } from '@/components/page/problem';
import { Button, buttonLook } from '@/components/ui/button';
import { TextField } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { type Phrase, useTranslate } from '@/components/ui/language';
import type { Given } from '@/domain/api/routes';
import { landingOf } from '@/domain/basics/landing';
import { type Role, ROLES } from '@/domain/basics/roles';
import { ROLE_NAMES } from '@/domain/words/roles';
import { useSignOnFailure } from './use-sign-on-failure';

const ROLE_TASKS: Record<Role, Phrase> = {
  operator: [
    'Overvåger overkørslerne og kvitterer alarmer',
    'Watches the crossings and acknowledges alarms',
  ],
  supervisor: [
    'Giver ordrer, såsom slukning med tidsforsinkelse',
    'Gives commands, such as opening the road after a delay',
  ],
  maintenance: [
    'Ser historikken med tekniske detaljer',
    'Reviews the history, with technical detail',
  ],
  admin: ['Passer installationen', 'Looks after the installation'],
};

export default function SignInPage(): ReactNode {
  const t = useTranslate();
  const { demo, hasUsers, hasCrossings, singleSignOn, user } = useSite();
  const next = useSearchParams().get('next');
  const failure = useSignOnFailure();
  const queryClient = useQueryClient();
  const signIn = useMutation({
    mutationFn: (who: Given<'POST', '/session' | '/demo/session'>) =>
      'role' in who ? api.post('/demo/session', who) : api.post('/session', who),
    onSuccess: () => queryClient.invalidateQueries({ queryKey: SITE_KEY }),
  });
  useLeaveFor(user && (!failure || signIn.isSuccess) ? landingOf(user, next, hasCrossings) : null);

  return (
    <PlainPage
      title={demo ? t('Vælg en rolle', 'Choose a role') : t('Log ind', 'Sign in')}
      band={!user && <SignedOutBand />}
    >
      {demo && <DemoRoles onChoose={(role) => signIn.mutate({ role })} />}
      {singleSignOn && <SingleSignOn next={next} failure={signIn.isIdle ? failure : null} />}
      {!demo && !hasUsers && <FirstAccount />}
      {!demo && hasUsers && (
        <Form
          onSubmit={({ username = '', password = '' }) => signIn.mutate({ username, password })}
        >
          <TextField
            name="username"
            label={t('Brugernavn', 'Username')}
            autoComplete="username"
            autoCapitalize="none"
            maxLength={64}
            required
            autoFocus={!singleSignOn}
          />
          <TextField
            name="password"
            type="password"
            label={t('Adgangskode', 'Password')}
            autoComplete="current-password"
            maxLength={256}
            required
          />
          <Button
            type="submit"
            look={singleSignOn ? 'plain' : 'primary'}
            className="h-10"
            disabled={signIn.isPending}
          >
            {t('Log ind', 'Sign in')}
          </Button>
        </Form>
      )}
      <Problem error={signIn.error} />
    </PlainPage>
  );
}

function useLeaveFor(page: string | null): void {
  const router = useRouter();
  useEffect(() => {
    if (page) router.replace(page);
  }, [page, router]);
}

function SingleSignOn({
  next,
  failure,
}: {
  next: string | null;
  failure: Error | null;
}): ReactNode {
  const t = useTranslate();
  return (
    <>
      <Problem error={failure} />
      <a
        href={withQuery('/api/v1/session/oidc', { next })}
        className={clsx(buttonLook('primary'), 'h-10')}
      >
        {t('Brug fælles login', 'Use single sign-on')}
      </a>
      <p className="flex items-center gap-3 text-muted before:flex-1 before:border-t after:flex-1 after:border-t">
        {t('eller en lokal konto', 'or a local account')}
      </p>
    </>
  );
}

function DemoRoles({ onChoose }: { onChoose: (role: Role) => void }): ReactNode {
  const t = useTranslate();
  return (
    <>
      <p className="text-muted">
        {t(
          'Demoen simulerer 51 overkørsler på Aarhus Letbane. Navne, placeringer og tog er opdigtede.',
          'The demo simulates 51 crossings on Aarhus Letbane. Names, positions and trains are illustrative.',
        )}
      </p>
      <div className="grid gap-2">
        {ROLES.map((role) => (
          <button
            key={role}
            onClick={() => onChoose(role)}
            className="flex items-center justify-between gap-3 rounded-lg border bg-raised px-4 py-3 text-left hover:border-edge"
          >
            <span>
              <span className="block text-base font-semibold">{t(...ROLE_NAMES[role])}</span>
              <span className="text-muted">{t(...ROLE_TASKS[role])}</span>
            </span>
            <ChevronRight aria-hidden className="size-4 shrink-0 text-muted" />
          </button>
        ))}
      </div>
    </>
  );
}

function FirstAccount(): ReactNode {
  const t = useTranslate();
  return (
    <>
      <p className="text-muted">
        {t(
          'Der er ingen konto endnu. Opret den første på serveren, så fortsætter siden af sig selv:',
          'There is no account yet. Make the first one on the server, and this page goes on by itself:',
        )}
      </p>
      <code lang="en" className="rounded-md border bg-raised p-3 wrap-anywhere">
        {useSite().firstAccountCommand}
      </code>
    </>
  );
}
