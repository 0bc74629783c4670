/** Which of the trains that are due have been told that the crossing is out of order (§7.3.1). */
import { HOUR_MS, type Instant, MINUTE_MS } from '../basics/time';
import { isSameNumber } from '../rulebook/train-numbers';
import { type DueTrain, WINDOW_MINUTES } from './timetable';

/** Tomorrow's train of the same number has not been told. */
const NUMBER_HOLDS_MS = 6 * HOUR_MS;

export interface Telling {
  train: string;
  /** Absent if the number was typed for a train that was not on the list. */
  run?: string;
  at: Instant;
}

/** For the log. */
export function trainName({ trainNumber, tripId, headsign }: DueTrain): string {
  return trainNumber ?? `${tripId} → ${headsign}`;
}

export function tellingOf<Told extends Telling>(
  train: Pick<DueTrain, 'run' | 'trainNumber' | 'dueAt'>,
  told: Told[],
): Told | undefined {
  return told.findLast(({ run, train: number, at }) =>
    run === undefined
      ? isSameNumber(number, train.trainNumber) && Math.abs(train.dueAt - at) <= NUMBER_HOLDS_MS
      : run === train.run,
  );
}

/**
 * The untold trains that the operator has not been prompted for. `prompted` is null after a
 * restart. A train then counts as new if it came onto the list after the last prompt.
 */
export function newlyDue(
  due: DueTrain[],
  told: Telling[],
  prompted: ReadonlySet<string> | null,
  lastPromptAt: Instant,
): DueTrain[] {
  const isNew = ({ run, dueAt }: DueTrain): boolean =>
    prompted ? !prompted.has(run) : dueAt - WINDOW_MINUTES * MINUTE_MS > lastPromptAt;
  return due.filter((train) => isNew(train) && !tellingOf(train, told));
}

/** The soonest few, and among them always the soonest from the other side. */
export function soonestEachWay<Train extends { bearing: number }>(
  trains: Train[],
  most: number,
): Train[] {
  const [first] = trains;
  const opposite = trains.findIndex(
    ({ bearing }) => Math.cos(((bearing - (first?.bearing ?? 0)) * Math.PI) / 180) < 0,
  );
  if (opposite < most) return trains.slice(0, most);
  return trains.filter((_, index) => index < most - 1 || index === opposite);
}
