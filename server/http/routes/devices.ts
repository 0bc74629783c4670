/** The crossings' devices: their passwords and their gateway profiles. */
import type { DEVICE_ROUTES, DeviceView } from '@/domain/api/devices';
import { oldPasswordsOf } from '@/domain/basics/old-passwords';
import { badInput, Refusal } from '@/domain/basics/refusal';
import { SECOND_MS, toIso } from '@/domain/basics/time';
import { MAKES } from '@/domain/crossing/gateways/makes';
import { sharedOutputs } from '@/domain/crossing/gateways/outputs';
import type { GatewayProfile } from '@/domain/crossing/gateways/profile';
import { reviewProfile } from '@/domain/crossing/gateways/review';
import { hashSecret, newSecret } from '../../host/secrets';
import { type Handlers, wholeList } from '../route';
import { notFound, refuseIfChanged } from './administration';
import type { Parts } from './parts';

export function deviceRoutes(
  parts: Parts<'store' | 'config' | 'monitor' | 'clock' | 'change'>,
): Handlers<typeof DEVICE_ROUTES> {
  const { store, config, monitor, clock, change } = parts;

  function deviceView(crossing: string): DeviceView {
    const device = config.contents.devices.get(crossing);
    const ends = device ? oldPasswordsOf(device, clock.now()).map(({ until }) => until) : [];
    return {
      crossing,
      hasPassword: !!device?.passwordHash,
      oldPasswordUntil: ends.length > 0 ? toIso(Math.min(...ends)) : null,
      disabled: device?.disabled ?? false,
    };
  }

  /** Outputs that were shared already are no reason to refuse, so that they can be mended one at a time. */
  function refuseSharedOutputs(name: string, profile: GatewayProfile): void {
    const { crossings, profiles } = config.contents;
    const before = sharedOutputs(crossings, profiles);
    for (const [id, trouble] of sharedOutputs(crossings, new Map(profiles).set(name, profile)))
      if (!before.has(id)) throw badInput(trouble);
  }

  return {
    'GET /devices': () => wholeList(monitor.crossings().map(({ id }) => deviceView(id))),
    async 'POST /devices/:id/password'({ user, id, input: { keepOldS } }) {
      const crossing = monitor.requireCrossing(id).id;
      const password = newSecret();
      const oldUntil = keepOldS > 0 ? clock.now() + keepOldS * SECOND_MS : null;
      const device = { crossing, passwordHash: hashSecret(password), oldUntil };
      await change(user, (author) => store.setDevicePassword(device, author));
      return { username: crossing, password };
    },
    async 'POST /device-passwords'({ user, input: { renew } }) {
      const renewed = monitor
        .crossings()
        .filter((crossing) => renew && !monitor.isInService(crossing))
        .map(({ id }) => id);
      return wholeList(await change(user, (author) => store.makeDevicePasswords(renewed, author)));
    },
    async 'POST /devices/:id'({ user, id, input: { disabled } }) {
      const crossing = monitor.requireCrossing(id).id;
      await change(user, (author) => store.setDeviceDisabled(crossing, disabled, author));
      return deviceView(crossing);
    },
    'GET /gateways': () =>
      wholeList([...config.contents.profiles].map(([name, profile]) => ({ name, ...profile }))),
    async 'POST /gateways'({ user, input, request }) {
      const { name, expected, ...profile } = input;
      const { faults, warnings } = reviewProfile(profile, request.body);
      if (faults[0]) throw badInput(faults[0]);
      await change(user, (author) => {
        const before = config.contents.profiles.get(name);
        refuseIfChanged(expected, before && { name, ...before });
        refuseSharedOutputs(name, profile);
        return store.saveSettings('gateway', { [name]: profile }, author);
      });
      return {
        name,
        ...profile,
        warnings: warnings.map(([, english]) => english),
        danishWarnings: warnings.map(([danish]) => danish),
      };
    },
    'GET /gateway-makes': () =>
      wholeList(
        Object.entries(MAKES).map(([name, { title, profile }]) => ({
          title,
          profile: { name, ...profile },
        })),
      ),
    async 'DELETE /gateways/:id'({ user, id }) {
      const using = monitor.crossings().find(({ gateway }) => gateway === id);
      if (using) throw new Refusal('conflict', 'in-use', `Crossing ${using.id} uses the profile.`);
      if (!(await change(user, (author) => store.removeSetting('gateway', id, author))))
        throw notFound('profile');
    },
  };
}
