import { SECOND_MS } from '@/domain/basics/time';
import type { Webhook } from '@/domain/events/notifications';
import { causeOf } from '../host/errors';
import { withBasicAuth } from '../host/urls';
import { ATTEMPT_MS, type Failure, problemIn } from './failure';
import { requestFor } from './formats';
import type { Message } from './message';

const MAX_ANSWER_BYTES = 4096;

export async function post(
  webhook: Webhook,
  message: Message,
  stopped: AbortSignal,
  limitMs = ATTEMPT_MS,
): Promise<Failure | null> {
  // Not AbortSignal.timeout: inside AbortSignal.any it can be collected before it fires.
  const limit = new AbortController();
  const end = (): void => limit.abort(new Error(`No answer within ${limitMs / SECOND_MS} s`));
  const timer = setTimeout(end, limitMs);
  stopped.addEventListener('abort', end);
  const secrets = Object.entries(webhook.headers).flatMap(([name, value]) =>
    /auth|key|token|secret/i.test(name) ? [value, value.replace(/^\S+ /, '')] : [],
  );
  try {
    const { url, headers, secrets: credentials } = withBasicAuth(webhook.address);
    secrets.push(...credentials);
    const { body, headers: usual } = requestFor(webhook, message);
    for (const [name, value] of Object.entries({ ...usual, ...webhook.headers }))
      headers.set(name, value);
    // Only the address that an admin has given is ever called.
    const response = await fetch(url, {
      method: 'POST',
      headers,
      body,
      redirect: 'manual',
      signal: limit.signal,
    });
    if (response.ok) return null;
    const { status } = response;
    const words = (await startOf(response)).trim();
    return {
      problem: problemIn(`HTTP ${status}${words && `: ${words}`}`, secrets),
      isRefusal: status < 500 && status !== 408 && status !== 429,
      retryAfterMs: retryAfterMs(response.headers),
    };
  } catch (error) {
    return { problem: problemIn(causeOf(error), secrets) };
  } finally {
    clearTimeout(timer);
    stopped.removeEventListener('abort', end);
    end(); // Drops what is left of the answer.
  }
}

/** As much as comes before the limit. */
async function startOf({ body }: Response): Promise<string> {
  const reader = body?.getReader();
  let start = Buffer.alloc(0);
  while (start.length < MAX_ANSWER_BYTES) {
    const piece = await reader?.read().catch(() => undefined);
    if (!piece?.value) break;
    start = Buffer.concat([start, piece.value]);
  }
  return start.toString('utf8', 0, MAX_ANSWER_BYTES);
}

/** Seconds, or a date by the receiver's own clock (RFC 9110 §10.2.3). */
function retryAfterMs(headers: Headers): number {
  const asked = headers.get('retry-after') ?? '';
  if (/^\d+$/.test(asked)) return Number(asked) * SECOND_MS;
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  return Math.max(0, Date.parse(asked) - now) || 0;
}
