import { finished, Readable } from 'node:stream';
import { fastifyCookie } from '@fastify/cookie';
import { fastifyHelmet } from '@fastify/helmet';
import { fastify, type FastifyInstance } from 'fastify';
import { Refusal } from '@/domain/basics/refusal';
import { MAX_FILE_BYTES } from '@/domain/crossing/register';
import type { StreetMap } from '../files/map/pmtiles';
import { messageOf } from '../host/errors';
import type { ServerOptions } from '../host/options';
import type { Certificate } from '../host/tls';
import { createWebServer } from '../host/web-server';
import type { Journal } from '../journal/journal';
import type { Metrics } from '../monitor/metrics';
import type { Monitor } from '../monitor/monitor';
import type { Access } from './access';
import { failureHandler, refuseUnreadable } from './failures';
import { readInput } from './input';
import { contentSecurityPolicy, readPages, servePages } from './pages';
import { type Repeats, RUN_HEADER } from './repeats';
import { API_ROOT, type Route, takesKey } from './route';
import { serveStreets } from './streets';

const MAX_BODY_BYTES = 16 * 1024;
/** Millions of them would take seconds to parse. Acknowledging 50,000 alarms takes 150,000. */
const MAX_JSON_VALUES = 200_000;

export interface AppParts {
  routes: Route[];
  access: Access;
  repeats: Repeats;
  monitor: Monitor;
  journal: Journal;
  metrics: Metrics;
  streets: StreetMap | null;
  tls: Certificate | null;
  options: ServerOptions;
}

export async function createApp(parts: AppParts): Promise<FastifyInstance> {
  const { access, tls, options } = parts;
  const app = fastify({
    bodyLimit: MAX_BODY_BYTES,
    forceCloseConnections: true,
    trustProxy: options.trustProxy ?? false,
    serverFactory: (handler) => createWebServer(tls, handler),
    routerOptions: { maxParamLength: 400 },
    frameworkErrors: failureHandler(options.log),
    clientErrorHandler: refuseUnreadable,
  });
  const pages = readPages();

  await app.register(fastifyCookie);
  await app.register(fastifyHelmet, {
    contentSecurityPolicy: contentSecurityPolicy(pages, options.tileUrl),
    frameguard: { action: 'deny' },
    // The railway's other servers may share the name's subdomains, and have no TLS.
    hsts: { includeSubDomains: false },
  });
  app.addHook('onRequest', (request, _, done) => {
    if (!access.hasForeignOrigin(request.headers)) return done();
    done(new Refusal('forbidden', 'foreign-origin', 'Requests from other sites are refused.'));
  });
  acceptEmptyJson(app);
  app.setErrorHandler(failureHandler(options.log));

  for (const route of parts.routes.filter(({ upload }) => !upload)) addRoute(app, route, parts);
  for (const route of parts.routes.filter(({ upload }) => upload))
    await addUpload(app, route, parts);
  addProbes(app, parts);
  if (parts.streets) serveStreets(app, parts.streets, access);
  await servePages(app, pages);
  return app;
}

function addRoute(
  app: FastifyInstance,
  route: Route,
  { access, repeats, journal, options }: AppParts,
): void {
  const { method, needs } = route;
  app.route<{ Params: { id?: string } }>({
    method,
    url: API_ROOT + route.path,
    bodyLimit: route.maxBytes ?? (route.upload || route.large ? MAX_FILE_BYTES : MAX_BODY_BYTES),
    // Before the body is read, so that a stranger learns nothing from how it is judged.
    onRequest(request, reply, done) {
      void reply.header('cache-control', 'no-store').header(RUN_HEADER, repeats.run);
      if (needs !== 'anyone') access.require(request, needs);
      done();
    },
    async handler(request, reply) {
      const { headers, params } = request;
      const user = needs === 'anyone' ? access.userIn(headers) : access.require(request, needs);
      if (/\p{C}/u.test(params.id ?? ''))
        throw new Refusal('not-found', 'not-found', 'No id looks like that.');
      const act = async (): Promise<unknown> => {
        const input = readInput(route, request, options.clock.now());
        return (await route.handle({ user, id: params.id ?? '', input, request, reply })) ?? {};
      };
      try {
        const body = await (user && takesKey(route) ? repeats.once(request, user, act) : act());
        void reply.status(route.status ?? 200);
        // Once a download has begun, its failure can no longer be answered.
        if (body instanceof Readable)
          finished(body, (error) => {
            if (error)
              options.log.error(
                { cause: messageOf(error), url: request.url },
                'An export broke off',
              );
          });
        return body;
      } finally {
        // No action is answered, not even by a refusal, before the journal has it.
        if (method !== 'GET') await requireSaved(journal, route);
      }
    },
  });
}

/** Signing in must work even then, or nobody could see the alarm. */
async function requireSaved(journal: Journal, { needs }: Route): Promise<void> {
  if ((await journal.saved()) || needs === 'anyone') return;
  throw new Refusal(
    'unavailable',
    'disk-failing',
    'The server’s disk cannot be written. What you did may be in force, but it is not saved.',
  );
}

async function addUpload(app: FastifyInstance, route: Route, parts: AppParts): Promise<void> {
  await app.register((own, _, done) => {
    // A file is taken as it is, whatever type its sender calls it.
    own.removeAllContentTypeParsers();
    own.addContentTypeParser('*', (_, __, parsed) => parsed(null));
    addRoute(own, route, parts);
    done();
  });
}

function addProbes(app: FastifyInstance, { monitor, metrics }: AppParts): void {
  app.get('/healthz', () => ({ status: 'ok' }));
  app.get('/activez', () => ({ status: 'active' }));
  app.get('/readyz', () => {
    if (monitor.listening) return { status: 'ready' };
    throw new Refusal('unavailable', 'not-ready', 'The broker is not connected.');
  });
  app.get('/metrics', async (_, reply) =>
    reply.type(metrics.registry.contentType).send(await metrics.registry.metrics()),
  );
}

/** Scripts often set the content type on every request, with a body or without. */
function acceptEmptyJson(app: FastifyInstance): void {
  const parseJson = app.getDefaultJsonParser('error', 'error');
  app.addContentTypeParser<string>(
    'application/json',
    { parseAs: 'string' },
    (request, body, done) => {
      if (body === '') return done(null, undefined);
      if (!hasTooManyValues(body)) return void parseJson(request, body, done);
      done(new Refusal('bad-input', 'too-large', `The body holds over ${MAX_JSON_VALUES} values.`));
    },
  );
}

function hasTooManyValues(json: string): boolean {
  const separators = /[{[,]/g;
  let count = 0;
  while (count <= MAX_JSON_VALUES && separators.test(json)) count++;
  return count > MAX_JSON_VALUES;
}
