import type { AddressInfo } from 'node:net';
import type { ConfigCache } from '../accounts/config-cache';
import type { Sessions } from '../accounts/sessions';
import { listenFailure } from '../host/errors';
import type { ServerOptions } from '../host/options';
import type { Teardown } from '../host/teardown';
import { urlFor } from '../host/urls';
import { deskCheck } from '../monitor/desk-check';
import type { Flood } from '../monitor/flood';
import type { Outbox } from '../notifications/outbox';
import { Access } from './access';
import { answerRoutes, listenForAnswers } from './answer-page';
import { type AppParts, createApp } from './app';
import { LiveFeed, PULSE_MS } from './live-feed';
import { withOpenApi } from './openapi';
import { Repeats } from './repeats';

interface Accounts {
  sessions: Sessions;
  config: ConfigCache;
}

export function createAccess(
  { sessions, config, isDemo }: Accounts & { isDemo: boolean },
  { publicUrl }: ServerOptions,
): Access {
  // Cookies do not tell ports apart, so a demo beside a real server needs a name of its own.
  return new Access(sessions, config, isDemo ? 'ledvogter_demo' : 'ledvogter', publicUrl);
}

/** Serves the pages, the API and the socket. Resolves with their address. */
export async function startHttp(
  parts: Omit<AppParts, 'options' | 'repeats'> & Accounts & { flood: Flood; outbox: Outbox },
  options: ServerOptions,
  teardown: Teardown,
): Promise<string> {
  const { access, sessions, config, monitor, flood, metrics, tls } = parts;
  const { host, port, clock } = options;
  const routes = withOpenApi(parts.routes, access.cookieName);
  const repeats = new Repeats(clock);
  const app = await createApp({ ...parts, routes, repeats, options });
  const answers = answerRoutes({ ...parts, clock });
  await app.register(answers);
  await listenForAnswers(answers, tls, options, teardown);
  const feed = new LiveFeed(app.server, { monitor, access, flood, clock, run: repeats.run });
  metrics.gauge('screens', 'Connected sockets', () => feed.screens);
  config.on('change', () => feed.checkSockets());
  sessions.on('ended', () => feed.checkSockets());
  teardown.add(() => app.close());
  teardown.add(() => feed.close());
  teardown.every(PULSE_MS, () => feed.pulse());
  const noteDesks = deskCheck(monitor, options);
  teardown.every(PULSE_MS, () => noteDesks(feed.desks));
  await app.listen({ host, port }).catch((error: unknown) => {
    throw listenFailure(error, host, port, '--port');
  });
  return urlFor(tls ? 'https' : 'http', host, (app.server.address() as AddressInfo).port);
}
