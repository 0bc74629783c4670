import type { ServerOptions } from '../host/options';
import type { Teardown } from '../host/teardown';
import { readAuthority } from '../host/tls';
import { createDelivery } from './channels';
import { DISPATCH_INTERVAL_MS, Dispatcher, type DispatcherParts } from './dispatcher';

export function startNotifications(
  parts: Omit<DispatcherParts, 'clock' | 'log' | 'publicUrl' | 'answerUrl' | 'deliver'>,
  { clock, log, publicUrl, answerUrl = publicUrl, smtpUrl, smtpCa, mailFrom }: ServerOptions,
  teardown: Teardown,
): void {
  const ca = smtpCa ? readAuthority(smtpCa, '--smtp-ca') : undefined;
  const deliver = createDelivery({ smtpUrl, mailFrom, ca });
  const dispatcher = new Dispatcher({ ...parts, deliver, clock, log, publicUrl, answerUrl });
  teardown.add(() => dispatcher.stop());
  teardown.every(DISPATCH_INTERVAL_MS, () => dispatcher.round());
}
