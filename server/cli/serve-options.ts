import { InvalidArgumentError, type Option } from 'commander';
import { DEFAULT_REALTIME_EVERY_S, MAX_FEEDS } from '@/domain/timetable/realtime';
import type { ServerOptions } from '../host/options';
import { DEFAULT_BACKUP_EVERY_S, DEFAULT_BACKUP_KEEP } from '../housekeeping/backups';
import { DEFAULT_MIN_FREE_MB } from '../housekeeping/disk';
import { feedSources } from '../trains/feed-sources';
import {
  checkUrl,
  mqttPortOption,
  option,
  portOption,
  retentionOptions,
  timeZoneOption,
  wholeNumber,
} from './options';
import { signOnFault, signOnOptions } from './sign-on-options';

function checked(test: (text: string) => boolean, demand: string): (text: string) => string {
  return (text) => {
    if (test(text)) return text;
    throw new InvalidArgumentError(`It must be ${demand}.`);
  };
}

const origin = checked(
  (text) => /^https?:\/\/[^/?#@]+\/?$/.test(text) && URL.canParse(text),
  'an address without a path, such as https://occ.example',
);
const tiles = checked(
  (text) =>
    /^https?:\/\/.*\{z\}/.test(text) &&
    text.includes('{x}') &&
    /\{-?y\}/.test(text) &&
    URL.canParse(text.replace('{s}', 'a')),
  'like https://tiles.example/{z}/{x}/{y}.png',
);
const topicLevel = checked(
  (text) => /^[^/+#]{1,64}$/.test(text),
  '1–64 characters without / + or #',
);

export const serveOptions = (): Option[] => [
  ...[
    option('--host <host>', 'the address to listen on').default('127.0.0.1'),
    portOption(),
    option('--tls-cert <file>', 'serve HTTPS with this PEM certificate chain'),
    option('--tls-key <file>', "the certificate's key"),
    option(
      '--public-url <url>',
      'the address that browsers use; for links in calls, and behind a proxy',
    ).argParser((text) => new URL(origin(text)).origin),
    option(
      '--trust-proxy <addresses>',
      'the proxies whose X-Forwarded headers count, comma-separated',
    ),
    option('--pmtiles <file>', 'draw streets from this PMTiles file'),
    option('--tile-url <url>', 'draw the map on these tiles').argParser(tiles),
    option('--tile-attribution <text>', 'the credit that the tiles ask for'),
    timeZoneOption(),
    option(
      '--desk-alarm-after-s <seconds>',
      "alarm when no operator's screen has been connected this long; 0 is never",
    )
      .default(120)
      .argParser(wholeNumber(86_400)),
  ].map((each) => each.helpGroup('Pages and API:')),
  ...signOnOptions().map((each) => each.helpGroup('Single sign-on:')),
  ...[
    option('--mqtt-host <host>', "the embedded broker's address, if not --host"),
    mqttPortOption(1883),
    option(
      '--mqtt-tls-cert <file>',
      'the embedded broker takes only TLS, with this PEM certificate chain',
    ),
    option('--mqtt-tls-key <file>', "the certificate's key"),
    option(
      '--iec104-tls-cert <file>',
      'the PEM certificate that Ledvogter shows to IEC 104 outstations',
    ),
    option('--iec104-tls-key <file>', "the certificate's key"),
    option('--mqtt-url <url>', 'use this broker instead of the embedded one'),
    option('--mqtt-username <name>', 'for that broker'),
    option('--mqtt-password <password>', 'for that broker; best given as the variable'),
    option('--mqtt-ca <file>', "the private CA of that broker's certificate"),
    option('--sparkplug-host-id <id>', 'the name in Sparkplug’s STATE topic')
      .default('ledvogter')
      .argParser(topicLevel),
  ].map((each) => each.helpGroup('Crossings:')),
  ...[
    option('--realtime-url <url>', 'a GTFS-Realtime or SIRI-ET feed; may repeat').argParser(
      (text, earlier: string[] = []) => [...earlier, ...text.split(/\s+/).filter(Boolean)],
    ),
    option(
      '--realtime-header <header>',
      'as "Name: value", or "host=Name: value" among several hosts; may repeat',
    ).argParser((text, earlier: string[] = []) => [
      ...earlier,
      ...text.split('\n').filter((line) => line.trim()),
    ]),
    option('--realtime-every-s <seconds>', 'how often each feed is fetched')
      .default(DEFAULT_REALTIME_EVERY_S)
      .argParser(wholeNumber(120, 1)),
  ].map((each) => each.helpGroup('Trains:')),
  ...[
    option('--smtp-url <url>', 'the mail server, as smtp://user:password@host:587 or smtps://'),
    option('--smtp-ca <file>', "that server's private CA, or its self-signed certificate"),
    option('--mail-from <address>', 'the sender of e-mail'),
    option(
      '--answer-port <port>',
      'also serve the page that answers a call, and nothing else, on this port',
    ).argParser(wholeNumber(65_535, 1)),
    option('--answer-host <host>', 'the address for that, if not --host'),
    option(
      '--answer-url <url>',
      'the address at which phones reach that page, if not --public-url',
    ).argParser((text) => new URL(origin(text)).origin),
  ].map((each) => each.helpGroup('Calling maintenance:')),
  ...[
    ...retentionOptions(),
    option('--min-free-mb <size>', "alarm when the data folder's disk has less free")
      .default(DEFAULT_MIN_FREE_MB)
      .argParser(wholeNumber(2 ** 40)),
    option('--backup-dir <dir>', 'write verified backups to this folder'),
    option(
      '--backup-every-s <seconds>',
      `the time between them (default: ${DEFAULT_BACKUP_EVERY_S})`,
    ).argParser(wholeNumber(366 * 86_400, 1)),
    option(
      '--backup-keep <count>',
      `how many are kept (default: ${DEFAULT_BACKUP_KEEP})`,
    ).argParser(wholeNumber(10_000, 1)),
  ].map((each) => each.helpGroup('Storage:')),
  option('--log-level <level>', 'the least that is logged')
    .choices(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'])
    .default('info'),
];

/** An option that would do nothing is refused, since whoever gave it believes that it does. */
export function checkServeOptions(options: Omit<ServerOptions, 'clock' | 'log'>): void {
  const { mqttUrl, mqttCa, mqttUsername, mqttPassword, mqttTlsCert, smtpUrl, mailFrom } = options;
  if (mqttUrl) checkUrl('--mqtt-url', mqttUrl);
  if (smtpUrl) checkUrl('--smtp-url', smtpUrl);
  const { realtimeUrl: feeds = [] } = options;
  for (const url of feeds) checkUrl('--realtime-url', url);
  feedSources(options);
  const faults = [
    signOnFault(options),
    feeds.length > MAX_FEEDS && `--realtime-url may be given at most ${MAX_FEEDS} times.`,
    smtpUrl && !mailFrom && '--smtp-url needs --mail-from.',
    options.smtpCa && !smtpUrl && '--smtp-ca needs --smtp-url.',
    options.backupEveryS && !options.backupDir && '--backup-every-s needs --backup-dir.',
    options.backupKeep && !options.backupDir && '--backup-keep needs --backup-dir.',
    options.answerPort && !options.answerUrl && '--answer-port needs --answer-url.',
    options.answerHost && !options.answerPort && '--answer-host needs --answer-port.',
    mqttUsername && !mqttUrl && '--mqtt-username needs --mqtt-url.',
    mqttPassword && !mqttUsername && '--mqtt-password needs --mqtt-username.',
    mqttCa &&
      !/^(mqtts|wss):/.test(mqttUrl ?? '') &&
      '--mqtt-ca needs an --mqtt-url with mqtts or wss.',
    mqttTlsCert &&
      mqttUrl &&
      '--mqtt-tls-cert is for the embedded broker, which --mqtt-url replaces.',
  ];
  const fault = faults.find(Boolean);
  if (fault) throw new Error(fault);
}
