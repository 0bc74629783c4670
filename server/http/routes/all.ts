import { ROUTES } from '@/domain/api/routes';
import { providerIn } from '../../accounts/provider';
import { createPasswordCheck } from '../../accounts/sign-in';
import { ADD_FIRST_USER, commandFor, type ServerOptions } from '../../host/options';
import { join, type Route } from '../route';
import { createChange } from './administration';
import { alarmRoutes } from './alarms';
import { commandRoutes } from './commands';
import { commissioningRoutes } from './commissioning';
import { crossingRoutes } from './crossings';
import { designRoutes } from './design';
import { deviceRoutes } from './devices';
import { evidenceRoutes } from './evidence';
import { exportRoutes } from './exports';
import { faultRoutes } from './faults';
import { gateRoutes } from './gate';
import { handoverRoutes } from './handover';
import { historyRoutes } from './history';
import { inspectionRoutes } from './inspections';
import { logRoutes } from './log';
import { maintenanceRoutes } from './maintenance';
import { networkRoutes } from './network';
import { notificationRoutes } from './notifications';
import type { AllParts } from './parts';
import { plannedWorkRoutes } from './planned-work';
import { registerRoutes } from './register';
import { reportRoutes } from './reports';
import { reviewMailRoutes } from './review-mail';
import { rosterRoutes } from './rosters';
import { rulesRoutes } from './rules';
import { type SessionParts, sessionRoutes } from './session';
import { setAsideRoutes } from './set-aside';
import { setupRoutes } from './setup';
import { signOnRoutes } from './sign-on';
import { trainRoutes } from './trains';
import { userRoutes } from './users';

export type DemoRoutes = (parts: SessionParts) => Route[];

export function allRoutes(
  parts: Omit<AllParts, 'change' | 'checkPassword' | 'clock'>,
  options: ServerOptions,
  demoRoutes?: DemoRoutes,
): Route[] {
  const { clock, tileUrl, tileAttribution, smtpUrl } = options;
  const { config, journal, monitor } = parts;
  const all: AllParts = {
    ...parts,
    clock,
    checkPassword: createPasswordCheck(config),
    change: createChange(config, journal, clock),
  };
  const provider = providerIn(options);
  const site = {
    demo: demoRoutes !== undefined,
    singleSignOn: provider !== null,
    tiles: tileUrl ? { url: tileUrl, attribution: tileAttribution ?? '' } : null,
    streets: parts.streets?.view ?? null,
  };
  const routes = join(ROUTES, {
    ...sessionRoutes(all, site, commandFor(options, ADD_FIRST_USER)),
    ...signOnRoutes(all, provider, options),
    ...setupRoutes(all, options.timeZone),
    ...setAsideRoutes(all),
    ...crossingRoutes(monitor),
    ...alarmRoutes(monitor),
    ...commandRoutes(parts.commands),
    ...logRoutes(all),
    ...faultRoutes(all),
    ...rosterRoutes(all),
    ...plannedWorkRoutes(all),
    ...inspectionRoutes(all),
    ...reviewMailRoutes(all),
    ...trainRoutes(all),
    ...gateRoutes(all),
    ...handoverRoutes(all),
    ...historyRoutes(all),
    ...exportRoutes(all),
    ...evidenceRoutes(all),
    ...maintenanceRoutes(all),
    ...reportRoutes(all),
    ...designRoutes(monitor),
    ...rulesRoutes(all),
    ...registerRoutes(all),
    ...networkRoutes(all),
    ...deviceRoutes(all),
    ...commissioningRoutes(all),
    ...userRoutes(all),
    ...notificationRoutes(all, smtpUrl !== undefined),
  });
  return [...routes, ...(demoRoutes?.(all) ?? [])];
}
