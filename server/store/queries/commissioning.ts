import { toIso } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import type {
  Acceptance,
  CommissioningAction,
  FieldTest,
  Signature,
} from '@/domain/events/commissioning';
import type { JournalEvent } from '@/domain/events/events';
import { administer, type Author } from './announce';
import { eventRows } from './events';
import { type Db, fromEventRow, type Tx } from './rows';

const ROWS_LOOKED_AT = 1000;

function mayRewire(event: JournalEvent, { id, gateway }: Crossing): boolean {
  if (event.type !== 'admin') return false;
  if (event.action === 'setting-saved') return event.kind === 'gateway' && event.name === gateway;
  if (event.action === 'register-imported') return event.changed.includes(id);
  return (
    event.action === 'crossing-changed' &&
    event.crossing === id &&
    event.cells.some(({ column }) => column.startsWith('gateway'))
  );
}

/** The values that each yes-or-no signal has had in the latest statuses. A new mapping must be proved anew. */
export async function valuesSeen(db: Db, crossing: Crossing): Promise<Map<string, Set<boolean>>> {
  const seen = new Map<string, Set<boolean>>();
  const changes = await eventRows(db, { type: ['admin'], limit: ROWS_LOOKED_AT });
  const rewiredId = changes.find((row) => mayRewire(fromEventRow(row), crossing))?.id ?? 0;
  for (const row of await eventRows(db, {
    crossing: crossing.id,
    type: ['status'],
    limit: ROWS_LOOKED_AT,
  })) {
    const event = fromEventRow(row);
    if (event.type !== 'status' || row.id < rewiredId) continue;
    for (const [name, value] of [...Object.entries(event.signals), ...Object.entries(event.detail)])
      if (typeof value === 'boolean')
        seen.set(name, (seen.get(name) ?? new Set<boolean>()).add(value));
  }
  return seen;
}

/** Kept beside the journal, which is pruned. Each result has the fingerprint of the wiring that it is for. */
export interface CommissioningResults {
  fieldTests: Partial<Record<FieldTest, { wiring: string; signature: Signature }>>;
  accepted?: { wiring: string; acceptance: Acceptance };
}

const keyOf = (crossing: string): string => `commissioning/${crossing}`;

export async function loadCommissioning(db: Tx, crossing: string): Promise<CommissioningResults> {
  const row = await db.setting.findUnique({ where: { key: keyOf(crossing) } });
  return row ? (JSON.parse(row.data) as CommissioningResults) : { fieldTests: {} };
}

export function saveCommissioning(
  db: Db,
  { crossing, wiring }: { crossing: string; wiring: string },
  action: CommissioningAction,
  author: Author,
): Promise<void> {
  return administer(db, author, async (tx, announce) => {
    const results = await loadCommissioning(tx, crossing);
    const signature = { user: author.user ?? '', at: toIso(author.now) };
    if (action.action === 'field-test-passed')
      results.fieldTests[action.test] = { wiring, signature };
    else results.accepted = { wiring, acceptance: action.acceptance };
    const row = { key: keyOf(crossing), data: JSON.stringify(results) };
    await tx.setting.upsert({ where: { key: row.key }, create: row, update: row });
    await announce(action, crossing);
  });
}
