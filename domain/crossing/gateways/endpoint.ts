export interface Endpoint {
  host: string;
  port: number;
}

const HOST_AND_PORT = /^(?:\[([\da-f.]*:[\da-f:.]+)\]|(\w[\w.-]*))(?::(\d{1,5}))?$/;
const OCTET = /^(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)$/;

/** Reads `host` or `host:port`, with an IPv6 address in brackets. */
export function parseEndpoint(text: string, defaultPort: number): Endpoint | null {
  const [, inBrackets, name, digits] = HOST_AND_PORT.exec(text.trim().toLowerCase()) ?? [];
  const host = inBrackets ?? name;
  const port = Number(digits ?? defaultPort);
  if (!host || port < 1 || port > 0xffff) return null;
  // A resolver would take 210 for 0.0.0.210, and 10.0.0.010 for 10.0.0.8.
  const labels = name?.split('.') ?? [];
  const isNumeric = /^(\d+|0x[\da-f]*)$/.test(labels.at(-1) ?? '');
  const isSound = !isNumeric || (labels.length === 4 && labels.every((each) => OCTET.test(each)));
  return isSound ? { host, port } : null;
}

export function hostAndPort({ host, port }: Endpoint): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
