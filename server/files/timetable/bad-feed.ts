import type { Phrase } from '@/domain/basics/phrase';
import { Unreadable } from '../text/cells';

const MAX_QUOTED = 60;
const MAX_JOURNEYS = 200_000;
const MAX_CALLS = 2_000_000;
export const MAX_STOPS_PER_TRIP = 1000;

export function atLine(file: string, line: number, [danish, english]: Phrase): Phrase {
  return [`${file}, linje ${line}: ${danish}.`, `${file}, line ${line}: ${english}.`];
}

export function quoted(value: string): string {
  return JSON.stringify(value.length > MAX_QUOTED ? `${value.slice(0, MAX_QUOTED)}…` : value);
}

export function checkLimit(count: number, most: number, ...[danish, english]: Phrase): void {
  if (count > most)
    throw new Unreadable(`Der er over ${most} ${danish}.`, `There are over ${most} ${english}.`);
}

/** To be called after each journey that is read from a realtime answer, with its number of calls. */
export function journeyCounter(): (calls: number) => void {
  let journeys = 0;
  let allCalls = 0;
  return (calls) => {
    checkLimit(++journeys, MAX_JOURNEYS, 'ture i svaret', 'journeys in the answer');
    checkLimit(calls, MAX_STOPS_PER_TRIP, 'stop på én tur', 'calls in one journey');
    checkLimit((allCalls += calls), MAX_CALLS, 'stop i svaret', 'calls in the answer');
  };
}

export function zipTooLarge(): Unreadable {
  return new Unreadable(
    'Filen er over 1 GB pakket eller 8 GB udpakket.',
    'The file is over 1 GB packed or 8 GB unpacked.',
  );
}
