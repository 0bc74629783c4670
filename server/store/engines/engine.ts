import type { Instant } from '@/domain/basics/time';
import type { Prisma, PrismaClient } from '@/prisma/generated/client';

/** The active server of a pair writes under a lease. `term` is null until it has been granted. */
export interface Lease {
  term: number | null;
}

export type Location = ({ file: string } | { url: string; lease?: Lease }) & {
  /** For a database that could not be checked at the start: the installation that it must hold. */
  awaited?: string;
};

/** Whose a database is, and how far it has come. */
export interface Standing {
  id: string;
  term: number;
  journalSerial: number;
}

export function toStanding({ id, term, journalSerial }: Record<string, unknown>): Standing {
  return { id: String(id), term: Number(term), journalSerial: Number(journalSerial) };
}

/** These two are known by their words, which is all of an error that leaves a thread. */
export const LEASE_HELD = 'Another server is the active one.';
export const LEASE_LOST = 'Another server has taken over.';

/** The database's own account of an error. Prisma's is often a guess. */
export function originalOf(error: unknown): { originalCode?: string; originalMessage?: string } {
  type Wrapped = { cause?: object; meta?: { driverAdapterError?: Wrapped } };
  return ((error as Wrapped).meta?.driverAdapterError ?? (error as Wrapped)).cause ?? {};
}

/** `isAboutRows` judges the database's own code. Without one, only bad values count. */
export function isRefusal(error: unknown, isAboutRows: (code: string) => boolean): boolean {
  const { originalCode } = originalOf(error);
  if (originalCode) return isAboutRows(originalCode);
  return /^(PrismaClientValidationError|TypeError|RangeError)$/.test((error as Error).name);
}

export type Db = PrismaClient & {
  dialect: {
    /** Throws if what is written now would not be kept. */
    check(): void;
    /** False if the connection has died while it lay unused. */
    isAlive(): Promise<boolean>;
    /** Waits for Ledvogter's other writers, for longer than it would for a stranger's lock. */
    takeTurn(tx: Prisma.TransactionClient): Promise<unknown>;
    /** Whether the error is about the rows, so that writing them again would not help. */
    isRefusal(error: unknown): boolean;
    /** Begins a transaction that sees one moment, and holds up no writer. */
    beginReading(): Promise<unknown>;
    readEverything(): Promise<void>;
    /** Makes deleted rows unreadable on disk too. False if a reader may still need them. */
    forgetDeleted(isRetry: boolean): Promise<boolean>;
    /** Makes the next ids follow rows that were copied in with theirs. */
    resumeIds(): Promise<void>;
    close(): Promise<void>;
  };
};

export type EventRow = {
  id: number;
  type: string;
  crossing: string | null;
  at: Instant;
  receivedAt: Instant;
  data: string;
};
