/** The outbox, as it is stored. */
import type { Page } from '@/domain/api/fields';
import type { Notification, NotificationView } from '@/domain/api/notifications';
import { toIso } from '@/domain/basics/time';
import type { Db } from './rows';
import { listPage, type ListQuery, select, sql } from './sql';

/** Those that wait, those of open alarms and faults, and those given up to a recipient that has not been reached since. */
export function loadNotifications(db: Db): Promise<Notification[]> {
  return select(
    db,
    sql`SELECT * FROM "Call" WHERE "state" = 'waiting'
      UNION SELECT * FROM "Call" WHERE "alarmId" IN (SELECT "id" FROM "Alarm" WHERE "closedAt" IS NULL)
      UNION SELECT * FROM "Call" WHERE "faultId" IN (SELECT "id" FROM "Fault" WHERE "closedAt" IS NULL)
      UNION SELECT * FROM "Call" AS "lost" WHERE "state" = 'given-up' AND NOT EXISTS (SELECT 1 FROM "Call"
        WHERE "state" = 'sent' AND "recipient" = "lost"."recipient" AND "dueAt" >= "lost"."dueAt")
      ORDER BY "at"`,
  );
}

export function listNotifications(db: Db, query: ListQuery): Promise<Page<NotificationView>> {
  return listPage(
    db,
    ['Call', 'at'],
    query,
    ({ key, answerKey, letter, ...notification }: Notification) => ({
      ...notification,
      at: toIso(notification.at),
      dueAt: toIso(notification.dueAt),
    }),
  );
}
