import { type ReactNode, useMemo } from 'react';
import { useCrossing, useCrossingTitle, useLive } from '@/components/data/live-store';
import { changeUrl } from '@/components/data/use-url-state';
import { Checkbox } from '@/components/ui/field';
import { useTranslate } from '@/components/ui/language';
import { roughDistanceKm } from '@/domain/crossing/network';

const NEAREST = 6;

/** Those that it is coupled with, and the nearest on its line. */
function neighboursOf(id: string): string[] {
  const { crossings } = useLive.getState();
  const own = crossings.get(id);
  if (!own) return [];
  const nearest = [...crossings.values()]
    .filter((other) => other !== own && other.line === own.line)
    .sort((a, b) => roughDistanceKm(own, a) - roughDistanceKm(own, b));
  return [...own.coupledWith, ...nearest.slice(0, NEAREST).map((other) => other.id)];
}

export function OtherCrossings({ first, chosen }: { first: string; chosen: string[] }): ReactNode {
  const t = useTranslate();
  const known = useCrossing(first)?.id;
  const neighbours = useMemo(() => (known ? neighboursOf(known) : []), [known]);
  function choose(id: string, isChosen: boolean): void {
    const rest = chosen.filter((each) => each !== id);
    changeUrl({ with: (isChosen ? [...rest, id] : rest).join() });
  }
  return (
    <fieldset className="col-span-full flex flex-wrap gap-x-5">
      <legend className="font-medium">{t('Tag naboerne med', 'Include the neighbours')}</legend>
      {[...new Set([...neighbours, ...chosen])].map((id) => (
        <Choice key={id} id={id} isChosen={chosen.includes(id)} choose={choose} />
      ))}
    </fieldset>
  );
}

function Choice(props: {
  id: string;
  isChosen: boolean;
  choose: (id: string, isChosen: boolean) => void;
}): ReactNode {
  const { id, isChosen, choose } = props;
  const label = useCrossingTitle(id);
  return <Checkbox label={label} checked={isChosen} onChange={() => choose(id, !isChosen)} />;
}
