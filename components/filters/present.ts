/** The moment from which a period such as "the latest hour" is counted back. */
import { usePathname } from 'next/navigation';
import { create } from 'zustand';
import { DAY_MS, HOUR_MS, type Instant } from '@/domain/basics/time';
import { serverNow } from '../data/server-clock';
import { useUrlState } from '../data/use-url-state';

/** The values of `last` in a URL. */
export const LATEST_MS = new Map([
  ['1h', HOUR_MS],
  ['24h', DAY_MS],
  ...[7, 30, 90, 365].map((days): [string, number] => [`${days}d`, days * DAY_MS]),
]);

const useRefreshes = create(() => 0);
let present = { view: '', at: 0 };

function presentOf(view: string): Instant {
  if (present.view !== view) present = { view, at: serverNow() };
  return present.at;
}

/** All parts of a page share it. It stands still until another view is chosen or the page is refreshed. */
export function usePresent(): Instant {
  const [url] = useUrlState();
  return presentOf([usePathname(), url.get('crossing'), url.get('last'), useRefreshes()].join());
}

export function refreshPresent(): void {
  useRefreshes.setState((count) => count + 1, true);
}
