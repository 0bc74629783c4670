/** Where a Modbus module is, and where a value lies in it. */
import { type Endpoint, hostAndPort } from './endpoint';

/** In the order of the functions that read them, 1 to 4. */
export const TABLES = ['coil', 'discreteInput', 'holdingRegister', 'inputRegister'] as const;
export type Table = (typeof TABLES)[number];

export const LAST_ADDRESS = 0xffff;
export const MODBUS_PORT = 502;
/** The most registers that one request may ask for. */
const MAX_RUN = 125;

export interface Point {
  table: Table;
  address: number;
}

/** Neighbouring points, which one request reads at one instant. */
export interface Run extends Point {
  count: number;
}

export const holdsBits = (table: Table): boolean => table === 'coil' || table === 'discreteInput';

/** A valid signal names exactly one point. */
export function pointsOf(source: Partial<Record<Table, number | null>>): Point[] {
  return TABLES.flatMap((table) => {
    const address = source[table];
    return typeof address === 'number' ? { table, address } : [];
  });
}

/**
 * Groups points into requests. None spans a gap, since a module may refuse or react to those
 * addresses.
 */
export function runsOf(points: Point[]): Run[] {
  const runs: Run[] = [];
  const sorted = points.toSorted((a, b) => a.table.localeCompare(b.table) || a.address - b.address);
  for (const { table, address } of sorted) {
    const last = runs.at(-1);
    if (last?.table === table && address - last.address <= Math.min(last.count, MAX_RUN - 1))
      last.count = address - last.address + 1;
    else runs.push({ table, address, count: 1 });
  }
  return runs;
}

export function nameOf({ table, address, count = 1 }: Point & { count?: number }): string {
  return `${table} ${address}${count > 1 ? `–${address + count - 1}` : ''}`;
}

export function moduleUrl(endpoint: Endpoint, unit: number): string {
  return `modbus://${hostAndPort(endpoint)}/${unit}`;
}
