import { useQuery } from '@tanstack/react-query';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { api, withQuery } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useMay } from '@/components/data/site';
import { ActionDialog, openDialog } from '@/components/page/action-dialog';
import { Problem } from '@/components/page/problem';
import { Button } from '@/components/ui/button';
import { RequiredText } from '@/components/ui/field';
import { useTranslate } from '@/components/ui/language';
import { Section } from '@/components/ui/section';
import type { RegisteredIncident } from '@/domain/api/evidence';
import type { Coverage } from '@/domain/events/evidence';

function useCoverageInWords(): (coverage: Coverage) => string {
  const format = useFormat();
  return ({ crossings, from, to }) =>
    `${crossings.join(', ')} · ${format.date(from)} ${format.time(from)} – ${format.moment(to, from)}`;
}

export function RegisterButton(coverage: Coverage): ReactNode {
  const t = useTranslate();
  const inWords = useCoverageInWords();
  const name = t('Opret undersøgelse', 'Register an incident');
  const open = (): void =>
    openDialog(
      <ActionDialog
        title={name}
        subtitle={inWords(coverage)}
        submitLabel={t('Opret', 'Register')}
        send={({ title = '' }) => api.post('/incidents', { ...coverage, title })}
      >
        <RequiredText
          name="title"
          maxLength={200}
          label={t('Hvad skete der?', 'What happened?')}
          hint={t(
            'Skriv ingen navne. Intet fra perioden eller senere slettes, før undersøgelsen frigives.',
            'Name nobody. Nothing from the period or later is pruned until the incident is released.',
          )}
        />
      </ActionDialog>,
    );
  return useMay('supervise') && <Button onClick={open}>{name}</Button>;
}

export function HeldIncidents(): ReactNode {
  const t = useTranslate();
  const inWords = useCoverageInWords();
  const mayRelease = useMay('supervise');
  const { data, error } = useQuery({
    queryKey: ['/incidents'],
    queryFn: () => api.get('/incidents'),
  });
  const release = ({ id, title }: RegisteredIncident): void =>
    openDialog(
      <ActionDialog
        title={t('Frigiv undersøgelsen', 'Release the incident')}
        subtitle={title}
        submitLabel={t('Frigiv', 'Release')}
        send={({ reason = '' }) => api.post('/incidents/:id/release', { id, reason })}
      >
        <RequiredText
          name="reason"
          label={t('Begrundelse', 'Reason')}
          hint={t(
            'Det, der er gammelt nok, slettes derefter for altid.',
            'What is old enough is then pruned for good.',
          )}
        />
      </ActionDialog>,
    );
  if (!data?.items.length) return <Problem error={error} />;
  return (
    <Section
      title={t('Undersøgelser', 'Registered incidents')}
      className="rounded-lg border bg-surface print:hidden"
    >
      {data.items.map((incident) => {
        const { id, title, from, to } = incident;
        const [crossing, ...others] = incident.crossings;
        const href = withQuery('/history/incident', { crossing, with: others.join(), from, to });
        return (
          <div key={id} className="flex items-center justify-between gap-3">
            <p className="wrap-anywhere">
              <Link href={href} className="font-medium underline">
                {title}
              </Link>{' '}
              <span className="text-muted">{inWords(incident)}</span>
            </p>
            {mayRelease && (
              <Button onClick={() => release(incident)}>{t('Frigiv', 'Release')}</Button>
            )}
          </div>
        );
      })}
    </Section>
  );
}
