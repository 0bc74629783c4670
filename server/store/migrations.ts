import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MIGRATIONS_FOLDER } from '../paths';

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

/** Read here, not by Prisma's schema engine: that is a download, and control networks are closed. */
export function pendingMigrations(applied: string[]): Migration[] {
  const shipped = readdirSync(MIGRATIONS_FOLDER, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name)
    .sort();
  const unknown = applied.find((name) => !shipped.includes(name));
  if (unknown) throw new Error(`it was written by a newer Ledvogter (migration ${unknown})`);
  return shipped
    .filter((name) => !applied.includes(name))
    .map((name) => {
      const sql = readFileSync(join(MIGRATIONS_FOLDER, name, 'migration.sql'), 'utf8');
      return { name, sql, checksum: createHash('sha256').update(sql).digest('hex') };
    });
}
