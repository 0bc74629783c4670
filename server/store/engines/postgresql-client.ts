import type { Socket } from 'node:net';
import pTimeout from 'p-timeout';
import pg from 'pg';

const CONNECT_TIMEOUT_MS = 3000;
/** A query that has brought nothing for this long is asked after. */
const SILENCE_MS = 1000;
const GOODBYE_TIMEOUT_MS = 1000;

export function sessionSettings(connectionString: string): pg.ClientConfig {
  return {
    connectionString,
    application_name: 'ledvogter',
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
  };
}

/** A peer that has gone silent never answers a goodbye. */
export async function hangUp(client: pg.Client): Promise<void> {
  const ending = client.end().catch(() => undefined);
  await pTimeout(ending, { milliseconds: GOODBYE_TIMEOUT_MS, message: false });
  client.connection.stream.destroy();
}

/**
 * A time limit cannot tell a long query from a dead connection. So when a query is silent, a second
 * connection asks the database if it is still at work on it. If not, the first is cut, and the query fails.
 */
export async function cutWhenSilent(client: pg.Client, url: string): Promise<void> {
  client.on('error', () => {}); // It shows at the next query.
  const socket = client.connection.stream as Socket;
  const progress = (): string =>
    [socket.bytesRead, socket.bytesWritten, socket.writableLength].join();
  const isWaiting = (): boolean => !(client as { readyForQuery?: boolean }).readyForQuery;
  // No process has this number, so silence at the very first query cuts the connection too.
  let pid = 0;

  async function look(before: string): Promise<void> {
    if (socket.destroyed) return;
    const isSilent = (): boolean => isWaiting() && progress() === before;
    if (isSilent() && !(await isAtWork(url, pid)) && isSilent())
      return void socket.destroy(new Error('The connection to the database has gone silent'));
    const now = progress();
    setTimeout(() => void look(now), SILENCE_MS).unref();
  }
  void look('');
  pid = (await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid')).rows[0]?.pid ?? 0;
}

async function isAtWork(url: string, pid: number): Promise<boolean> {
  const client = new pg.Client({ ...sessionSettings(url), query_timeout: CONNECT_TIMEOUT_MS });
  client.on('error', () => {});
  try {
    await client.connect();
    const { rowCount } = await client.query(
      `SELECT FROM pg_stat_activity WHERE pid = $1 AND (wait_event_type IS DISTINCT FROM 'Client'
        OR state_change > clock_timestamp() - interval '500 milliseconds')`,
      [pid],
    );
    return rowCount !== 0;
  } catch (error) {
    // A database that refuses one more connection is at least there.
    return error instanceof pg.DatabaseError;
  } finally {
    void hangUp(client);
  }
}
