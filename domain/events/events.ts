import type { Role } from '../basics/roles';
import type { Instant } from '../basics/time';
import type { CommandType } from '../crossing/command-types';
import type { Detail, Signals } from '../crossing/signals';
import type { AlarmEvent, AlarmKind } from './alarms';
import type { CommandEvent } from './commands';
import type { CommissioningAction } from './commissioning';
import type { AccessEvent, IncidentAction } from './evidence';
import type { FaultEvent } from './faults';
import type { LogAction } from './log';
import type { NotificationReason } from './notifications';
import type { PlanAction, Visit } from './planning';
import type { Stamp } from './stamp';

export const EVENT_TYPES = [
  'status',
  'alarm',
  'command',
  'log',
  'link',
  'gap',
  'system',
  'admin',
  'maintenance',
  'call',
  'wiring',
  'fault',
  'access',
] as const satisfies JournalEvent['type'][];
export type EventType = (typeof EVENT_TYPES)[number];

/** Only `live` shows the present. */
export type Arrival =
  | 'live'
  /** It came live, but lacks S1, S2 or S3. */
  | 'incomplete'
  /** It came live, while two devices used the crossing's name. */
  | 'doubted'
  /** The newest that is known, but it has waited in the broker or the device. */
  | 'queued'
  | 'retained'
  /** Older than what is known. */
  | 'late';

/** What any status tells, even one that changes nothing. */
export interface Beat extends Stamp {
  crossing: string;
  boot: string | null;
  seq: number | null;
  /** Whether `at` is the device's own. */
  deviceTime: boolean;
  arrival: Arrival;
  /** The device's clock has been set since the status before. */
  clockStepped?: true;
  /** The moment that it vouches for, if that is before it arrived. */
  heardAt?: Instant;
}

export interface StatusEvent extends Beat {
  type: 'status';
  signals: Signals;
  detail: Detail;
  /** The signals that differ from the status before it; null if that is not known. */
  changed: string[] | null;
}

export interface LinkEvent extends Stamp {
  type: 'link';
  crossing: string;
  action:
    | 'heard'
    | 'silent'
    | 'last-will'
    | 'incomplete'
    | 'doubted'
    | 'contested'
    | 'retired'
    | 'reinstated';
  /** How long the crossing had been unheard when its silence or its will was noticed. */
  silentMs?: number;
  /** Those of S1–S3 that are not known. */
  lacking?: string[];
  /** The will of a connection that the device has outlived. It changes nothing. */
  outdated?: true;
}

export type GapEvent = Stamp & { type: 'gap'; missed: number } & (
    | { crossing: string; boot: string; fromSeq: number; toSeq: number }
    /** Missed by a Sparkplug node or, with no crossing, by the journal's overflowing buffer. */
    | { crossing: string | null }
  );

export type LogEvent = Stamp & LogAction & { type: 'log'; crossing: string | null };

/** Concerns every crossing, but for those that it excepts. */
export interface SystemEvent extends Stamp {
  type: 'system';
  crossing: null;
  /** `interrupted` is written at the next start, and dated to the last that was heard before the crash. */
  action: 'started' | 'stopped' | 'interrupted' | 'broker-lost' | 'clock-set-back' | 'restored';
  /** The crossings that a lost broker leaves watched, since they are polled. */
  except?: string[];
  /** How far the server's clock was set back. */
  byMs?: number;
  /** How long no crossing had been heard when the broker was found to be lost. */
  silentMs?: number;
  /** When the restored backup was taken, in ISO 8601. */
  backupAt?: string;
  /** How many later events were saved from a damaged database. */
  salvaged?: number;
}

export function concerns(event: JournalEvent, crossing: string): boolean {
  return event.type === 'system' ? !event.except?.includes(crossing) : event.crossing === crossing;
}

export type AdminAction =
  | CommissioningAction
  | IncidentAction
  | PlanAction
  | {
      action: 'register-imported';
      added: string[];
      changed: string[];
      retired: string[];
      /** What each changed crossing had before, by id. Absent in older events. */
      cells?: Record<string, CellChange[]>;
    }
  /** So many events from before the chain got their hashes at an upgrade. */
  | { action: 'journal-sealed'; events: number }
  | { action: 'crossing-added' | 'crossing-retired' }
  | { action: 'put-into-service' | 'device-passwords-set'; crossings: string[] }
  | { action: 'crossing-changed'; cells: CellChange[] }
  | { action: 'user-added'; name: string; roles: Role[] }
  | { action: 'user-changed'; name: string; roles: Role[]; disabled: boolean }
  | { action: 'password-set' | 'token-added' | 'token-revoked'; name: string }
  | { action: 'device-password-set' | 'device-disabled' | 'device-enabled' }
  | { action: 'rules-changed'; name: string; changes: RuleChange[] }
  | {
      action: 'setting-saved' | 'setting-removed';
      kind: SettingKind | 'timetable';
      name: string;
      /** A gateway's profile as it was, in JSON, or empty if there was none. No list shows it. */
      replaced?: string;
    };

export type CellChange = Record<'column' | 'from' | 'to', string>;

export type RuleChange = Record<'setting' | 'from' | 'to', string>;

export type SettingKind =
  'gateway' | 'recipient' | 'roster' | 'inspection' | 'review' | 'map' | 'site';

/** `user` is null for the command line. */
export type AdminEvent = Stamp &
  AdminAction & { type: 'admin'; crossing: string | null; user: string | null };

export type MaintenanceAction = { user: string } & (
  | {
      action: 'repair-noted';
      alarmId: string;
      kind: AlarmKind;
      cause: string;
      repair: string | null;
    }
  | ({ action: 'inspected' } & Visit)
  | { action: 'fault-found'; faultId: string; text: string }
  /** `cause` is the code in words. The note also stands at each of the record's alarms. */
  | {
      action: 'cause-noted';
      faultId: string;
      alarmIds: string[];
      causeCode: string;
      cause: string;
      remedy: string | null;
    }
  /** A routine visit sets nothing aside. Releases before 0.3.0 stored neither flag, and did both. */
  | { action: 'serviced'; comment: string; faultsMended?: boolean; newBaseline?: boolean }
);

export type MaintenanceEvent = Stamp &
  MaintenanceAction & { type: 'maintenance'; crossing: string | null };

/** Of a call's failures, only the first is journalled. */
export interface NotificationEvent extends Stamp {
  type: 'call';
  crossing: string | null;
  action: 'sent' | 'failed' | 'given-up';
  recipient: string;
  reason: NotificationReason;
  alarmId: string | null;
  kind: AlarmKind | null;
  /** Only for a roster's call. */
  faultId?: string;
}

/** Of each order's wiring through the crossing's gateway. */
export type Fingerprints = Partial<Record<CommandType, string>>;

export interface WiringEvent extends Stamp {
  type: 'wiring';
  crossing: string;
  changed: CommandType[];
  fingerprints: Fingerprints;
}

export type JournalEvent =
  | StatusEvent
  | LinkEvent
  | GapEvent
  | AlarmEvent
  | CommandEvent
  | LogEvent
  | SystemEvent
  | AdminEvent
  | MaintenanceEvent
  | NotificationEvent
  | WiringEvent
  | FaultEvent
  | AccessEvent;

/** A sign of life is folded like an event, but is too common to journal. */
export type Fact = JournalEvent | (Beat & { type: 'beat' });
