import { SECOND_MS } from '@/domain/basics/time';
import { DEFAULT_REALTIME_EVERY_S } from '@/domain/timetable/realtime';
import type { ConfigCache } from '../accounts/config-cache';
import type { DataFolder } from '../host/data-folder';
import type { ServerOptions } from '../host/options';
import type { Teardown } from '../host/teardown';
import type { FeedSource } from '../imports/fetch-feed';
import type { Monitor } from '../monitor/monitor';
import type { Store } from '../store/store';
import { feedSources } from './feed-sources';
import { PROMPT_INTERVAL_MS, trainPrompts } from './prompts';
import { Trains } from './trains';
import { untoldTrainCheck } from './untold';
import { TimetableUpload } from './upload';

interface StartParts {
  history: Store;
  config: ConfigCache;
  monitor: Monitor;
  folder: DataFolder;
  /** Takes the place of the feeds in the options. */
  demoFeed?: FeedSource;
}

export function startTrains(
  { history, config, monitor, folder, demoFeed }: StartParts,
  options: ServerOptions,
  teardown: Teardown,
): { trains: Trains; timetableUpload: TimetableUpload } {
  const { realtimeEveryS = DEFAULT_REALTIME_EVERY_S, clock, log } = options;
  const sources = demoFeed ? [demoFeed] : feedSources(options);
  const trains = new Trains({ history, sources, clock, log });
  const timetableUpload = new TimetableUpload(folder.timetableUploadFile, clock);
  config.follow(({ crossings, timetable }) => trains.follow(crossings, timetable));
  teardown.add(() => trains.stop());
  teardown.add(() => timetableUpload.stop());
  teardown.every(realtimeEveryS * SECOND_MS, () => trains.round());
  teardown.every(PROMPT_INTERVAL_MS, trainPrompts(trains, monitor));
  teardown.every(PROMPT_INTERVAL_MS, untoldTrainCheck(trains, monitor, clock));
  return { trains, timetableUpload };
}
