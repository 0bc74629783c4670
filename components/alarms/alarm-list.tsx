import { CircleCheck, CircleHelp } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { useLive } from '../data/live-store';
import { Button, Key } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Empty, Loading } from '../ui/placeholder';
import { useHold } from '../ui/use-hold';
import { isUnacknowledged } from './alarm-groups';
import { AlarmRow } from './alarm-row';
import { FloodNotice } from './flood-notice';
import { holdList } from './held-list';
import { ListIsHeld } from './latest-note';
import { OutOfSight, useSight } from './out-of-sight';
import { SilenceRow } from './silence-row';
import { useAlarmRows } from './use-alarms';

/** A mouse that is left lying over the list must not keep new alarms out of it. */
const HOLD_MS = 8000;
/** Many alarms in so few rows are no flood to the one who reads them. */
const FEW_ROWS = 3;

export function AlarmList(): ReactNode {
  const t = useTranslate();
  const connection = useLive((live) => live.connection);
  const flood = useLive((live) => live.flood);
  const current = useAlarmRows();
  const list = useRef<HTMLUListElement>(null);
  const { held, release, handlers } = useHold(current, HOLD_MS);
  const { groups, waiting } = held?.length
    ? holdList(held, current)
    : { groups: current, waiting: [] };
  const { above, inSight, below } = useSight(list, groups);
  const unacknowledged = current.flatMap(({ alarms }) => alarms).filter(isUnacknowledged).length;

  // A high alarm that begins to sound is brought into sight, as soon as the list may move.
  const shownHigh = useRef(new Set<string>());
  useEffect(() => {
    const sounding = groups
      .flatMap(({ alarms }) => alarms)
      .filter((alarm) => alarm.priority === 'high' && isUnacknowledged(alarm))
      .map(({ id, lastRaisedAt }) => id + lastRaisedAt);
    if (held) return;
    if (sounding.some((key) => !shownHigh.current.has(key))) list.current?.scrollTo(0, 0);
    shownHigh.current = new Set(sounding);
  }, [groups, held]);

  return (
    <section
      aria-labelledby="alarms"
      aria-keyshortcuts="A"
      tabIndex={-1}
      className="flex min-h-0 flex-1 flex-col"
      {...handlers}
    >
      <div className="flex h-12 shrink-0 items-center gap-2 border-b px-5">
        <h2 id="alarms" className="mr-auto flex items-center gap-2 text-base font-semibold">
          {t('Alarmer', 'Alarms')}
          <Key name="A" />
        </h2>
        <OutOfSight where="above" groups={above} list={list} />
        {waiting.length > 0 ? (
          <Button look="primary" onClick={release}>
            {t(
              `Vis ${waiting.length} ${waiting.length === 1 ? 'ny' : 'nye'}`,
              `Show ${waiting.length} new`,
            )}
          </Button>
        ) : (
          <span role="status" className={above.length > 0 ? 'sr-only' : 'text-muted tabular-nums'}>
            {unacknowledged > 0 &&
              t(`${unacknowledged} uden kvittering`, `${unacknowledged} unacknowledged`)}
          </span>
        )}
      </div>
      {groups.length > 0 ? (
        <ul ref={list} className="relative min-h-0 overflow-y-auto [overflow-anchor:none]">
          <ListIsHeld value={held !== null}>
            {groups.map((group) =>
              group.isSilence ? (
                <SilenceRow key={group.key} group={group} />
              ) : (
                <AlarmRow key={group.key} group={group} />
              ),
            )}
          </ListIsHeld>
        </ul>
      ) : (
        <>
          {connection === 'live' && (
            <Empty icon={CircleCheck} title={t('Ingen åbne alarmer', 'No open alarms')} />
          )}
          {connection === 'lost' && (
            <Empty
              icon={CircleHelp}
              title={t('Alarmerne kendes ikke', 'The alarms are not known')}
            />
          )}
          {connection === 'connecting' && <Loading />}
        </>
      )}
      <OutOfSight where="below" groups={below} list={list} />
      {flood !== null && groups.length > FEW_ROWS && (
        <FloodNotice size={flood} {...{ groups, inSight, list }} onMoveOn={release} />
      )}
    </section>
  );
}
