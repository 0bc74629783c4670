/** What a new profile begins as. */
import type { ProfileView } from '@/domain/api/devices';
import { type Make, MAKES } from '@/domain/crossing/gateways/makes';
import type { GatewayProfile, ModbusProfile } from '@/domain/crossing/gateways/profile';
import { CONTACTS, REQUIRED_FLAGS } from '@/domain/crossing/signals';
import { iec104StartingProfile } from './profile-iec104';

type Ready = Pick<Make, 'title' | 'gatewayId'> & { profile: GatewayProfile };

const MODULE_ADDRESS: Ready['gatewayId'] = [
  'modulets IP-adresse, og :port, hvis den ikke er 502',
  'the module’s IP address, and :port if that is not 502',
];

/** What Ledvogter connects to. Equipment of every make is read alike. */
export const CONNECTED_TO: Record<string, Ready> = {
  modbus: {
    title: 'Modbus TCP',
    gatewayId: MODULE_ADDRESS,
    profile: discreteInputs(REQUIRED_FLAGS),
  },
  'modbus-slukning': {
    title: 'Modbus TCP + slukning',
    gatewayId: MODULE_ADDRESS,
    profile: {
      ...discreteInputs([...REQUIRED_FLAGS, 'secured', 'timer2OrBlocked']),
      commands: {
        'deactivate-delayed': {
          arm: { coil: 0 },
          armed: { discreteInput: 5, invert: false },
          execute: { coil: 1 },
          pulseMs: 1000,
        },
      },
    },
  },
  iec104: {
    title: 'IEC 60870-5-104',
    gatewayId: [
      'RTU’ens IP-adresse, og :port, hvis den ikke er 2404',
      'the RTU’s IP address, and :port if that is not 2404',
    ],
    profile: iec104StartingProfile(REQUIRED_FLAGS),
  },
};

export const makeNamed = (name: string): Ready | undefined =>
  Object.entries({ ...MAKES, ...CONNECTED_TO }).find(([each]) => each === name)?.[1];

/** The eight contacts of §7.3.2, under names that show the idea. */
export function startingProfile(protocol: ProfileView['protocol']): ProfileView {
  if (protocol === 'contacts') return numberedInputs('', CONTACTS, 'io/{gateway_id}/status');
  if (protocol === 'modbus') return { name: '', ...discreteInputs(CONTACTS) };
  if (protocol === 'iec104') return { name: '', ...iec104StartingProfile(CONTACTS) };
  const metric = (index: number): string => (index < 4 ? `S${index + 1}` : `H${index - 3}`);
  return {
    name: '',
    protocol: 'sparkplug',
    address: 'Crossings/{gateway_id}',
    signals: Object.fromEntries(
      CONTACTS.map((signal, index) => [signal, { metric: metric(index), invert: false }]),
    ),
    settleMs: 100,
  };
}

/** No more than a profile must hold, for a gateway whose signals are to be mapped by clicking. */
export function bareProfile(name: string): ProfileView {
  return numberedInputs(name, REQUIRED_FLAGS, null);
}

function discreteInputs(names: readonly string[]): ModbusProfile {
  const signals = Object.fromEntries(
    names.map((signal, discreteInput) => [signal, { discreteInput, invert: false }]),
  );
  return {
    protocol: 'modbus',
    address: '{gateway_id}',
    unit: 1,
    pollMs: 200,
    timeoutMs: 1000,
    settleMs: 0,
    signals,
  };
}

function numberedInputs(
  name: string,
  names: readonly string[],
  lifeTopic: string | null,
): ProfileView {
  const signals = Object.fromEntries(
    names.map((signal, index) => [
      signal,
      { topic: `io/{gateway_id}/di${index + 1}`, path: null, invert: false },
    ]),
  );
  return { name, protocol: 'contacts', signals, lifeTopic, lifePath: null, settleMs: 100 };
}
