import { expect, test } from 'vitest';
import { validate } from '@/domain/basics/validation';
import { parseEndpoint } from '@/domain/crossing/gateways/endpoint';
import { MODBUS_PORT, nameOf, runsOf } from '@/domain/crossing/gateways/modbus';
import { gatewayTrouble, profileSchema } from '@/domain/crossing/gateways/profile';
import { reviewProfile } from '@/domain/crossing/gateways/review';
import { MODBUS_PROFILE } from '../../support/modbus';
import { aCrossing } from '../../support/samples';

test.each([
  ['192.0.2.7', { host: '192.0.2.7', port: 502 }],
  ['Hut-210.example:5020', { host: 'hut-210.example', port: 5020 }],
  ['[2001:db8::7]:503', { host: '2001:db8::7', port: 503 }],
  ...[
    '210',
    '192.0.2',
    '192.0.2.010',
    '192.0.2.256',
    '0x7f',
    'hut:0',
    'hut:65536',
    'tcp://hut',
    '',
  ].map((text) => [text, null]),
])('the address "%s" is %j', (text, endpoint) => {
  expect(parseEndpoint(text, MODBUS_PORT)).toEqual(endpoint);
});

test('a crossing without a gateway id is not polled at its number', () => {
  const profiles = new Map([['io', profileSchema.parse(MODBUS_PROFILE)]]);
  expect(gatewayTrouble(aCrossing({ gateway: 'io' }), profiles)[1]).toBe(
    '210: the Modbus address 210 is neither host nor host:port',
  );
});

test('neighbours are read together, but never across a gap or beyond what a reply can hold', () => {
  const at = (table, addresses) => addresses.map((address) => ({ table, address }));
  const many = Array.from({ length: 130 }, (_, address) => address);
  expect(
    runsOf([...at('inputRegister', many), ...at('coil', [5, 1, 0, 1, 2])]).map(nameOf),
  ).toEqual(['coil 0–2', 'coil 5', 'inputRegister 0–124', 'inputRegister 125–129']);
});

const withS1 = (noMajorFault) => ({ signals: { ...MODBUS_PROFILE.signals, noMajorFault } });

test.each([
  [withS1({}), 'signals.noMajorFault: must have exactly one of'],
  [withS1({ coil: 0, inputRegister: 0 }), 'must have exactly one of'],
  [withS1({ coil: 0, bit: 3 }), 'only in a register'],
  [withS1({ inputRegister: 0, bit: 16 }), 'signals.noMajorFault.bit'],
  [withS1({ coil: 65_536 }), 'signals.noMajorFault.coil'],
  [withS1({ coil: 0, inverted: true }), 'Did you mean invert?'],
  [{ slaveId: 3 }, 'slaveId is not a field'],
  [{ address: 'tcp://{gateway_id}' }, 'must be host or host:port'],
  [{ pollMs: 1 }, 'pollMs'],
])('a profile with %j is refused', (change, cause) => {
  const given = { ...MODBUS_PROFILE, ...change };
  const { value, problem } = validate(profileSchema, given);
  expect((problem ?? reviewProfile(value, given).faults[0])[1]).toContain(cause);
});
