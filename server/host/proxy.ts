/** The outbound proxy. Node's `fetch` reads none of the usual variables by itself. */
import { BlockList, isIP } from 'node:net';
import type { Dispatcher } from 'undici';
import { causeOf } from './errors';

let applied: Promise<void> | undefined;

/** Sends each later `fetch` of this process by the way that the environment names. */
export function useProxy(): Promise<void> {
  return (applied ??= apply());
}

async function apply(): Promise<void> {
  const plain = proxyIn('HTTP_PROXY');
  const secure = proxyIn('HTTPS_PROXY') ?? plain;
  if (!secure) return;
  const exceptions = variable('NO_PROXY');
  const { Agent, Pool, ProxyAgent, setGlobalDispatcher } = await import('undici');

  // Undici would report a refused tunnel as a cancelled request, and retry a dropped one without a pause.
  function tunnels(proxy: URL, options: object): Dispatcher {
    const pool = new Pool(proxy, options);
    const open = pool.connect.bind(pool);
    async function connect(request: Dispatcher.ConnectOptions): Promise<Dispatcher.ConnectData> {
      const answer = await open(request).catch((error: unknown) => {
        throw new Error(`The proxy cannot be reached: ${causeOf(error)}`);
      });
      if (answer.statusCode === 200) return answer;
      answer.socket.on('error', () => {}).destroy();
      throw new Error(`The proxy answers HTTP ${answer.statusCode}`);
    }
    return Object.assign(pool, { connect });
  }

  function routeTo(origin: string | URL, options: object): Dispatcher {
    const url = new URL(origin);
    const uri = url.protocol === 'https:' ? secure : plain;
    if (!uri || isExcepted(url, exceptions)) return new Pool(origin, options);
    // Plain HTTP is not tunnelled, since most proxies open tunnels only to port 443.
    return new ProxyAgent({ uri, proxyTunnel: false, clientFactory: tunnels });
  }
  setGlobalDispatcher(new Agent({ factory: routeTo }));
}

function variable(name: string): string {
  return (process.env[name.toLowerCase()] || process.env[name] || '').trim();
}

function proxyIn(name: string): string | null {
  const given = variable(name);
  if (!given) return null;
  const url = given.includes('://') ? given : `http://${given}`;
  if (/^https?:\/\/[^/?#]+\/?$/i.test(url) && URL.canParse(url) && !/%(?![\da-f]{2})/i.test(url))
    return url;
  // The value is not repeated, since it may hold a password.
  throw new Error(
    `${name} must look like http://user:password@host:3128. In a name or a password, write # as %23, / as %2F, ? as %3F, @ as %40 and % as %25.`,
  );
}

/** Each entry is `*`, a name with all below it, an address or a range. It may end with a port. */
export function isExcepted({ hostname, port, protocol }: URL, list: string): boolean {
  const bare = (host: string): string => host.replace(/^\*?\.|[[\]]|\.$/g, '').toLowerCase();
  const host = bare(hostname);
  const ownPort = port || (protocol === 'https:' ? '443' : '80');
  return list.split(/[\s,]+/).some((entry) => {
    const [, given = entry, onlyPort = ownPort] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
    const name = bare(given);
    if (!name || onlyPort !== ownPort) return false;
    if (name === '*') return true;
    return isIP(host) ? isInRange(host, name) : `.${host}`.endsWith(`.${name}`);
  });
}

function isInRange(address: string, range: string): boolean {
  const [family, width] = isIP(address) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
  const [, first = range, bits = width] = /^(.*)\/(\d+)$/.exec(range) ?? [];
  if (isIP(first) !== isIP(address) || Number(bits) > width) return false;
  const addresses = new BlockList();
  addresses.addSubnet(first, Number(bits), family);
  return addresses.check(address, family);
}
