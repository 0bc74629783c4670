'use client';

import { MutationCache, QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { type ReactNode, Suspense, useEffect } from 'react';
import { api, ApiError } from '@/components/data/api';
import { SITE_KEY, SiteContext } from '@/components/data/site';
import { stayOnPage } from '@/components/data/stay-on-page';
import { Failure } from '@/components/page/problem';
import { guardAgainstDoubleClicks } from '@/components/ui/double-click';
import { followShortcuts, keepFocus } from '@/components/ui/keyboard';
import { ShowsReferences, SiteLanguage, useLanguage } from '@/components/ui/language';
import { Loading } from '@/components/ui/placeholder';
import { usePreferences } from '@/components/ui/preferences';
import { undoTranslation } from '@/components/ui/untranslated';
import type { SiteView } from '@/domain/api/session';
import type { Language } from '@/domain/basics/phrase';
import { AARHUS, hasPart } from '@/domain/rulebook/rule-set';

/** A socket outlives the cookie that opened it, so only a request shows that the cookie is gone. */
const CHECK_SESSION_MS = 2000;

/** What holds on every page, so that no new one can forget it. */
const SAFEGUARDS = [
  stayOnPage,
  guardAgainstDoubleClicks,
  undoTranslation,
  keepFocus,
  followShortcuts,
];

const queryClient: QueryClient = new QueryClient({
  mutationCache: new MutationCache({
    onError(error) {
      if (error instanceof ApiError && error.code === 'not-signed-in')
        void queryClient.invalidateQueries({ queryKey: SITE_KEY });
    },
  }),
  defaultOptions: {
    queries: { networkMode: 'always', retry: false, refetchOnWindowFocus: false },
    // By default a click made offline would be kept, and sent when the network returns.
    mutations: { networkMode: 'always', retry: false },
  },
});

export function Providers({ children }: { children: ReactNode }): ReactNode {
  const { theme } = usePreferences();
  useEffect(() => {
    if (theme) document.documentElement.dataset.theme = theme;
  }, [theme]);
  useEffect(() => {
    const page = new AbortController();
    for (const start of SAFEGUARDS) start(page.signal);
    return () => page.abort();
  }, []);

  return (
    <QueryClientProvider client={queryClient}>
      <WithSite>
        <Suspense>{children}</Suspense>
      </WithSite>
    </QueryClientProvider>
  );
}

function WithSite({ children }: { children: ReactNode }): ReactNode {
  const site = useQuery({
    queryKey: SITE_KEY,
    queryFn: () => api.get('/site'),
    refetchInterval: CHECK_SESSION_MS,
    refetchIntervalInBackground: true,
  });
  if (site.data)
    return (
      <SiteContext value={site.data}>
        <SiteLanguage value={languageOf(site.data)}>
          <PageLanguage />
          <ShowsReferences value={hasPart(site.data.rules ?? AARHUS, 'references')}>
            {children}
          </ShowsReferences>
        </SiteLanguage>
      </SiteContext>
    );
  return (
    <main className="grid h-dvh place-items-center">
      {site.error ? <Failure error={site.error} /> : <Loading />}
    </main>
  );
}

/** A new installation meets its admin in the browser's language. One in use stays Danish until told. */
function languageOf({ language, hasCrossings }: SiteView): Language {
  return language ?? (hasCrossings || navigator.language.startsWith('da') ? 'da' : 'en');
}

function PageLanguage(): null {
  const language = useLanguage();
  useEffect(() => {
    document.documentElement.lang = language;
  }, [language]);
  return null;
}
