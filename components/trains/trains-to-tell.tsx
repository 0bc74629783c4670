import { Check } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { soonestEachWay } from '@/domain/timetable/told';
import { api } from '../data/api';
import { useMay } from '../data/site';
import { useAction } from '../data/use-action';
import { Problem } from '../page/problem';
import { Button } from '../ui/button';
import { useTranslate } from '../ui/language';
import { CoverageNote } from './coverage-note';
import { TrainLine } from './train-line';
import { type ListedTrain, useTrains } from './use-trains';

/** How long the lines stay put after the pointer has moved, so that no other train slides under it. */
const HOLD_MS = 4000;

/** The trains that are due, each with a button. If there are over `most`, those told make room. */
export function TrainsToTell({ id, most = Infinity }: { id: string; most?: number }): ReactNode {
  const t = useTranslate();
  const mayOperate = useMay('operate');
  const trains = useTrains(id);
  const tell = useAction((run: string) => api.post('/crossings/:id/trains/told', { id, run }));
  const [held, setHeld] = useState<ListedTrain[] | null>(null);
  useEffect(() => {
    if (!held) return;
    const timer = setTimeout(() => setHeld(null), HOLD_MS);
    return () => clearTimeout(timer);
  }, [held]);
  if (!trains) return null;

  const { items } = trains;
  const untold = items.filter(({ isTold }) => !isTold);
  const shown =
    held?.map((train) => items.find((each) => keyOf(each) === keyOf(train)) ?? train) ??
    (items.length <= most ? items : soonestEachWay(untold.length > 0 ? untold : items, most));
  const more = untold.filter((train) => !shown.includes(train)).length;
  return (
    <div className="grid grid-cols-1 gap-1">
      {shown.length > 0 && (
        <div
          role="list"
          aria-label={t('Tog, der skal underrettes', 'Trains to tell')}
          className="grid grid-cols-1 gap-1"
          onPointerMove={() => setHeld(shown)}
          onPointerDown={() => setHeld(shown)}
          onPointerLeave={({ pointerType }) => pointerType === 'mouse' && setHeld(null)}
        >
          {shown.map((train) => (
            <TrainLine key={keyOf(train)} train={train}>
              {mayOperate ? (
                <TellButton train={train} onTell={() => tell.mutate(train.run)} />
              ) : null}
            </TrainLine>
          ))}
        </div>
      )}
      <CoverageNote {...trains}>
        {more > 0 && (
          <strong className="font-semibold text-ink">
            {t(`${more} tog mere skal underrettes. `, `${more} more to tell. `)}
          </strong>
        )}
      </CoverageNote>
      <Problem error={tell.error} />
    </div>
  );
}

/** A train on a loop is listed twice. */
function keyOf({ run, plannedAt, bearing }: ListedTrain): string {
  return `${run} ${plannedAt} ${bearing}`;
}

/** It stays a button once pressed, so that the keyboard keeps its place. */
function TellButton({ train, onTell }: { train: ListedTrain; onTell: () => void }): ReactNode {
  const t = useTranslate();
  const { isTold, trainNumber, headsign } = train;
  const words = isTold ? t('Er underrettet', 'Told') : t('Underrettet', 'Driver told');
  const name = trainNumber ?? t(`toget mod ${headsign}`, `the train to ${headsign}`);
  return (
    <Button
      look={isTold ? 'quiet' : 'plain'}
      icon={isTold ? Check : undefined}
      aria-disabled={isTold}
      aria-label={
        isTold ? `${words}: ${name}` : t(`Notér ${name} som underrettet`, `Driver told: ${name}`)
      }
      title={
        isTold
          ? undefined
          : t('Notér, at føreren er underrettet', 'Note that the driver has been told')
      }
      className={isTold ? 'h-4! cursor-default bg-transparent! px-0! text-xs' : 'px-2! text-xs'}
      onClick={isTold ? undefined : onTell}
    >
      {words}
    </Button>
  );
}
