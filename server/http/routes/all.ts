import type { CommandDesk } from '../../monitor/command-desk';
import type { ServerOptions } from '../../options';
import type { Route } from '../route';
import { alarmRoutes } from './alarms';
import { callRoutes } from './calls';
import { commandRoutes } from './commands';
import { designRoute } from './design';
import { type DeviceParts, deviceRoutes } from './devices';
import { exportRoutes } from './exports';
import { gateRoutes } from './gate';
import { handoverRoutes } from './handover';
import { historyRoutes } from './history';
import { logRoutes } from './log';
import { maintenanceRoutes } from './maintenance';
import { networkRoutes } from './network';
import { registerRoutes } from './register';
import { type SessionParts, sessionRoutes } from './session';
import { userRoutes } from './users';
import { watchRoutes } from './watch';

type RouteParts = DeviceParts &
  SessionParts & { commands: CommandDesk; timeZone: string; demo: boolean };

export function allRoutes(
  parts: RouteParts,
  { tileUrl, tileAttribution, smtpUrl }: ServerOptions,
): Route[] {
  const { monitor, commands, clock, demo, timeZone } = parts;
  const tiles = tileUrl ? { url: tileUrl, attribution: tileAttribution ?? '' } : null;
  return [
    ...sessionRoutes(parts, { demo, timeZone, tiles }),
    ...watchRoutes(monitor),
    ...alarmRoutes(monitor),
    ...commandRoutes(commands, clock),
    ...logRoutes(monitor),
    ...gateRoutes(parts),
    ...handoverRoutes(monitor, parts, clock),
    ...historyRoutes(parts),
    ...exportRoutes(parts),
    ...maintenanceRoutes(monitor, parts),
    designRoute,
    ...registerRoutes(parts, monitor),
    ...networkRoutes(parts),
    ...deviceRoutes(parts),
    ...userRoutes(parts, parts),
    ...callRoutes(parts, smtpUrl !== undefined),
  ];
}
