/** A ready profile for each make of gateway. S1, S2 and S3 are on its first three inputs. */
import type { Phrase } from '../../basics/phrase';
import { REQUIRED_FLAGS } from '../signals';
import type { ContactSource, ContactsProfile } from './profile';

type Source = Pick<ContactSource, 'topic'> & Partial<ContactSource>;

/** One of a gateway's inputs: every place where it is read, and the request that asks for it alone. */
export interface Input {
  name: string;
  source: ContactSource;
  request?: NonNullable<ContactsProfile['requests']>[number];
}

export interface Make {
  title: string;
  /** What goes into the register's `gateway_id`. */
  gatewayId: Phrase;
  inputs: Input[];
  profile: ContactsProfile;
}

function wired(
  names: string[],
  sourceOf: (name: string, index: number) => Source,
  more?: Partial<ContactsProfile>,
  requestOf?: (name: string) => Input['request'],
): Pick<Make, 'inputs' | 'profile'> {
  const inputs = names.map((name, index) => ({
    name,
    source: { path: null, invert: false, ...sourceOf(name, index) },
    request: requestOf?.(name),
  }));
  const used = inputs.slice(0, REQUIRED_FLAGS.length);
  const profile: ContactsProfile = {
    protocol: 'contacts',
    signals: Object.fromEntries(REQUIRED_FLAGS.map((flag, index) => [flag, used[index]?.source])),
    lifeTopic: null,
    lifePath: null,
    settleMs: 100,
    ...(requestOf && { requests: used.flatMap(({ request }) => request ?? []) }),
    ...more,
  };
  return { inputs, profile };
}

const numbered = (count: number, nameOf: (index: number) => string): string[] =>
  Array.from({ length: count }, (_, index) => nameOf(index));

/** For a gateway whose tags can be named freely. */
const CONTACT_TAGS = ['S1', 'S2', 'S3', 'S4', 'H1', 'H2', 'H3', 'H4'];
const kepwareTag = (name: string): string => `$.values[?@.id=='{gateway_id}.${name}']`;
const ifmPin = (port: string): string => `$.data.payload['/iolinkmaster/${port}/pin2in']`;

const shellySource = (input: string): ContactSource => ({
  topic: '{gateway_id}/events/rpc',
  path: `$.params['${input}'].state`,
  timePath: 'params.ts',
  invert: false,
  also: [{ topic: '{gateway_id}/ledvogter/rpc', path: `$.result['${input}'].state` }],
});

const SHELLY: Make = {
  title: 'Shelly Gen2',
  gatewayId: ['dens MQTT-præfiks', 'its MQTT prefix'],
  ...wired(
    numbered(4, (index) => `input:${index}`),
    shellySource,
    {
      reporting: 'on-change',
      lifeTopic: '{gateway_id}/online',
      requests: [
        {
          topic: '{gateway_id}/rpc',
          payload: '{"id":1,"src":"{gateway_id}/ledvogter","method":"Shelly.GetStatus"}',
        },
      ],
    },
  ),
};

/** Each "on" holds the seconds after which the Shelly drops that relay by itself. */
const SHELLY_SLUKNING: ContactsProfile['commands'] = {
  'deactivate-delayed': {
    arm: { topic: '{gateway_id}/command/switch:0', on: 'on,15', off: 'off' },
    execute: { topic: '{gateway_id}/command/switch:1', on: 'on,2', off: 'off' },
    armed: shellySource('input:3'),
    pulseMs: 1000,
  },
};

function homie(title: string, root: string): Make {
  return {
    title,
    gatewayId: ['dens device id', 'its device id'],
    ...wired(
      CONTACT_TAGS.map((tag) => tag.toLowerCase()),
      (property) => ({ topic: `${root}/{gateway_id}/inputs/${property}` }),
      {
        reporting: 'until-will',
        lifeTopic: `${root}/{gateway_id}/$state`,
        aliveValues: ['init', 'alert'],
      },
    ),
  };
}

/** By the name that the profile gets. */
export const MAKES = {
  kepware: {
    title: 'Kepware IoT Gateway',
    gatewayId: ['kanal og enhed, fx Line1.X210', 'its channel and device, such as Line1.X210'],
    ...wired(CONTACT_TAGS, (tag) => ({
      topic: 'iotgateway/{gateway_id}',
      path: `${kepwareTag(tag)}.v`,
      qualityPath: `${kepwareTag(tag)}.q`,
      timePath: `${kepwareTag(tag)}.t`,
    })),
  },
  advantech: {
    title: 'Advantech ADAM-6000, WISE-4000',
    gatewayId: ['MAC-adressen, fx 00D0C9000210', 'its MAC address, such as 00D0C9000210'],
    ...wired(
      numbered(12, (index) => `di${index + 1}`),
      (path) => ({ topic: 'Advantech/{gateway_id}/data', path, qualityPath: 'q', timePath: 't' }),
      { lifeTopic: 'Advantech/{gateway_id}/Device_Status', lifePath: 'status' },
    ),
  },
  ifm: {
    title: 'ifm IoT Core',
    gatewayId: ['det navn, der står efter ifm/ i emnet', 'the name that follows ifm/ in its topic'],
    ...wired(
      numbered(8, (index) => `port[${index + 1}]`),
      (port) => ({
        topic: 'ifm/{gateway_id}',
        path: `${ifmPin(port)}.data`,
        qualityPath: `${ifmPin(port)}.code`,
        goodQuality: [200],
      }),
    ),
  },
  logo: {
    title: 'Siemens LOGO!',
    gatewayId: ['dens thing name', 'its thing name'],
    ...wired(CONTACT_TAGS, (tag, bit) => {
      const topic = '$aws/things/{gateway_id}/shadow/update';
      const byte = { topic, path: 'state.reported.inputs.value[0]', bit };
      return { topic, path: `state.reported.${tag}.value[0]`, also: [byte] };
    }),
  },
  teltonika: {
    title: 'Teltonika RUT, TRB',
    gatewayId: ['serienummeret', 'its serial number'],
    ...wired(
      ['digital1', 'digital2', 'pin3', 'pin2', 'pin4'],
      (input) => ({
        topic: `router/{gateway_id}/${input}`,
        also: [{ topic: `device/{gateway_id}/${input}` }],
      }),
      // This gateway only answers requests, so a change can go unseen for this long.
      { requestEveryS: 2 },
      (payload) => ({ topic: 'get/{gateway_id}/command', payload }),
    ),
  },
  shelly: SHELLY,
  // A separate profile, so that Ledvogter never writes to a Shelly that is only for monitoring.
  'shelly-slukning': {
    ...SHELLY,
    title: 'Shelly Gen2 + slukning',
    profile: { ...SHELLY.profile, commands: SHELLY_SLUKNING },
  },
  moxa: {
    title: 'Moxa ioThinx 4510',
    gatewayId: ['enhedens navn', 'its device name'],
    ...wired(
      numbered(16, (index) => `DI-${String(index).padStart(2, '0')}`),
      (channel) => ({ topic: `{gateway_id}/read/relays@${channel}/diStatus`, path: 'value' }),
      { willTopic: '{gateway_id}/read/lastwill' },
    ),
  },
  homie: homie('Homie 3, 4', 'homie'),
  homie5: homie('Homie 5', 'homie/5'),
} satisfies Record<string, Make>;
