import type { Visitor } from '@/domain/gate';
import type { Instant } from '@/domain/time';
import type { Db } from './rows';

export async function noteVisitor(
  db: Db,
  passageId: string,
  visitor: Visitor,
  now: Instant,
): Promise<void> {
  await db.visitor.create({ data: { passageId, notedAt: now, data: JSON.stringify(visitor) } });
}

export async function findVisitor(db: Db, passageId: string): Promise<Visitor | null> {
  const row = await db.visitor.findUnique({ where: { passageId } });
  return row && (JSON.parse(row.data) as Visitor);
}

export async function eraseVisitors(db: Db, notedBefore: Instant): Promise<void> {
  const where = { notedAt: { lt: notedBefore } };
  if ((await db.visitor.count({ where })) === 0) return;
  await db.visitor.deleteMany({ where });
  await db.dialect.forgetDeleted();
}
