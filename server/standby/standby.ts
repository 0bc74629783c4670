import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import type { DataFolder } from '../host/data-folder';
import { listenFailure, messageOf } from '../host/errors';
import type { ServerOptions } from '../host/options';
import type { Teardown } from '../host/teardown';
import { readCertificate } from '../host/tls';
import { urlFor } from '../host/urls';
import { createWebServer } from '../host/web-server';
import { readOldSpool } from '../journal/old-spool';
import { copyLeftovers, openLocalLog } from '../journal/open-journal';
import { lastRecordOf } from '../journal/snapshot';
import { standbyMetrics } from '../monitor/metrics';
import { openStoreThread } from '../store/store-thread';

const HAND_OVER_INTERVAL_MS = 1000;
const STANDING_BY = {
  error: { code: 'standby', message: 'This server stands by. Another is the active one.' },
};

/** A standby takes nothing in and shows nothing. It answers only its probes. Returns its address. */
export async function standBy(
  options: ServerOptions,
  folder: DataFolder,
  teardown: Teardown,
): Promise<string> {
  const { host, port } = options;
  const tls = readCertificate('--tls', options.tlsCert, options.tlsKey);
  const metrics = standbyMetrics();
  const server = createWebServer(tls, ({ url: path }, response) => {
    if (path === '/metrics') {
      response.setHeader('content-type', metrics.contentType);
      return void metrics.metrics().then((text) => response.end(text));
    }
    const isProbe = path === '/healthz';
    response.writeHead(isProbe ? 200 : 503, { 'content-type': 'application/json' });
    response.end(JSON.stringify(isProbe ? { status: 'ok' } : STANDING_BY));
  });
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw listenFailure(error, host, port, '--port');
  });
  teardown.add(() => {
    server.close().closeAllConnections();
    return once(server, 'close');
  });

  await handOverWhenAble(options, folder, teardown);
  return urlFor(tls ? 'https' : 'http', host, (server.address() as AddressInfo).port);
}

/** A log whose term still runs is left as it is, since this server may yet go on from it. */
async function handOverWhenAble(
  { databaseUrl: url = '', log }: ServerOptions,
  folder: DataFolder,
  teardown: Teardown,
): Promise<void> {
  const last = lastRecordOf(await openLocalLog(folder));
  const term = last?.installation.term ?? (await readOldSpool(folder))?.term;
  if (term === undefined) return;
  const store = openStoreThread({ url });
  let isDone = false;
  let lastCause = '';

  async function handOver(): Promise<void> {
    try {
      if (isDone || (await store.readInstallation()).term === term) return;
      await copyLeftovers(folder, store);
      isDone = true;
      log.info('The local log has been handed over to the active server');
      await store.close();
    } catch (error) {
      const cause = messageOf(error);
      if (cause !== lastCause) log.error({ cause }, 'The local log cannot be handed over yet');
      lastCause = cause;
    }
  }

  let round = Promise.resolve();
  // A takeover opens the log next, so no round may be under way.
  teardown.add(() => store.close().then(() => round));
  teardown.rounds(HAND_OVER_INTERVAL_MS, () => (round = handOver()));
}
