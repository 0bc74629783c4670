/** The page behind a call's link. It needs no sign-in and no script, and can only answer that one call. */
import { fastify, type FastifyInstance, type FastifyRequest } from 'fastify';
import { RateLimiterMemory } from 'rate-limiter-flexible';
import { z } from 'zod';
import type { Phrase } from '@/domain/basics/phrase';
import { Refusal } from '@/domain/basics/refusal';
import { type Clock, MINUTE_MS } from '@/domain/basics/time';
import { zonedIso } from '@/domain/basics/zoned-time';
import { numberOf } from '@/domain/crossing/crossing';
import { isoTime } from '@/domain/crossing/protocol';
import { FAULT_NAMES } from '@/domain/events/alarm-names';
import { type FaultRecord, isLesser, needsAnswer, stageOf } from '@/domain/events/faults';
import { accept, decline } from '@/domain/supervision/rules/fault-steps';
import { countCrossings, describeStretch } from '@/domain/supervision/silences';
import { openFault } from '@/domain/supervision/state/fold-faults';
import type { ConfigCache } from '../accounts/config-cache';
import { listenFailure } from '../host/errors';
import type { ServerOptions } from '../host/options';
import type { Teardown } from '../host/teardown';
import type { Certificate } from '../host/tls';
import { createWebServer } from '../host/web-server';
import type { Journal } from '../journal/journal';
import type { Monitor } from '../monitor/monitor';
import { sameCause, stepTogether } from '../notifications/call-out';
import { ANSWER_PATH, type Outbox } from '../notifications/outbox';
import { answerHtml, type AnswerPage } from './answer-html';

const MAX_BODY_BYTES = 1024;
/** For each link, and for each address that tries links which are not good. */
const REQUESTS_A_MINUTE = 30;
const ETA_MINUTES = { urgent: [15, 30, 45, 60, 90, 120], lesser: [30, 60, 120, 240, 1440, 4320] };

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy':
    "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'",
  'cache-control': 'no-store',
  // With no referrer at all, a browser posts the form with `Origin: null`.
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'x-robots-tag': 'noindex',
};

const answerSchema = z.object({
  answer: z.enum(['accept', 'decline']).default('accept'),
  minutes: z.coerce.number().int().min(1).optional(),
  eta: isoTime.nullish(),
});

const EXPIRED: Phrase = [
  'Linket er udløbet, eller fejlen er afsluttet. Ring til kontrolcentret.',
  'The link has expired, or the fault is closed. Phone the control centre.',
];
const THROTTLED: Phrase = ['For mange forsøg. Vent et minut.', 'Too many attempts. Wait a minute.'];
const UNREADABLE: Phrase = [
  'Svaret kunne ikke bruges. Vælg en ankomst inden for 30 dage.',
  'The answer could not be used. Choose an arrival within 30 days.',
];
const NOT_SAVED: Phrase = [
  'Svaret er modtaget, men kunne ikke gemmes. Ring til kontrolcentret.',
  'The answer has come, but could not be saved. Phone the control centre.',
];

export interface AnswerParts {
  outbox: Outbox;
  monitor: Monitor;
  config: ConfigCache;
  journal: Journal;
  clock: Clock;
}

type AnswerRequest = FastifyRequest<{ Params: { key: string } }>;

function standing(fault: FaultRecord, recipient: string, timeZone: string): Phrase | null {
  const { accepted } = fault.steps;
  if (stageOf(fault) === 'proved') return ['Fejlen er ophørt.', 'The fault has cleared.'];
  if (needsAnswer(fault)) {
    const hasDeclined = fault.calls.findLast(({ to }) => to === recipient)?.state === 'declined';
    return hasDeclined ? ['Du har meldt fra.', 'You have declined.'] : null;
  }
  if (accepted?.by !== recipient)
    return ['En anden har taget fejlen.', 'Someone else has taken it.'];
  if (fault.eta === null) return ['Du har taget fejlen.', 'You have accepted.'];
  const eta = zonedIso(timeZone)(fault.eta).slice(0, 16).replace('T', ' ');
  return [
    `Du har taget fejlen, og ventes ${eta}.`,
    `You have accepted, and are expected at ${eta}.`,
  ];
}

/** A plugin, so that it can stand on the control centre's listener and on one of its own. */
export function answerRoutes(parts: AnswerParts): (app: FastifyInstance) => Promise<void> {
  const { outbox, monitor, config, journal, clock } = parts;
  const limiter = new RateLimiterMemory({ points: REQUESTS_A_MINUTE, duration: 60 });

  /** Returns the status of the answer. */
  async function take(body: unknown, fault: FaultRecord, by: string): Promise<number> {
    const given = answerSchema.safeParse(body).data;
    if (!given) return 400;
    const eta = given.minutes ? clock.now() + given.minutes * MINUTE_MS : given.eta;
    const step = given.answer === 'accept' ? accept : decline;
    try {
      stepTogether(fault, (each) => step(each, { user: by, by, eta }, monitor.duty), monitor);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.kind === 'bad-input') return 400;
      // A second press on the same button is no conflict.
      if (given.answer === 'decline' || fault.steps.accepted?.by !== by) return 409;
    }
    return (await journal.saved()) ? 200 : 503;
  }

  async function respond(request: AnswerRequest): Promise<[status: number, page: AnswerPage]> {
    const call = outbox.findByAnswerKey(request.params.key, clock.now());
    const { recipients, locale } = config.contents;
    const recipient = recipients.get(call?.recipient ?? '');
    const language = recipient?.language ?? locale?.language ?? 'da';
    const { consumedPoints } = await limiter.penalty(call?.id ?? request.ip);
    if (consumedPoints > REQUESTS_A_MINUTE) return [429, { language, notice: THROTTLED }];
    const crossing = monitor.crossing(call?.crossing ?? '');
    const before = crossing && openFault(monitor.recordOf(crossing.id));
    if (!call || !recipient || !before || before.id !== call.faultId)
      return [404, { language, notice: EXPIRED }];

    const status =
      request.method === 'POST' ? await take(readBody(request), before, call.recipient) : 200;
    const fault = openFault(monitor.recordOf(crossing.id)) ?? before;
    const stretch = sameCause(fault.id, monitor).map(({ place }) => place);
    const isMine = stageOf(fault) === 'accepted' && fault.steps.accepted?.by === call.recipient;
    const problem = { 400: UNREADABLE, 503: NOT_SAVED }[status];
    const page: AnswerPage = {
      language,
      heading: FAULT_NAMES[fault.kinds[0] ?? 'finding'],
      place:
        stretch.length > 0
          ? [countCrossings(stretch.length), describeStretch(stretch)]
          : [`${numberOf(crossing)} ${crossing.name}`],
      notice: problem ?? standing(fault, call.recipient, monitor.duty.timeZone),
      etaMinutes:
        needsAnswer(fault) || isMine
          ? ETA_MINUTES[fault.kinds.every(isLesser) ? 'lesser' : 'urgent']
          : [],
    };
    return [status, page];
  }

  return (app) => {
    app.removeAllContentTypeParsers();
    app.addContentTypeParser('*', { parseAs: 'string' }, (_, body, done) => done(null, body));
    app.route<{ Params: { key: string } }>({
      method: ['GET', 'POST'],
      url: `${ANSWER_PATH}/:key`,
      bodyLimit: MAX_BODY_BYTES,
      async handler(request, reply) {
        const [status, page] = await respond(request);
        return reply.status(status).headers(HEADERS).send(answerHtml(page));
      },
    });
    return Promise.resolve();
  };
}

/** A form, JSON or nothing. Null if it cannot be read. */
function readBody({ body, headers }: AnswerRequest): unknown {
  const text = typeof body === 'string' ? body : '';
  if (!text || !headers['content-type']?.includes('json'))
    return Object.fromEntries(new URLSearchParams(text));
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

/** It serves nothing else, so it can face a network that the control centre's listener must not. */
export async function listenForAnswers(
  routes: ReturnType<typeof answerRoutes>,
  tls: Certificate | null,
  { answerPort: port, answerHost, host, trustProxy = '' }: ServerOptions,
  teardown: Teardown,
): Promise<void> {
  if (port === undefined) return;
  const app = fastify({
    forceCloseConnections: true,
    trustProxy: trustProxy || false,
    serverFactory: (handler) => createWebServer(tls, handler),
  });
  await app.register(routes);
  teardown.add(() => app.close());
  await app.listen({ host: answerHost ?? host, port }).catch((error: unknown) => {
    throw listenFailure(error, answerHost ?? host, port, '--answer-port');
  });
}
