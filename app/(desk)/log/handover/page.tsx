'use client';

import { useQuery, useQueryClient } from '@tanstack/react-query';
import { Printer } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { api } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { SITE_KEY, useMay, useSite } from '@/components/data/site';
import { useAction } from '@/components/data/use-action';
import { Card, Page } from '@/components/page/page';
import { Failure, Problem } from '@/components/page/problem';
import { Button } from '@/components/ui/button';
import { TextField } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { useTranslate } from '@/components/ui/language';
import { Callout, Loading } from '@/components/ui/placeholder';
import { Section } from '@/components/ui/section';
import type { HandoverView } from '@/domain/api/handover';
import { describeCause } from '@/domain/words/causes';
import { byWhom } from '@/domain/words/log';
import { OpenItems } from './open-items';
import { SuccessorFields } from './successor-fields';

const HANDOVER_KEY = ['handover'];

export default function HandoverPage(): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { data, error } = useQuery({
    queryKey: HANDOVER_KEY,
    queryFn: () => api.get('/handover'),
    refetchInterval: 2000,
    gcTime: 0,
  });
  const asOf = data ? ` ${format.date(data.now)} ${format.time(data.now)}` : '';
  return (
    <Page
      title={t('Vagtskifte', 'Handover')}
      lead={t(`Alt, der står åbent${asOf}.`, `All that is open${asOf && ` on${asOf}`}.`)}
      actions={
        <Button icon={Printer} onClick={() => print()}>
          {t('Udskriv', 'Print')}
        </Button>
      }
    >
      <div className="grid grid-cols-1 items-start gap-5 lg:grid-cols-[minmax(0,1fr)_21rem] print:grid-cols-1">
        {error ? <Failure error={error} /> : data ? <OpenItems view={data} /> : <Loading />}
        {data && <Signature view={data} />}
      </div>
    </Page>
  );
}

/** Whoever takes over the desk signs in with the same stroke, so that it never stands signed out. */
function Signature({ view }: { view: HandoverView }): ReactNode {
  const { digest, lastSigned, outsideSuccessor } = view;
  const t = useTranslate();
  const format = useFormat();
  const { demo } = useSite();
  const mayOperate = useMay('operate');
  const queryClient = useQueryClient();
  // The page follows what happens, but a signature covers only what stood there when it was read.
  const [readDigest, setReadDigest] = useState(digest);
  function readAgain(): void {
    setReadDigest(digest);
    sign.reset();
    void queryClient.invalidateQueries();
    document.querySelector('h1')?.scrollIntoView({ block: 'center' });
  }
  const sign = useAction(
    ({ comment, username, password = '', outsider }: Record<string, string>) =>
      api.post('/handover', {
        digest: readDigest,
        comment,
        outsideSuccessor: outsider,
        ...(username && { successor: { username, password } }),
      }),
    () => {
      for (const queryKey of [HANDOVER_KEY, SITE_KEY])
        void queryClient.invalidateQueries({ queryKey });
    },
  );
  // Signing changes it too, since the shift's notes are then handed over.
  const hasChanged = digest !== readDigest && !sign.isPending;
  return (
    <Card>
      <Section title={t('Overtagelse', 'Taking over')}>
        <p role="status">
          {lastSigned
            ? `${t('Senest overtaget', 'Last taken over')} ${format.date(lastSigned.at)} ${format.time(lastSigned.at)} ${byWhom(lastSigned.user, lastSigned.comment, t)}`
            : t('Ingen har skrevet under endnu.', 'Nobody has signed yet.')}
        </p>
        <p className="mt-10 hidden w-80 border-t border-ink pt-1 print:block">
          {t('Underskrift', 'Signature')}
        </p>
        {sign.isSuccess && (
          <Button className="print:hidden" onClick={readAgain}>
            {t('Nyt vagtskifte', 'New handover')}
          </Button>
        )}
        {mayOperate && !sign.isSuccess && (
          <Form onSubmit={sign.mutate} className="pt-2 print:hidden">
            {!demo && <SuccessorFields signedOn={outsideSuccessor} />}
            <TextField name="comment" label={t('Kommentar', 'Comment')} maxLength={500} />
            {hasChanged ? (
              <Callout role="alert">{describeCause('handover-changed', t)}.</Callout>
            ) : (
              <Problem error={sign.error} />
            )}
            <div className="grid gap-2">
              {hasChanged && <Button onClick={readAgain}>{t('Læs igen', 'Read again')}</Button>}
              <Button type="submit" look="primary" aria-busy={sign.isPending} disabled={hasChanged}>
                {t('Skriv under, og overtag vagten', 'Sign and take over')}
              </Button>
            </div>
          </Form>
        )}
      </Section>
    </Card>
  );
}
