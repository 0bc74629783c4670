import { isIPv6 } from 'node:net';
import { unescape } from 'node:querystring';

export function urlFor(scheme: string, host: string, port: number): string {
  return `${scheme}://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

export function withoutCredentials(url: string): string {
  const { protocol, host } = new URL(url);
  return `${protocol}//${host}`;
}

/** `fetch` refuses an address that holds a name and a password. No error may show the `secrets`. */
export function withBasicAuth(address: string): { url: URL; headers: Headers; secrets: string[] } {
  const url = new URL(address);
  const headers = new Headers();
  if (!url.username && !url.password) return { url, headers, secrets: [] };
  // Unlike decodeURIComponent, this takes a lone % as it stands.
  const user = unescape(url.username);
  const password = unescape(url.password);
  const basic = Buffer.from(`${user}:${password}`).toString('base64');
  const secrets = [basic, password || user, url.password];
  headers.set('authorization', `Basic ${basic}`);
  [url.username, url.password] = ['', ''];
  return { url, headers, secrets };
}

export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d+){3}|::1|\[::1\])$/i.test(host);
}
