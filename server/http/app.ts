import { fastifyCookie } from '@fastify/cookie';
import { fastifyHelmet } from '@fastify/helmet';
import { fastify, type FastifyError, type FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import { Refusal, type RefusalKind } from '@/domain/refusal';
import type { Journal } from '../journal/journal';
import type { Metrics } from '../metrics';
import type { Monitor } from '../monitor/monitor';
import { hasForeignOrigin, type Access } from './access';
import { contentSecurityPolicy, readPages, servePages } from './pages';
import { readInput, type Route } from './route';

const API_ROOT = '/api/v1';
const MAX_BODY_BYTES = 16 * 1024;

const HTTP_STATUS: Record<RefusalKind, number> = {
  'bad-input': 400,
  'not-signed-in': 401,
  forbidden: 403,
  'not-found': 404,
  conflict: 409,
  throttled: 429,
  unavailable: 503,
};

interface AppParts {
  routes: Route[];
  access: Access;
  monitor: Monitor;
  journal: Journal;
  metrics: Metrics;
  log: Logger;
}

export async function createApp(parts: AppParts): Promise<FastifyInstance> {
  const app = fastify({ bodyLimit: MAX_BODY_BYTES, forceCloseConnections: true });
  const pages = readPages();

  await app.register(fastifyCookie);
  await app.register(fastifyHelmet, {
    contentSecurityPolicy: contentSecurityPolicy(pages),
    frameguard: { action: 'deny' },
  });
  app.addHook('onRequest', (request, _, done) => {
    if (!hasForeignOrigin(request.headers)) return done();
    done(new Refusal('forbidden', 'foreign-origin', 'Requests from other sites are refused.'));
  });
  acceptEmptyJson(app);
  app.setErrorHandler((error: FastifyError, request, reply) => {
    const { status, ...body } = explain(error);
    if (status === 500) parts.log.error({ err: error, url: request.url }, 'A request failed');
    return reply.status(status).send({ error: body });
  });

  for (const route of parts.routes) addRoute(app, route, parts);
  addProbes(app, parts);
  await servePages(app, pages);
  return app;
}

function addRoute(app: FastifyInstance, route: Route, { access, journal }: AppParts): void {
  const { method, needs } = route;
  app.route<{ Params: { id?: string } }>({
    method,
    url: API_ROOT + route.path,
    // Before the body is read, so that a stranger learns nothing from how it is judged.
    onRequest(request, reply, done) {
      void reply.header('cache-control', 'no-store');
      if (needs !== 'anyone') access.require(request.headers, needs);
      done();
    },
    async handler(request, reply) {
      const { headers, params } = request;
      const user = needs === 'anyone' ? access.userIn(headers) : access.require(headers, needs);
      const input = readInput(route, request);
      try {
        const body = await route.handle({ user, id: params.id ?? '', input, request, reply });
        void reply.status(route.status ?? 200);
        return body;
      } finally {
        // Nothing is reported, a refusal included, before the journal has it.
        await journal.settled();
      }
    },
  });
}

function addProbes(app: FastifyInstance, { monitor, metrics }: AppParts): void {
  app.get('/healthz', () => ({ status: 'ok' }));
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
    (request, body, done) =>
      body === '' ? done(null, undefined) : void parseJson(request, body, done),
  );
}

function explain(error: FastifyError): { status: number; code: string; message: string } {
  const { message, statusCode = 500 } = error;
  if (error instanceof Refusal)
    return { status: HTTP_STATUS[error.kind], code: error.code, message };
  if (statusCode === 413) {
    return { status: 400, code: 'too-large', message: `The body is over ${MAX_BODY_BYTES} bytes.` };
  }
  if (statusCode === 415)
    return { status: 400, code: 'bad-input', message: 'The body must be JSON.' };
  if (statusCode < 500) return { status: 400, code: 'bad-input', message };
  return { status: 500, code: 'internal', message: 'Ledvogter failed. Its log has the cause.' };
}
