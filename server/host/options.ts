import { resolve } from 'node:path';
import type { Logger } from 'pino';
import type { RoleMapping } from '@/domain/basics/sign-on';
import type { Clock } from '@/domain/basics/time';
import { isLoopback } from './urls';

/** Named as the options of `serve`, which docs/command-line.md explains. */
export interface ServerOptions extends Partial<Retention> {
  data: string;
  databaseUrl?: string;
  minFreeMb?: number;
  backupDir?: string;
  backupEveryS?: number;
  backupKeep?: number;
  timeZone?: string;

  host: string;
  port: number;
  tlsCert?: string;
  tlsKey?: string;
  publicUrl?: string;
  trustProxy?: string;
  pmtiles?: string;
  tileUrl?: string;
  tileAttribution?: string;
  /** Without it, no desk is missed. */
  deskAlarmAfterS?: number;

  oidcIssuer?: string;
  oidcClientId?: string;
  oidcClientSecret?: string;
  oidcRolesClaim?: string;
  oidcRole?: RoleMapping;
  oidcScope?: string;

  mqttHost?: string;
  mqttPort: number;
  mqttTlsCert?: string;
  mqttTlsKey?: string;
  mqttUrl?: string;
  mqttUsername?: string;
  mqttPassword?: string;
  mqttCa?: string;
  sparkplugHostId?: string;
  iec104TlsCert?: string;
  iec104TlsKey?: string;

  realtimeUrl?: string[];
  realtimeHeader?: string[];
  realtimeEveryS?: number;

  smtpUrl?: string;
  smtpCa?: string;
  mailFrom?: string;
  answerHost?: string;
  answerPort?: number;
  answerUrl?: string;

  clock: Clock;
  log: Logger;
}

/** A command that works on this installation from any folder. A database's URL may hold its password. */
export function commandFor(
  { data, databaseUrl }: Pick<ServerOptions, 'data' | 'databaseUrl'>,
  words: string,
): string {
  const where = databaseUrl ? '--database-url URL' : `--data ${JSON.stringify(resolve(data))}`;
  // The offline bundle names its own command, since npx would ask a registry.
  return `${process.env.LEDVOGTER_COMMAND ?? 'npx ledvogter'} ${words} ${where}`;
}

export const ADD_FIRST_USER = 'user add NAME --role admin --role supervisor --role maintenance';

export function plainTextWarnings(options: ServerOptions): string[] {
  const { host, mqttHost = host, mqttUrl, tlsCert, mqttTlsCert } = options;
  const broker = mqttUrl ? new URL(mqttUrl) : null;
  const warnings = [
    !tlsCert &&
      !isLoopback(host) &&
      `The pages are served on ${host} without TLS, so passwords and commands cross the network in the clear. Give --tls-cert and --tls-key, or listen on loopback behind a proxy.`,
    !broker &&
      !mqttTlsCert &&
      !isLoopback(mqttHost) &&
      `The broker listens on ${mqttHost} without TLS, so device passwords cross the network in the clear. Give --mqtt-tls-cert and --mqtt-tls-key.`,
    broker &&
      /^(mqtt|ws):$/.test(broker.protocol) &&
      !isLoopback(broker.hostname) &&
      `The broker at ${broker.host} is reached without TLS. Use mqtts://.`,
  ];
  return warnings.filter((warning) => typeof warning === 'string');
}

export interface Retention {
  keepStatusesDays: number;
  keepDays: number;
  keepVisitorsDays: number;
  /** Measures how long the server has run. Nobody can set it. */
  stopwatch?: Clock;
}
