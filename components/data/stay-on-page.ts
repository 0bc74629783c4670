/**
 * A desk that leaves its page while the server is away gets the browser's error page, which makes
 * no sound and never comes back. These are the ways in which it could leave.
 */
import { useLive } from './live-store';

const RETRY_MS = 1000;

const isLost = (): boolean => useLive.getState().connection === 'lost';
const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, RETRY_MS));

export function stayOnPage(signal: AbortSignal): void {
  addEventListener('click', refuseLink, { capture: true, signal });
  // F5 and the like cannot be refused, but the browser will ask first.
  addEventListener('beforeunload', (event) => isLost() && event.preventDefault(), { signal });

  // Next.js answers a failed fetch of a page by loading it as a document. So that fetch never fails.
  const plainFetch = fetch;
  window.fetch = async (input, init) => {
    const { pathname } = new URL(input instanceof Request ? input.url : input, location.href);
    if (!pathname.endsWith('.txt') || pathname.startsWith('/api/')) return plainFetch(input, init);
    for (;;) {
      try {
        const response = await plainFetch(input, init);
        // The connection may also break in the middle of the body.
        await response.clone().arrayBuffer();
        if (response.status < 500) return response;
      } catch (error) {
        if (init?.signal?.aborted) throw error;
      }
      await pause();
    }
  };
  signal.addEventListener('abort', () => (window.fetch = plainFetch));
}

/** Otherwise the page would open when the server returns, and hide the alarms. They are on `/`. */
function refuseLink(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest('a') : null;
  if (isLost() && link?.origin === location.origin && link.pathname !== '/') event.preventDefault();
}

/** Reloads the page as soon as the server can give it. The returned function calls that off. */
export function reloadWhenPossible(afterMs: number): () => void {
  let isWanted = true;
  async function attempt(): Promise<void> {
    const signal = AbortSignal.timeout(5 * RETRY_MS);
    const response = await fetch('/activez', { signal, cache: 'no-store' }).catch(() => null);
    if (!isWanted) return;
    if (response?.ok && !isLost()) location.reload();
    else timer = setTimeout(() => void attempt(), RETRY_MS);
  }
  let timer = setTimeout(() => void attempt(), afterMs);
  return () => {
    isWanted = false;
    clearTimeout(timer);
  };
}
