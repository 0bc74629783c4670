import type { ServerOptions } from '../host/options';
import type { FeedSource } from '../imports/fetch-feed';

const HEADER = /^(?:([^\s=]+)=)?([\w!#$%&'*+.^`|~-]+):[ \t]*([\t\x20-\x7e]{1,8000})$/;

/** A header goes only to the host that it names. No error repeats one, since it may hold a key. */
export function feedSources({
  realtimeUrl = [],
  realtimeHeader = [],
}: Pick<ServerOptions, 'realtimeUrl' | 'realtimeHeader'>): FeedSource[] {
  const hosts = new Set(realtimeUrl.map((address) => new URL(address).host));
  const headers = realtimeHeader.map((text) => {
    const [, given, name, value] = HEADER.exec(text.trim()) ?? [];
    if (!name || !value)
      throw new Error(
        '--realtime-header must look like "Name: value" or "host=Name: value", in ASCII.',
      );
    const host = given?.toLowerCase() ?? (hosts.size === 1 ? [...hosts][0] : undefined);
    if (host && hosts.has(host)) return { host, name, value };
    throw new Error(
      `--realtime-header must name the host of a --realtime-url, as in "${[...hosts][0] ?? 'host'}=Name: value".`,
    );
  });
  return realtimeUrl.map((address) => {
    const { host } = new URL(address);
    const own = headers.filter((header) => header.host === host);
    return {
      name: host,
      fetch: () =>
        Promise.resolve({ address, headers: own.map(({ name, value }) => [name, value]) }),
    };
  });
}
