import type { Instant } from '@/domain/basics/time';
import type { Db } from './rows';

export interface StoredSession {
  tokenHash: string;
  user: string;
  /** The account's, when it signed in. */
  generation: number;
  lastUsedAt: Instant;
}

export async function loadSessions(db: Db): Promise<StoredSession[]> {
  const rows = await db.session.findMany({ orderBy: { lastUsedAt: 'asc' } });
  return rows.map((row) => ({ ...row, lastUsedAt: Number(row.lastUsedAt) }));
}
