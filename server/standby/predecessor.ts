/** What the active server learns of the one before it, whose local log it cannot read. */
import type { Clock } from '@/domain/basics/time';
import {
  latestRaiseOf,
  outlastsItsServer,
  type Raise,
  raiseAgain,
} from '@/domain/supervision/rules/raise-again';
import { SYSTEM_KEY } from '@/domain/supervision/state/record';
import type { Journal } from '../journal/journal';
import type { Monitor } from '../monitor/monitor';
import type { Store } from '../store/store';

/** What the active server leaves with the broker, for whichever takes over. */
export interface Testimony {
  term: number;
  /** It has confirmed something that the database lacks. */
  isAhead: boolean;
  /** Its open alarms, while it is ahead. */
  raises: Raise[];
}

const MAX_RAISES_TOLD = 500;

export function testimonyOf({ monitor, journal, term }: Omit<Parts, 'store' | 'clock'>): Testimony {
  const open = journal.isAhead ? monitor.openAlarms().filter(outlastsItsServer) : [];
  const latest = open.map(latestRaiseOf).sort((a, b) => b.at - a.at);
  return { term, isAhead: journal.isAhead, raises: latest.slice(0, MAX_RAISES_TOLD) };
}

interface Parts {
  monitor: Monitor;
  journal: Journal;
  store: Pick<Store, 'nextHandedOver' | 'adoptHandedOver'>;
  clock: Clock;
  term: number;
}

const keyOf = ({ crossing, kind, at }: Raise): string => `${crossing} ${kind} ${at}`;

export class Predecessor {
  /** An alarm can come both through the broker and through the database, and is raised once. */
  private readonly knownRaises: Set<string>;
  private isWarningDue = true;
  private wasInStep = false;

  constructor(private readonly parts: Parts) {
    this.knownRaises = new Set(parts.monitor.openAlarms().map(latestRaiseOf).map(keyOf));
  }

  /** A later term's is heard by a server that has started without its database, from an outdated log. */
  hear({ term, isAhead, raises }: Testimony): void {
    if (term === this.parts.term) return;
    this.wasInStep ||= !isAhead && term === this.parts.term - 1;
    if (isAhead || term > this.parts.term) this.warn();
    this.raiseAll(raises);
  }

  /** For one that ended without stopping. Its word holds only for what it heard through the broker. */
  warnUnlessInStep(): void {
    const { monitor } = this.parts;
    if (!this.wasInStep || monitor.crossings().some(({ id }) => monitor.isPolled(id))) this.warn();
  }

  /** Takes in one part of a log that has been handed over. False if there is none. */
  async adoptNext(): Promise<boolean> {
    const { monitor, journal, store, clock, term } = this.parts;
    const part = await store.nextHandedOver();
    if (!part) return false;
    this.raiseAll(part.raises);
    if (part.endsTerm === term - 1) {
      this.isWarningDue = false;
      monitor.setSystemAlarm('events-missing', false);
    }
    // The part is deleted next, so its alarms must be in the database first.
    if (!(await journal.settled())) return false;
    await store.adoptHandedOver(part.id, clock.now());
    return true;
  }

  private warn(): void {
    if (this.isWarningDue) this.parts.monitor.raiseSystemAlarm('events-missing');
    this.isWarningDue = false;
  }

  private raiseAll(raises: Raise[]): void {
    for (const raise of raises) {
      if (this.knownRaises.has(keyOf(raise))) continue;
      this.knownRaises.add(keyOf(raise));
      this.parts.monitor.applyWithoutRegister(raise.crossing ?? SYSTEM_KEY, [raiseAgain(raise)]);
    }
  }
}
