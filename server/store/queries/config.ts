/** The configuration: crossings, users, devices, tokens and settings. */
import type { Locale } from '@/domain/basics/locale';
import type { Role, TokenScope, User } from '@/domain/basics/roles';
import type { Identity } from '@/domain/basics/sign-on';
import type { Instant } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import type { GatewayProfile } from '@/domain/crossing/gateways/profile';
import { readRecipient, type Recipient } from '@/domain/events/notifications';
import type { Roster } from '@/domain/events/roster';
import type { InspectionKind } from '@/domain/planning/inspections';
import type { Plan } from '@/domain/planning/plans';
import type { ReviewMail } from '@/domain/planning/weeks';
import type { RuleSet } from '@/domain/rulebook/rule-set';
import { loadPlans } from './planning';
import { listCrossings } from './register';
import type { Db } from './rows';
import { loadRules } from './rules';
import { loadSettings } from './settings';
import { select, sql } from './sql';
import { loadTimetableLabel, type TimetableLabel } from './timetable';

export interface Installation {
  id: string;
  demo: boolean;
  journalSerial: number;
  term: number;
}

export async function readInstallation(db: Db): Promise<Installation> {
  const { id, demo, journalSerial, term } = await db.installation.findFirstOrThrow();
  return { id, demo, journalSerial: Number(journalSerial), term };
}

export async function markAsDemo(db: Db): Promise<void> {
  await db.installation.updateMany({ data: { demo: true } });
}

export interface Account extends User {
  passwordHash: string;
  disabled: boolean;
  generation: number;
  subject: string | null;
}

export function subjectOf({ issuer, subject }: Identity): string {
  return `${issuer} ${subject}`;
}

export interface Device {
  crossing: string;
  passwordHash: string | null;
  oldPasswordHash: string | null;
  oldUntil: Instant | null;
  disabled: boolean;
}

export interface Token {
  name: string;
  scopes: TokenScope[];
  createdBy: string;
  createdAt: Instant;
}

export interface SiteConfig {
  revision: number;
  crossings: Crossing[];
  accounts: Map<string, Account>;
  devices: Map<string, Device>;
  /** By hash. */
  tokens: Map<string, Token>;
  profiles: Map<string, GatewayProfile>;
  recipients: Map<string, Recipient>;
  rosters: Map<string, Roster>;
  plans: Plan[];
  inspections: Map<string, InspectionKind>;
  reviewMail?: ReviewMail;
  timetable: TimetableLabel | null;
  /** Absent until an admin has chosen. */
  locale?: Locale;
  /** Null until a set is chosen. */
  rules: RuleSet | null;
}

/** Null if nothing has changed since `knownRevision`. */
export async function loadConfig(db: Db, knownRevision: number): Promise<SiteConfig | null> {
  const [{ revision } = { revision: knownRevision }] = await select<{ revision: number }>(
    db,
    sql`SELECT "directoryRevision" AS "revision" FROM "Installation"`,
  );
  if (revision === knownRevision) return null;
  const users = await db.user.findMany({ orderBy: { name: 'asc' } });
  const devices = await db.device.findMany();
  const tokens = await db.token.findMany({ orderBy: { name: 'asc' } });
  return {
    revision,
    crossings: await listCrossings(db),
    accounts: new Map(
      users.map((user) => [
        user.name,
        { ...user, roles: user.roles.split(' ').filter(Boolean) as Role[] },
      ]),
    ),
    devices: new Map(
      devices.map((row) => [
        row.crossing,
        { ...row, oldUntil: row.oldUntil === null ? null : Number(row.oldUntil) },
      ]),
    ),
    tokens: new Map(
      tokens.map(({ tokenHash, ...row }) => [
        tokenHash,
        {
          ...row,
          createdAt: Number(row.createdAt),
          scopes: row.scopes.split(' ').filter(Boolean) as TokenScope[],
        },
      ]),
    ),
    profiles: await loadSettings(db, 'gateway'),
    rosters: await loadSettings(db, 'roster'),
    plans: await loadPlans(db),
    inspections: await loadSettings(db, 'inspection'),
    reviewMail: (await loadSettings(db, 'review')).get('mail'),
    rules: await loadRules(db),
    timetable: await loadTimetableLabel(db),
    locale: (await loadSettings(db, 'site')).get('locale'),
    recipients: new Map(
      [...(await loadSettings(db, 'recipient'))].map(([name, each]) => [name, readRecipient(each)]),
    ),
  };
}
