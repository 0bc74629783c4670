/** The demo's crossings that are reached by IEC 104 and by Modbus. */
import { randomUUID } from 'node:crypto';
import type { Crossing } from '@/domain/crossing/crossing';
import { profileSchema } from '@/domain/crossing/gateways/profile';
import { commandEvent } from '@/domain/supervision/rules/commands';
import type { Rule } from '@/domain/supervision/rules/rule';
import { IO_MODULE_PROFILE } from '@/simulator/io-module';
import { OUTSTATION_PROFILE } from '@/simulator/outstation';
import type { Equipment } from '@/simulator/simulation';
import { TcpPort } from '@/simulator/tcp-port';

/** Each is named for its protocol. */
export const DEMO_PROFILES = {
  iec104: profileSchema.parse(OUTSTATION_PROFILE),
  modbus: profileSchema.parse(IO_MODULE_PROFILE),
};

const PROTOCOLS: Partial<Record<string, Equipment['protocol']>> = {
  207: 'iec104',
  201: 'iec104',
  508: 'modbus',
  515: 'modbus',
};

/** Opens a port for each of them, and returns the register that names it. */
export async function equip(
  crossings: Crossing[],
): Promise<{ register: Crossing[]; equipment: Map<string, Equipment> }> {
  const equipment = new Map<string, Equipment>();
  const register = crossings.map(async (crossing) => {
    const protocol = PROTOCOLS[crossing.id];
    if (!protocol) return crossing;
    const port = new TcpPort();
    equipment.set(crossing.id, { protocol, port });
    return { ...crossing, gateway: protocol, gatewayId: await port.listen() };
  });
  return { register: await Promise.all(register), equipment };
}

/** Made up, so that a visitor can give an order at once. New ports void the tests at each start. */
export const passCommissioningTests: Rule = (_, context) =>
  context.crossing.commands.flatMap((type) => {
    const request = { id: randomUUID(), type, user: 'supervisor', reason: 'Demo: simuleret prøve' };
    const test = {
      ...request,
      crossing: context.crossing.id,
      delayS: 0,
      commissioning: true as const,
    };
    return [commandEvent(test, context, 'requested'), commandEvent(test, context, 'completed')];
  });
