/** What the administration pages are told. */
import type { Phrase } from './phrase';
import type { User } from './roles';

export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 256;
export const USERNAME_PATTERN = /^[\p{L}\p{N}._@-]{1,64}$/u;
/** For how long an old device password can stay good beside a new one. */
export const MAX_OVERLAP_S = 30 * 24 * 60 * 60;

export type UserView = User & { disabled: boolean };

export interface DeviceView {
  crossing: string;
  hasPassword: boolean;
  /** Until then, the password before the present one works too. */
  oldPasswordUntil: string | null;
  disabled: boolean;
}

export interface TokenView {
  name: string;
  createdBy: string;
  createdAt: string;
}

export type RejectionCause =
  | 'malformed'
  | 'too-large'
  | 'unknown-crossing'
  | 'not-authorised'
  | 'not-mapped'
  | 'too-fast'
  | 'outdated';

export interface RejectionView {
  topic: string;
  /** Null if it is from no known crossing. */
  crossing: string | null;
  cause: RejectionCause;
  /** What was wrong with the latest one. */
  problem: string;
  danish: string;
  count: number;
  lastAt: string;
}

export interface MessageView {
  number: number;
  at: string;
  topic: string;
  bytes: number;
  retained: boolean;
  /** It may hold detail, so it is null for all but maintenance (§7.3.1). */
  payload: string | null;
  problem: string | null;
  danish: string | null;
}

export interface CommissioningView {
  protocol: 'native' | 'contacts' | 'sparkplug';
  /** Where the crossing is to publish. */
  topics: string[];
  trouble: Phrase | null;
  /** The required signals that its gateway has yet to send. */
  awaited: string[];
  signals: { name: string; now: boolean | null; seenTrue: boolean; seenFalse: boolean }[];
  /** Newest first. */
  messages: MessageView[];
  rejections: RejectionView[];
}
