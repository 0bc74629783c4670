/** The crossings' devices: their passwords and their gateway profiles. */
import { z } from 'zod';
import { MAX_OVERLAP_S } from '../basics/accounts';
import { profileSchema } from '../crossing/gateways/profile';
import { flag, pageOf, text, time, whole } from './fields';
import { EDIT_BYTES, expected, shortName } from './inputs';
import { route } from './route';

const device = z.object({
  crossing: text,
  hasPassword: flag,
  oldPasswordUntil: time
    .nullable()
    .describe('Until then, every earlier password that still works goes on working.'),
  disabled: flag,
});
export type DeviceView = z.infer<typeof device>;

const signIn = z.object({ username: text, password: text });

const profile = z.intersection(z.object({ name: shortName.toLowerCase() }), profileSchema);
export type ProfileView = z.infer<typeof profile>;

const saved = profile.and(z.object({ warnings: text.array(), danishWarnings: text.array() }));

export const DEVICE_ROUTES = {
  'GET /devices': route('administer', "List the crossings' sign-ins to the embedded broker", {
    answer: pageOf(device),
  }),
  'POST /devices/:id/password': route(
    'administer',
    'Give a crossing a new MQTT password. It is shown this once',
    {
      input: z.object({ keepOldS: whole.min(0).max(MAX_OVERLAP_S).default(0) }),
      answer: signIn,
    },
  ),
  'POST /device-passwords': route(
    'administer',
    'Give a password to every crossing that has none. They are shown this once',
    {
      input: z.object({
        renew: flag
          .default(false)
          .describe('Also to those that have one, but are not in service yet.'),
      }),
      answer: pageOf(signIn),
    },
  ),
  'POST /devices/:id': route('administer', "Disable or enable a crossing's device", {
    input: z.object({ disabled: flag }),
    answer: device,
  }),
  'GET /gateways': route('commission', 'List the gateway profiles', { answer: pageOf(profile) }),
  'POST /gateways': route('administer', 'Add or replace a gateway profile', {
    input: profile.and(z.object({ expected })),
    maxBytes: EDIT_BYTES,
    answer: saved,
  }),
  'GET /gateway-makes': route(
    'commission',
    'List the ready profiles, one for each make of gateway',
    { answer: pageOf(z.object({ title: text, profile })) },
  ),
  'DELETE /gateways/:id': route('administer', 'Remove a gateway profile that no crossing uses'),
};
