import { join } from 'node:path';
import Database from 'libsql';
import { pino } from 'pino';
import { ROLES } from '@/domain/roles';
import { hashPassword, hashSecret } from '@/server/accounts/secrets';
import { withStore } from '@/server/cli/with-store';
import { startServer } from '@/server/start';
import { Caller, connectGateway, PASSWORD } from './clients';
import { aCrossing } from './samples';
import { scope, tempFolder, TestClock } from './scope';

export const silentLog = pino({ level: 'silent' });
const passwordHash = hashPassword(PASSWORD);

/** A data folder with a register, device passwords, and an account named for each role. */
export async function furnishedFolder(crossings = [aCrossing({ staleAfterS: 86_400 })]) {
  const data = tempFolder();
  await withStore(data, async (store) => {
    await store.replaceRegister(crossings, 0);
    for (const name of [...ROLES, 'supervisor2']) {
      await store.addUser(
        { name, roles: [name.replace('2', '')], passwordHash: await passwordHash },
        0,
      );
    }
    await store.setDemoDevicePasswords(
      new Map(crossings.map(({ id }) => [id, hashSecret(`pw-${id}`)])),
    );
  });
  return data;
}

/** The whole server in this process, on a real database and a real broker, with the test's clock. */
export async function startSite({ crossings = undefined, ...given } = {}) {
  const clock = new TestClock();
  const data = await furnishedFolder(crossings);
  const options = {
    data,
    host: '127.0.0.1',
    port: 0,
    mqttPort: 0,
    timeZone: 'Europe/Copenhagen',
    clock,
    log: silentLog,
    ...given,
  };
  let server = await startServer(options);
  scope.add(() => server.stop());
  const { url } = server;

  return {
    url,
    data,
    clock,
    mqttUrl: () => server.mqttUrl,
    stop: () => server.stop(),
    async start() {
      server = await startServer({ ...options, port: Number(new URL(url).port) });
    },
    async as(username) {
      const caller = new Caller(url);
      await caller.signIn(username);
      return caller;
    },
    gateway: (id = '210', more = {}) =>
      connectGateway(server.mqttUrl, id, { username: id, password: `pw-${id}`, ...more }),
  };
}

/** Holds the database's write lock until the returned function is called. */
export function lockDatabase(data) {
  const database = new Database(join(data, 'ledvogter.db'));
  database.exec('PRAGMA busy_timeout = 5000; BEGIN IMMEDIATE');
  const unlock = () => database.open && database.inTransaction && database.exec('ROLLBACK');
  scope.add(unlock);
  return unlock;
}
