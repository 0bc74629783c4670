import { SECOND_MS } from '@/domain/basics/time';
import { Unreadable } from '../files/text/cells';
import { causeOf } from '../host/errors';
import { useProxy } from '../host/proxy';
import { withBasicAuth } from '../host/urls';

/** The silence counts while connecting, before the first byte, and between any two. */
const LIMITS = { silenceS: 10, totalS: 60, megabytes: 100 };
/** However long a feed asks to be left alone. */
const MAX_RETRY_AFTER_S = 3600;
/** After a 429 that names no time. Limits are mostly by the minute. */
const USUAL_RETRY_AFTER_S = 60;

export interface FeedRequest {
  address: string;
  headers?: [name: string, value: string][];
}

export interface FeedSource {
  /** Shown to admins and logged, so it holds no key. */
  name: string;
  /** What to ask for, or the answer itself for a feed that is made up. */
  fetch(): Promise<FeedRequest | Uint8Array>;
}

export class FeedIsBusy extends Unreadable {
  constructor(
    status: number,
    readonly retryAfterS: number,
  ) {
    super(
      `Kilden svarer HTTP ${status}, og spørges igen efter ${retryAfterS} s. Sker det tit, så hæv --realtime-every-s.`,
      `The feed answers HTTP ${status}, and is asked again after ${retryAfterS} s. If that is frequent, raise --realtime-every-s.`,
    );
  }
}

export async function fetchFeed(
  { address, headers: given = [] }: FeedRequest,
  { silenceS, totalS, megabytes } = LIMITS,
): Promise<Uint8Array> {
  // This runs in a job process, which the server's own choice of proxy does not reach.
  await useProxy();
  const { url, headers } = withBasicAuth(address);
  headers.set('accept', 'application/x-protobuf, application/xml, */*;q=0.1');
  for (const [name, value] of given) headers.set(name, value);
  const request = new AbortController();
  const giveUp = (afterS: number, problem: Unreadable): NodeJS.Timeout =>
    setTimeout(() => request.abort(problem), afterS * SECOND_MS);
  const silence = giveUp(
    silenceS,
    new Unreadable(`Kilden tav i ${silenceS} s.`, `The feed was silent for ${silenceS} s.`),
  );
  const total = giveUp(
    totalS,
    new Unreadable(`Svaret tog over ${totalS} s.`, `The answer took over ${totalS} s.`),
  );
  try {
    // Only the address that an admin has given is ever called.
    const response = await fetch(url, {
      headers,
      redirect: 'manual',
      signal: request.signal,
    });
    if (!response.ok) throw refusalIn(response);
    const chunks: Uint8Array[] = [];
    let bytes = 0;
    silence.refresh();
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      silence.refresh();
      chunks.push(chunk);
      if ((bytes += chunk.length) > megabytes * 1024 ** 2)
        throw new Unreadable(
          `Svaret er over ${megabytes} MB.`,
          `The answer is over ${megabytes} MB.`,
        );
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (error instanceof Unreadable) throw error;
    const why = causeOf(error);
    throw new Unreadable(`Kilden kan ikke nås (${why}).`, `The feed cannot be reached (${why}).`);
  } finally {
    clearTimeout(silence);
    clearTimeout(total);
    request.abort();
  }
}

function refusalIn({ status, headers }: Response): Unreadable {
  const given = headers.get('retry-after') ?? '';
  // A date is counted from the feed's own clock, which may differ from ours.
  const answeredAt = Date.parse(headers.get('date') ?? '') || Date.now();
  const askedS = /^\d+$/.test(given)
    ? Number(given)
    : Math.ceil((Date.parse(given) - answeredAt) / SECOND_MS);
  const waitS = Number.isNaN(askedS) && status === 429 ? USUAL_RETRY_AFTER_S : askedS;
  if (waitS > 0) return new FeedIsBusy(status, Math.min(waitS, MAX_RETRY_AFTER_S));
  return new Unreadable(`Kilden svarer HTTP ${status}.`, `The feed answers HTTP ${status}.`);
}
