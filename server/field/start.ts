/** Joins the intake to the embedded broker, or to an outside one. Drivers with links of their own need neither. */
import type { Clock } from '@/domain/basics/time';
import { takeLastWill } from '@/domain/supervision/ingest/link';
import { takeInput } from '@/domain/supervision/ingest/take-input';
import type { DataFolder } from '../host/data-folder';
import type { ServerOptions } from '../host/options';
import type { Teardown } from '../host/teardown';
import { type Certificate, readAuthority, readCertificate } from '../host/tls';
import type { Journal } from '../journal/journal';
import type { CommandDesk } from '../monitor/command-desk';
import type { Metrics } from '../monitor/metrics';
import { type Monitor, TICK_MS } from '../monitor/monitor';
import type { Installation, SiteConfig } from '../store/queries/config';
import { hostRoleOf } from './all-drivers';
import type { BrokerAccess } from './brokers/connection';
import { startEmbeddedBroker } from './brokers/embedded';
import type { Field } from './brokers/field';
import { connectOutsideBroker } from './brokers/outside';
import { createDeviceGate, type Devices } from './device-gate';
import type { Gateways } from './gateways';
import { Intake } from './intake';
import { RecentMessages } from './recent-messages';
import { Rejections } from './rejections';

interface BrokerSettings {
  outside: BrokerAccess | null;
  tls: Certificate | null;
}

interface Parts {
  monitor: Monitor;
  config: Devices & {
    follow(listener: (contents: SiteConfig) => void): void;
    isDeviceDisabled(crossing: string): boolean;
  };
  journal: Journal;
  metrics: Metrics;
  commands: CommandDesk;
  clock: Clock;
  options: ServerOptions;
}

interface PreparedField {
  commissioning: { gateways: Gateways; rejections: Rejections; recentMessages: RecentMessages };
  /** Resolves with the address at which devices connect. */
  connect(
    broker: BrokerSettings,
    site: { installation: Installation; folder: DataFolder },
    options: ServerOptions,
  ): Promise<string>;
}

export function brokerAccess({
  mqttUrl,
  mqttUsername,
  mqttPassword,
  mqttCa,
}: ServerOptions): BrokerAccess | null {
  if (!mqttUrl) return null;
  return {
    url: mqttUrl,
    ...(mqttUsername && { username: mqttUsername, password: mqttPassword }),
    ...(mqttCa && { ca: readAuthority(mqttCa) }),
  };
}

/** Apart from `connect`, so that a missing file stops a start before anything is written. */
export function readBrokerSettings(options: ServerOptions): BrokerSettings {
  const tls = readCertificate('--mqtt-tls', options.mqttTlsCert, options.mqttTlsKey);
  return { tls, outside: brokerAccess(options) };
}

export function prepareField(
  { monitor, config, journal, metrics, commands, clock, options }: Parts,
  teardown: Teardown,
): PreparedField {
  let field: Field | null = null;
  const send: Field['send'] = async (...order) => (await field?.send(...order)) ?? false;
  const rejections = new Rejections(clock, metrics);
  const recentMessages = new RecentMessages(clock);
  const after = teardown.timers();
  const intake = new Intake({
    ...{ monitor, clock, rejections, recentMessages, send, after, options },
    isDisabled: (crossing) => config.isDeviceDisabled(crossing),
    stored: () => journal.stored(),
    onClassified: (messageClass) => metrics.countStatus(messageClass),
  });
  const { gateways } = intake;
  teardown.add(() => gateways.stop());
  commands.field = { channelOf: (crossing) => gateways.channelOf(crossing), after };
  config.follow(({ crossings, profiles }) => {
    intake.configure(crossings, profiles);
    field?.follow(gateways.interest);
    for (const { id } of crossings)
      if (config.isDeviceDisabled(id))
        monitor.ingest(id, [takeLastWill, ...takeInput({ kind: 'missed', count: null })]);
  });

  return {
    commissioning: { gateways, rejections, recentMessages },
    async connect({ outside, tls }, { installation, folder }, options) {
      const { mqttHost: host = options.host, mqttPort: port, log } = options;
      const hostRole = hostRoleOf(options, clock);
      const clientId = `ledvogter-${installation.id.slice(0, 8)}`;
      const sessionFile = folder.brokerSessionFile;
      const connected = await (outside
        ? connectOutsideBroker({ access: outside, clientId, sessionFile, hostRole, log }, intake)
        : startEmbeddedBroker(
            { host, port, tls, hostRole, clock },
            createDeviceGate(config, gateways),
            intake,
          ));
      field = connected;
      teardown.add(() => connected.close());
      // An output that is on must be released while the broker is still there.
      teardown.add(() => gateways.stop());
      connected.follow(gateways.interest);
      teardown.every(TICK_MS, () => intake.askGateways(connected.publish));
      return connected.url;
    },
  };
}
