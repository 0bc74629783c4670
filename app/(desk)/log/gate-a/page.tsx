'use client';

import { useQuery, useQueryClient } from '@tanstack/react-query';
import { Plus, Truck } from 'lucide-react';
import type { ReactNode } from 'react';
import { api } from '@/components/data/api';
import { useMay, usePart } from '@/components/data/site';
import { useAction } from '@/components/data/use-action';
import { PassageStop, ReleaseWarning, usePassageStops } from '@/components/gate/passage-stop';
import { PassageSummary } from '@/components/gate/passage-summary';
import { ActionDialog, openDialog } from '@/components/page/action-dialog';
import { Card, Page } from '@/components/page/page';
import { Problem } from '@/components/page/problem';
import { Button } from '@/components/ui/button';
import { Checkbox, RequiredText, TextField } from '@/components/ui/field';
import { FormButtons } from '@/components/ui/form';
import { useTranslate } from '@/components/ui/language';
import { Empty, Loading } from '@/components/ui/placeholder';
import { SteadyList } from '@/components/ui/steady-list';
import type { GatePassageView } from '@/domain/api/gate';
import { checksFor, type GateOutcome } from '@/domain/events/gate';
import { GATE_CHECK_NAMES, RELEASE_BAN } from '@/domain/words/gate';

const PATH = '/gate-passages';

export default function GatePage(): ReactNode {
  const t = useTranslate();
  const { stops, error } = usePassageStops();
  const hasGate = usePart('gate-a');
  const mayOperate = useMay('operate');
  const passages = useQuery({
    queryKey: [PATH],
    queryFn: () => api.get(PATH),
    refetchInterval: 2000,
    gcTime: 0,
  });
  const underWay = passages.data?.items;
  // What was under way as the rules changed must still be brought to its end.
  if (!hasGate && stops.length === 0 && !underWay?.length)
    return (
      <Page
        title={t('Ikke i brug', 'Not in use')}
        lead={t('Regelsættet har ikke denne side.', 'The rule set does not have this page.')}
      >
        <Problem error={error} />
      </Page>
    );
  return (
    <Page
      title="Gate A"
      lead={t(
        'Tjekliste for vejkøretøjer over sporene på Aarhus H (SIT §3). Selve anlægget frigives et andet sted.',
        'Checklist for road vehicles across the tracks at Aarhus H (SIT §3). The gate itself is released elsewhere.',
      )}
      actions={
        hasGate &&
        mayOperate && (
          <Button icon={Plus} look="primary" onClick={() => openDialog(<BeginDialog />)}>
            {t('Ny passage', 'New passage')}
          </Button>
        )
      }
    >
      <Problem error={error ?? passages.error} />
      <SteadyList className="gap-5">
        {stops.map((stop) => (
          <PassageStop key={stop.id} stop={stop} />
        ))}
        {underWay?.map((passage) => (
          <Card key={`under way ${passage.id}`}>
            <Checklist passage={passage} />
          </Card>
        ))}
      </SteadyList>
      {passages.isPending && <Loading />}
      {underWay?.length === 0 && (
        <Card>
          <Empty icon={Truck} title={t('Ingen passage er i gang', 'No passage is under way')}>
            {t('De afsluttede står i loggen.', 'Those that are over stand in the log.')}
          </Empty>
        </Card>
      )}
    </Page>
  );
}

function BeginDialog(): ReactNode {
  const t = useTranslate();
  return (
    <ActionDialog
      title={t('Ny passage', 'New passage')}
      subtitle={t(
        'Personoplysningerne slettes af sig selv efter en fast tid.',
        'The personal details are erased after a set time.',
      )}
      submitLabel={t('Begynd', 'Begin')}
      send={({ name = '', company = '', phone = '', crossesTrack1 }) =>
        api.post(PATH, { name, company, phone, crossesTrack1: !!crossesTrack1 })
      }
    >
      <ReleaseWarning />
      <RequiredText name="name" label={t('Navn', 'Name')} maxLength={100} autoFocus />
      <RequiredText name="company" label={t('Firma', 'Company')} maxLength={100} />
      <TextField
        name="phone"
        type="tel"
        label={t('Mobilnummer', 'Mobile number')}
        pattern="\+?[\d \(\)\-]{6,24}"
        required
      />
      <Checkbox
        name="crossesTrack1"
        label={t('Skal også over spor 1 (SIT §3.4)', 'Crosses track 1 too (SIT §3.4)')}
      />
    </ActionDialog>
  );
}

function Checklist({ passage }: { passage: GatePassageView }): ReactNode {
  const t = useTranslate();
  const mayOperate = useMay('operate');
  const queryClient = useQueryClient();
  const step = useAction(async (send: () => Promise<unknown>) => {
    await send();
    await queryClient.invalidateQueries();
  });
  const { id } = passage;
  const checks = checksFor(passage);
  const end = (outcome: GateOutcome) => (): void =>
    step.mutate(() => api.post('/gate-passages/:id/end', { id, outcome }));

  return (
    <div className="grid gap-4 border-t p-5">
      <PassageSummary passage={passage} />
      <ReleaseWarning />
      <div className="grid gap-2">
        {checks.map((check) => (
          <Checkbox
            key={check}
            label={t(...GATE_CHECK_NAMES[check])}
            checked={passage.done.includes(check)}
            disabled={!mayOperate}
            onChange={({ target: { checked: done } }) =>
              step.mutate(() => api.post('/gate-passages/:id/check', { id, check, done }))
            }
          />
        ))}
      </div>
      <p className="text-muted">
        {t(
          'Kan kameraet ikke vise sporet frit, må der ikke gives »kør«. Første tog kører på »Passage stop« med skærpet udkig og melder tilbage.',
          'If the camera cannot show the track clear, give no proceed signal. The first train runs on “Passage stop”, keeps a sharp lookout and reports back.',
        )}{' '}
        {t(...RELEASE_BAN)}
      </p>
      <Problem error={step.error} />
      {mayOperate && (
        <FormButtons>
          <Button onClick={end('called-off')}>{t('Aflys', 'Cancel the passage')}</Button>
          <Button onClick={end('passage-stop')}>
            {t('Afslut med »Passage stop«', 'End with “Passage stop”')}
          </Button>
          <Button
            look="primary"
            disabled={passage.done.length < checks.length}
            onClick={end('clear')}
          >
            {t('Afslut: sporet er frit', 'End: the track is clear')}
          </Button>
        </FormButtons>
      )}
    </div>
  );
}
