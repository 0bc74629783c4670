/** Keeps the timetable in step with the register and the feeds, and answers which trains are due. */
import { setImmediate } from 'node:timers/promises';
import pTimeout from 'p-timeout';
import type { Logger } from 'pino';
import { type Clock, MINUTE_MS, SECOND_MS } from '@/domain/basics/time';
import { type Day, dayAt } from '@/domain/timetable/calendar';
import { type Due, type Question, trainsDue, uncovered } from '@/domain/timetable/due';
import { type Outlook, outlookOf } from '@/domain/timetable/outlook';
import type { Passes, Site } from '@/domain/timetable/passes';
import { type DueTrain, WINDOW_MINUTES } from '@/domain/timetable/timetable';
import { messageOf } from '../host/errors';
import type { FeedSource } from '../imports/fetch-feed';
import { JobProcess, valueOf } from '../imports/job-process';
import type { TimetableLabel } from '../store/queries/timetable';
import type { Store } from '../store/store';
import { Feed } from './feed';
import { LOAD_LIMIT_S } from './import';

/** To fetch an answer, and to read it. */
const FEED_LIMIT_S = 120;
const LOAD_TIMEOUT_MS = 5000;
/** Every screen with a line view asks for the trains at all of them. */
const MAX_DRAWN_CROSSINGS = 1000;

interface TrainsParts {
  history: Pick<Store, 'loadTimetable'>;
  sources: FeedSource[];
  clock: Clock;
  log: Logger;
}

export class Trains {
  readonly feeds: Feed[];
  /** In the order in which they take over. */
  labels: TimetableLabel[] = [];
  sites: Site[] = [];
  private passes: Passes | null = null;
  /** The timetable and the positions that `passes` were found for. */
  private loadedFor = '';
  private matchedWith = '';
  private loadsUnderWay = 0;
  private hasFailed = false;
  private loading = Promise.resolve();
  private worker: JobProcess | null = null;
  private readonly stopping = new AbortController();

  constructor(private readonly parts: TrainsParts) {
    this.feeds = parts.sources.map((source) => new Feed(source, parts.clock, parts.log));
  }

  get isLoading(): boolean {
    return this.loadsUnderWay > 0;
  }

  /** To be called when the register or the stored timetable may have changed. */
  follow(crossings: Site[], label: TimetableLabel | null): void {
    this.sites = crossings.map(({ id, lat, lon }) => ({ id, lat, lon }));
    this.labels = label ? [label, ...(label.later ?? [])] : [];
    this.reload();
  }

  /** Resolves when a load that is under way is done, or has been waited for long enough. */
  settled(): Promise<void> {
    return pTimeout(this.loading, { milliseconds: LOAD_TIMEOUT_MS, message: false });
  }

  /** By default as the screens ask: from now, and with those that may be late. */
  due(crossing: string, given: Partial<Omit<Question, 'now'>> = {}): Due {
    if (this.labels.length === 0) return uncovered('no-timetable');
    if (!this.passes) return uncovered('not-loaded');
    const own = this.passes.byCrossing.get(crossing);
    if (!own) return uncovered('not-passed');
    const now = this.parts.clock.now();
    const { at = now, minutes = WINDOW_MINUTES, overdue = true } = given;
    return trainsDue(own, this.passes.timeZone, this.feeds, { now, at, minutes, overdue });
  }

  /** Wider than the screens' list, since a train may have left it while its driver was being told. */
  around(crossing: string): DueTrain[] {
    const at = this.parts.clock.now() - WINDOW_MINUTES * MINUTE_MS;
    return this.due(crossing, { at, minutes: 4 * WINDOW_MINUTES }).items;
  }

  /** Each train at the next crossing where it is due. It gives way to other work between crossings. */
  async approaching(): Promise<(DueTrain & { crossing: string })[]> {
    const byRun = new Map<string, DueTrain & { crossing: string }>();
    const at = this.parts.clock.now();
    for (const { id } of this.sites.length > MAX_DRAWN_CROSSINGS ? [] : this.sites) {
      await setImmediate();
      for (const train of this.due(id, { at, overdue: false }).items)
        if (train.dueAt < (byRun.get(train.run)?.dueAt ?? Infinity))
          byRun.set(train.run, { ...train, crossing: id });
    }
    return [...byRun.values()].sort((a, b) => a.dueAt - b.dueAt);
  }

  /** In the timetable's zone. */
  today(): Day {
    return dayAt(this.parts.clock.now(), this.passes?.timeZone ?? 'UTC');
  }

  outlook(): Outlook | null {
    const ids = this.sites.map(({ id }) => id);
    return this.passes && outlookOf(this.passes, ids, this.parts.clock.now());
  }

  /** Asks the feeds, after mending a load that has failed or a worker that has ended. */
  round(): void {
    if (this.worker?.hasEnded) this.loadedFor = '';
    if (this.hasFailed || this.worker?.hasEnded) this.reload();
    else this.askFeeds();
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.worker?.end();
  }

  private askFeeds(): void {
    if (!this.passes) return;
    const read: Parameters<Feed['ask']>[0] = async (feed) => {
      await this.loading;
      if (!this.worker) throw new Error('No timetable is loaded.');
      const { matchedWith, parts } = this;
      const answer = await this.worker.run(FEED_LIMIT_S, 'readFeed', feed, parts.clock.now());
      await this.loading;
      // It may have been matched with a timetable that has since been replaced.
      return matchedWith === this.matchedWith ? answer : read(feed);
    };
    for (const feed of this.feeds) void feed.ask(read, this.stopping.signal);
  }

  private reload(): void {
    this.hasFailed = false;
    this.loadsUnderWay++;
    this.loading = this.loading
      .then(() => this.load())
      .catch((error: unknown) => {
        // What was found for another timetable, or other positions, must not pass for the truth.
        [this.passes, this.loadedFor, this.hasFailed] = [null, '', true];
        if (!this.stopping.signal.aborted)
          this.parts.log.warn({ cause: messageOf(error) }, 'The timetable cannot be loaded');
      })
      .finally(() => this.loadsUnderWay--);
  }

  private async load(): Promise<void> {
    const { labels, sites } = this;
    const ids = JSON.stringify(labels.map(({ id }) => id));
    const wanted = labels.length > 0 ? ids + JSON.stringify(sites) : '';
    if (wanted === this.loadedFor) return;
    const loads = Promise.all(labels.map(({ id }) => this.parts.history.loadTimetable(id)));
    const packed = await pTimeout(loads, { milliseconds: LOAD_LIMIT_S * SECOND_MS });
    let passes: Passes | null = null;
    if (
      packed.length > 0 &&
      packed.every((each) => each !== null) &&
      !this.stopping.signal.aborted
    ) {
      if (!this.worker || this.worker.hasEnded) this.worker = new JobProcess();
      passes = valueOf(await this.worker.run(LOAD_LIMIT_S, 'load', packed, sites));
    }
    this.passes = passes;
    this.loadedFor = passes ? wanted : '';
    // A forecast counts its stops by the timetable that it was matched with.
    if (ids !== this.matchedWith) for (const feed of this.feeds) feed.latest = feed.former = null;
    this.matchedWith = ids;
    if (passes && this.feeds.length > 0) return this.askFeeds();
    await this.worker?.end();
    this.worker = null;
  }
}
