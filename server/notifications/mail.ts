import { createHash } from 'node:crypto';
import { Socket } from 'node:net';
import { unescape } from 'node:querystring';
import { MINUTE_MS, SECOND_MS } from '@/domain/basics/time';
import { NO_SMTP } from '@/domain/events/notifications';
import { messageOf } from '../host/errors';
import type { ServerOptions } from '../host/options';
import { ATTEMPT_MS, type Failure, problemIn } from './failure';
import type { Message } from './message';

export type MailServer = Pick<ServerOptions, 'smtpUrl' | 'mailFrom'> & { ca?: Buffer };

/** To give up on the last answer is to send the mail twice, so it gets long (RFC 5321 §4.5.3.2.6). */
const LIMITS = { handOverMs: ATTEMPT_MS, lastAnswerMs: 10 * MINUTE_MS };
/** A relay may hold its greeting back on purpose, or while it looks our name up. */
const GREETING_MS = MINUTE_MS;

export async function sendMail(
  to: string,
  { subject, text, calls }: Message,
  { smtpUrl, mailFrom: from = '', ca }: MailServer,
  stopped: AbortSignal,
  { handOverMs, lastAnswerMs } = LIMITS,
): Promise<Failure | null> {
  if (!smtpUrl) return { problem: NO_SMTP, isRefusal: true };
  const { createTransport } = await import('nodemailer');
  const { parseConnectionUrl } = await import('nodemailer/lib/shared');
  // Nodemailer's own limits start afresh at each byte, and it cannot be stopped. So the socket is ours.
  const socket = new Socket().on('error', () => {});
  let giveUp: (why: unknown) => void = () => {};
  const givenUp = new Promise<never>((_, reject) => (giveUp = reject));
  let timer: NodeJS.Timeout | undefined;
  function allow(ms: number): void {
    clearTimeout(timer);
    timer = setTimeout(giveUp, ms, new Error(`No answer within ${ms / SECOND_MS} s`));
  }
  allow(handOverMs);
  stopped.addEventListener('abort', giveUp);

  // The same at each attempt, so that a mail program can tell a repeat.
  const id = createHash('sha256')
    .update(calls.map((call) => call.id).join())
    .digest('hex');
  const messageId = `<${id.slice(0, 32)}@${/@([\w.-]+)/.exec(from)?.[1] ?? 'ledvogter.invalid'}>`;
  let isOver = false;
  try {
    const given = parseConnectionUrl(smtpUrl) as { greetingTimeout?: number; tls?: object };
    const greetingMs = Number(given.greetingTimeout) || GREETING_MS;
    socket.once('connect', () => isOver || allow(greetingMs));
    socket.once('data', () => isOver || allow(handOverMs));
    const transport = createTransport({
      ...given,
      // To name a CA is to expect TLS, so a relay that stops offering it is not written to in the clear.
      ...(ca && { requireTLS: true, tls: { ...given.tls, ca } }),
      socket,
      greetingTimeout: 2 * greetingMs,
      socketTimeout: 2 * lastAnswerMs,
    });
    transport.use('stream', ({ message }, done) => {
      // It is read only once the server has asked for it.
      message.processFunc((stream) => stream.once('end', () => isOver || allow(lastAnswerMs)));
      done();
    });
    await Promise.race([transport.sendMail({ from, to, subject, text, messageId }), givenUp]);
    return null;
  } catch (error) {
    const { responseCode = 0 } = error as { responseCode?: number };
    const { password } = new URL(smtpUrl);
    return {
      problem: problemIn(messageOf(error), [password, unescape(password)]),
      isRefusal: responseCode >= 500,
    };
  } finally {
    isOver = true;
    clearTimeout(timer);
    stopped.removeEventListener('abort', giveUp);
    // A socket that is destroyed while its name is looked up would still connect.
    socket.destroy().once('connect', () => socket.destroy());
  }
}
