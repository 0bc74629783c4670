import type { Clock } from '@/domain/basics/time';
import type { ConfigCache } from '../../accounts/config-cache';
import type { Sessions } from '../../accounts/sessions';
import type { CheckPassword } from '../../accounts/sign-in';
import type { Gateways } from '../../field/gateways';
import type { RecentMessages } from '../../field/recent-messages';
import type { Rejections } from '../../field/rejections';
import type { StreetMap } from '../../files/map/pmtiles';
import type { Journal } from '../../journal/journal';
import type { CommandDesk } from '../../monitor/command-desk';
import type { Monitor } from '../../monitor/monitor';
import type { Outbox } from '../../notifications/outbox';
import type { Store } from '../../store/store';
import type { Trains } from '../../trains/trains';
import type { TimetableUpload } from '../../trains/upload';
import type { Access } from '../access';
import type { Change } from './administration';

export interface AllParts {
  change: Change;
  store: Store;
  history: Store;
  journal: Journal;
  monitor: Monitor;
  commands: CommandDesk;
  trains: Trains;
  timetableUpload: TimetableUpload;
  gateways: Gateways;
  rejections: Rejections;
  recentMessages: RecentMessages;
  config: ConfigCache;
  outbox: Outbox;
  sessions: Sessions;
  access: Access;
  checkPassword: CheckPassword;
  streets: StreetMap | null;
  clock: Clock;
  /** An admin can change it while the server runs. */
  timeZone: () => string;
  brokerUrl: () => string;
}

/** Each module of routes names the parts that it uses. */
export type Parts<Name extends keyof AllParts> = Pick<AllParts, Name>;
