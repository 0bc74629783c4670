import { useQuery, useQueryClient } from '@tanstack/react-query';
import { FlaskConical, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { create } from 'zustand';
import { type Fault, FAULTS, type InjectedFault } from '@/domain/crossing/demo';
import { api } from '../data/api';
import { useLive } from '../data/live-store';
import { useAction } from '../data/use-action';
import { changeUrl, useUrlState } from '../data/use-url-state';
import { Problem } from '../page/problem';
import { Button, IconButton } from '../ui/button';
import { SelectField } from '../ui/field';
import { type Phrase, useTranslate } from '../ui/language';

const FAULT_NAMES: Record<Fault, Phrase> = {
  stuck: ['Tændt uden tog (udbedres fra B1)', 'Activated with no train (ended from B1)'],
  'major-fault': ['Stor fejl', 'Major fault'],
  'mains-failure': ['Strømsvigt', 'Mains failure'],
  'link-cut': ['Forbindelsen brudt', 'Link cut'],
  'welded-contact': ['Kontakt for sikret hænger', 'Secured contact sticks'],
  'route-locked': ['Togvej fastlagt', 'Route locked'],
  'train-standing': ['Tog holder i overkørslen', 'Train standing on the crossing'],
  'chattering-contact': ['Flakkende kontakt', 'Chattering contact'],
  'fault-lamp-broken': ['Fejlmeldelampen er sprunget', 'Fault lamp blown'],
  'clock-wrong': ['Uret går forkert', 'Clock is off'],
  'barriers-forced-down': ['Bomomskifter på Ned', 'Barrier switch at Down'],
  'switched-off': ['Hovedafbryder på Afbrudt', 'Main switch at Off'],
  'never-lit': ['Tændstedet svigter', 'Strike-in fails'],
  'barrier-jammed': ['En bom sidder fast', 'A barrier is jammed'],
  'train-held-up': ['Toget udebliver, Tid 1 løber ud', 'No train comes, timer 1 runs out'],
  'white-lamp-stuck': ['Hvidt lys hænger', 'White lamp sticks'],
};

const FAULTS_KEY = ['demo-faults'];
const useIsOpen = create<boolean>(() => false);

export function TrainingButton(): ReactNode {
  const t = useTranslate();
  const isOpen = useIsOpen();
  return (
    <Button
      icon={FlaskConical}
      aria-expanded={isOpen}
      className="border-dashed"
      onClick={() => useIsOpen.setState(!isOpen, true)}
    >
      <span className="max-2xl:sr-only">{t('Træning', 'Training')}</span>
    </Button>
  );
}

/** It lies below the page rather than over it, so that a fault's effect can be watched. */
export function TrainingDrawer(): ReactNode {
  return useIsOpen() && <Drawer />;
}

function Drawer(): ReactNode {
  const t = useTranslate();
  const crossings = [...useLive((live) => live.crossings).values()];
  const [url] = useUrlState();
  const [picked, setPicked] = useState<string | null>(null);
  const crossing = url.get('crossing') ?? picked ?? crossings[0]?.id ?? '';

  const queryClient = useQueryClient();
  const faults = useQuery({
    queryKey: FAULTS_KEY,
    queryFn: () => api.get('/demo/faults'),
    refetchInterval: 2000,
  });
  const injected = faults.data?.items ?? [];
  const change = useAction(
    (body: InjectedFault & { present: boolean }) => api.post('/demo/faults', body),
    (answer) => queryClient.setQueryData(FAULTS_KEY, answer),
  );

  return (
    <aside
      aria-label={t('Træning', 'Training')}
      className="flex max-h-[45dvh] items-start gap-x-6 gap-y-3 overflow-y-auto border-t border-dashed border-ink bg-surface p-4 max-md:flex-wrap print:hidden"
    >
      <SelectField
        autoFocus
        label={t('Simuleret overkørsel', 'Simulated crossing')}
        className="w-60 shrink-0"
        value={crossing}
        onChange={({ target }) =>
          url.has('crossing') ? changeUrl({ crossing: target.value }) : setPicked(target.value)
        }
      >
        {crossings.map(({ id, name }) => (
          <option key={id} value={id}>
            {id} {name}
          </option>
        ))}
      </SelectField>
      <div className="grid flex-1 gap-1.5 max-md:order-last max-md:basis-full">
        <p className="font-medium">
          {t(
            'Klik for at indsætte en fejl, og igen for at udbedre den',
            'Click to inject a fault, and again to repair it',
          )}
        </p>
        <div className="flex flex-wrap gap-1.5">
          {FAULTS.map((fault) => {
            const present = injected.some(
              (each) => each.crossing === crossing && each.fault === fault,
            );
            return (
              <Button
                key={fault}
                aria-pressed={present}
                look={present ? 'primary' : 'plain'}
                onClick={() => change.mutate({ crossing, fault, present: !present })}
              >
                {t(...FAULT_NAMES[fault])}
              </Button>
            );
          })}
        </div>
        <p className="text-xs text-muted">
          {t('Indsat nu: ', 'Injected now: ')}
          {injected
            .map((each) => `${each.crossing} ${t(...FAULT_NAMES[each.fault])}`)
            .join(' · ') || t('ingen', 'none')}
        </p>
        <Problem error={change.error ?? faults.error} />
      </div>
      <IconButton
        icon={X}
        label={t('Luk træning', 'Close training')}
        onClick={() => useIsOpen.setState(false, true)}
      />
    </aside>
  );
}
