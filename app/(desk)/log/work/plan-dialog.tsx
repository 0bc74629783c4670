import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { api } from '@/components/data/api';
import { useCrossingTitle, useLive } from '@/components/data/live-store';
import { serverNow } from '@/components/data/server-clock';
import { useMay, useSite } from '@/components/data/site';
import { fromWallTime, toWallTime } from '@/components/data/wall-time';
import { CrossingSearch } from '@/components/filters/crossing-search';
import { ActionDialog } from '@/components/page/action-dialog';
import { Button } from '@/components/ui/button';
import { RequiredText, TextField } from '@/components/ui/field';
import { useTranslate } from '@/components/ui/language';
import type { PlanView } from '@/domain/api/planned-work';
import { crossingsOn, PLAN_LIMITS } from '@/domain/planning/plans';

/** Without a plan it makes a new one, which is a proposal unless a supervisor makes it. */
export function PlanDialog({ plan }: { plan?: PlanView }): ReactNode {
  const t = useTranslate();
  const { timeZone } = useSite();
  const maySupervise = useMay('supervise');
  const [crossings, setCrossings] = useState(plan?.crossings ?? []);
  const local = (at: string | null = null): string =>
    toWallTime(at, timeZone).slice(0, 16).replace(' ', 'T');
  /** A time that is left alone keeps its seconds, and its side of the hour that October repeats. */
  const instant = (typed = '', before?: string): string =>
    before && typed === local(before)
      ? before
      : (fromWallTime(typed, { timeZone, dayBeginsHour: 0 }, 'start', serverNow()) ?? typed);

  function send({
    from,
    to,
    nights,
    reason = '',
    by,
    phone,
  }: Record<string, string>): Promise<PlanView> {
    const times = { from: instant(from, plan?.from), to: instant(to, plan?.to) };
    const draft = { crossings, ...times, nights: Number(nights), reason, by, phone: phone || null };
    if (plan)
      return api.post('/planned-work/:id', { id: plan.id, revision: plan.revision, ...draft });
    return api.post(maySupervise ? '/planned-work' : '/work-proposals', draft);
  }

  const asNew = maySupervise
    ? t('Planlæg arbejde', 'Plan work')
    : t('Foreslå arbejde', 'Propose work');
  return (
    <ActionDialog
      title={plan ? t('Ret planen', 'Change the plan') : asNew}
      subtitle={t(`Tider i ${timeZone}`, `Times in ${timeZone}`)}
      submitLabel={plan ? t('Gem', 'Save') : asNew}
      send={send}
    >
      <RequiredText
        name="reason"
        label={t('Hvad skal laves', 'What is to be done')}
        defaultValue={plan?.reason}
        autoFocus
      />
      <Crossings chosen={crossings} onChange={setCrossings} />
      <div className="grid gap-4 sm:grid-cols-2">
        <TextField
          name="from"
          type="datetime-local"
          label={t('Fra', 'From')}
          defaultValue={local(plan?.from)}
          required
        />
        <TextField
          name="to"
          type="datetime-local"
          label={t('Til', 'To')}
          defaultValue={local(plan?.to)}
          required
        />
        <TextField
          name="nights"
          type="number"
          label={t('Nætter i træk', 'Nights in a row')}
          hint={t(
            'Ved flere gentages de samme klokkeslæt hvert døgn.',
            'With several, the same hours are repeated each day.',
          )}
          min={1}
          max={PLAN_LIMITS.days}
          defaultValue={plan?.nights ?? 1}
          className="col-span-full"
          required
        />
        <TextField
          name="by"
          label={t('Hvem arbejder', 'Who is working')}
          maxLength={500}
          defaultValue={plan?.by ?? ''}
        />
        <TextField
          name="phone"
          type="tel"
          label={t('Holdets telefon', 'The crew’s number')}
          maxLength={30}
          defaultValue={plan?.phone ?? ''}
        />
      </div>
    </ActionDialog>
  );
}

function Crossings({
  chosen,
  onChange,
}: {
  chosen: string[];
  onChange: (ids: string[]) => void;
}): ReactNode {
  const t = useTranslate();
  const all = useLive(({ crossings }) => crossings);
  const [a, b] = chosen.slice(-2).map((id) => all.get(id));
  const stretch =
    a?.line && a.line === b?.line && a.km !== null && b.km !== null
      ? crossingsOn({ line: a.line, fromKm: a.km, toKm: b.km }, [...all.values()])
      : [];
  const between = stretch.filter((id) => !chosen.includes(id));
  const add = (ids: string[]): void => onChange([...new Set([...chosen, ...ids])]);
  return (
    <div className="grid gap-2">
      <CrossingSearch
        label={t(
          'Tilføj overkørsel, eller strækningens to ender',
          'Add a crossing, or the two ends of a stretch',
        )}
        placeholder={t('Nummer eller navn', 'Number or name')}
        value={null}
        onChange={(id) => add(id ? [id] : [])}
      />
      <div className="flex flex-wrap gap-1.5">
        {chosen.map((id) => (
          <Chosen
            key={id}
            id={id}
            onRemove={() => onChange(chosen.filter((each) => each !== id))}
          />
        ))}
        {between.length > 0 && (
          <Button look="primary" onClick={() => add(between)}>
            {t('Tag dem imellem med', 'Add those between')} ({between.length})
          </Button>
        )}
      </div>
    </div>
  );
}

function Chosen({ id, onRemove }: { id: string; onRemove: () => void }): ReactNode {
  const title = useCrossingTitle(id);
  return (
    <Button
      icon={X}
      aria-label={`${useTranslate()('Fjern', 'Remove')} ${title}`}
      onClick={onRemove}
    >
      {title}
    </Button>
  );
}
