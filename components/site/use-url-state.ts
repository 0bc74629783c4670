import { useSearchParams } from 'next/navigation';
import { type Query, withQuery } from './api';

/** Every view has a URL, so what is chosen on a page lives in its query. */
export function useUrlState(): [URLSearchParams, typeof changeUrl] {
  return [useSearchParams(), changeUrl];
}

export function changeUrl(changes: Query): void {
  const present = Object.fromEntries(new URLSearchParams(location.search));
  history.replaceState(null, '', withQuery(location.pathname, { ...present, ...changes }));
}
