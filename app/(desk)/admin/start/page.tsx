'use client';

import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import { Fragment, type ReactNode } from 'react';
import { AdminPage } from '@/components/admin/parts';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { api } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useLive } from '@/components/data/live-store';
import { useSite } from '@/components/data/site';
import { Fetched } from '@/components/page/fetched';
import { Card } from '@/components/page/page';
import { buttonLook } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import { AllPasswordsButton } from '../all-passwords';
import { ImportButton } from '../import/import-dialog';
import { LocaleForm } from './locale-form';
import { RulesStep } from './rules-step';
import { Step } from './step';

const AT_REST = '{"signals":{"noMajorFault":true,"noMinorFault":true,"outOfNormal":false}}';

export default function StartPage(): ReactNode {
  const t = useTranslate();
  const { language } = useSite();
  return (
    <AdminPage
      title={t('Kom i gang', 'Get started')}
      lead={t(
        'Fra en tom installation til den første overkørsel, der melder. Alt kan ændres senere.',
        'From an empty installation to the first crossing that reports. All of it can be changed later.',
      )}
    >
      <Fetched path="/setup">
        {({ fixedTimeZone, brokerUrl }) => (
          <Card>
            <ol className="divide-y [counter-reset:step]">
              <Step
                title={t('Sprog og tidszone', 'Language and time zone')}
                lead={t(
                  'Gælder alle skærme og tiderne i eksporter og tilkald. Hver skærm kan vælge sit eget sprog.',
                  'For every screen, and for the times in exports and calls. Each screen can choose its own language.',
                )}
                isDone={language !== null}
              >
                <LocaleForm fixedTimeZone={fixedTimeZone} />
              </Step>
              <RulesStep />
              <CrossingsStep />
              <PasswordsStep />
              <FirstStatusStep brokerUrl={brokerUrl} />
            </ol>
          </Card>
        )}
      </Fetched>
    </AdminPage>
  );
}

function CrossingsStep(): ReactNode {
  const t = useTranslate();
  const count = useLive(({ crossings }) => crossings.size);
  const shown = useFormat().number(count);
  return (
    <Step
      title={t('Overkørsler', 'Crossings')}
      lead={t(
        'Indlæs den liste, I har, som xlsx eller CSV. Du ser den på kortet, før noget gemmes.',
        'Import the list that you have, as xlsx or CSV. You see it on the map before anything is saved.',
      )}
      isDone={count > 0}
    >
      <ImportButton />
      {count > 0 && (
        <span className="text-muted">{t(`${shown} i registeret`, `${shown} in the register`)}</span>
      )}
    </Step>
  );
}

function PasswordsStep(): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const devices =
    useQuery({ queryKey: ['devices'], queryFn: () => api.get('/devices') }).data?.items ?? [];
  const given = devices.filter(({ hasPassword }) => hasPassword).length;
  const some = format.number(given);
  const all = format.number(devices.length);
  return (
    <Step
      title={t('Adgangskoder', 'Passwords')}
      lead={t(
        'Hver enhed logger på den indbyggede broker med sin egen. Modbus og en broker udefra bruger dem ikke.',
        'Each device signs in to the embedded broker with its own. Modbus and an outside broker do not use them.',
      )}
      isDone={given > 0}
    >
      <AllPasswordsButton />
      {given > 0 && (
        <span className="text-muted">
          {t(`${some} af ${all} har en`, `${some} of ${all} have one`)}
        </span>
      )}
    </Step>
  );
}

function FirstStatusStep({ brokerUrl }: { brokerUrl: string }): ReactNode {
  const t = useTranslate();
  const example =
    useLive(({ crossings }) => crossings.keys().next().value) ?? t('NUMMER', 'NUMBER');
  const heard = useLive(
    ({ crossings }) => [...crossings.values()].find(({ lastHeardAt }) => lastHeardAt)?.id,
  );
  const settings = [
    ['Broker', brokerUrl],
    [t('Brugernavn', 'Username'), example],
    [t('Emne', 'Topic'), `ovk/v1/${example}/status`],
    [t('Melding', 'Message'), AT_REST],
  ];
  return (
    <Step
      title={t('Den første melding', 'The first status')}
      lead={t(
        'En overkørsel går i drift, når den høres. Sender udstyret noget andet end Ledvogters JSON, så giv det en gatewayprofil.',
        'A crossing goes into service when it is heard. If the equipment does not send Ledvogter’s JSON, give it a gateway profile.',
      )}
      isDone={heard !== undefined}
    >
      {heard ? (
        <p role="status" className="w-full">
          <CrossingLink id={heard} />{' '}
          {t('er hørt og i drift.', 'has been heard, and is in service.')}
        </p>
      ) : (
        <dl className="grid w-full grid-cols-[auto_minmax(0,1fr)] items-baseline gap-x-4 gap-y-0.5">
          {settings.map(([name, value]) => (
            <Fragment key={name}>
              <dt className="text-muted">{name}</dt>
              <dd>
                <code className="text-xs wrap-anywhere">{value}</code>
              </dd>
            </Fragment>
          ))}
        </dl>
      )}
      {heard && (
        <Link href="/" className={buttonLook('primary')}>
          {t('Se kortet', 'See the map')}
        </Link>
      )}
      <Link href="/admin/gateways" prefetch={false} className={buttonLook('plain')}>
        {t('Tilslut en gateway', 'Connect a gateway')}
      </Link>
      <Link href="/admin/users" prefetch={false} className={buttonLook('plain')}>
        {t('Opret operatører', 'Add operators')}
      </Link>
    </Step>
  );
}
