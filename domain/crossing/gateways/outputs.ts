/** Which outputs a crossing's orders move. No two crossings may share one. */
import type { Phrase } from '../../basics/phrase';
import { COMMAND_TYPES } from '../command-types';
import type { Crossing } from '../crossing';
import { iec104Outputs } from './iec104';
import { moduleUrl } from './modbus';
import {
  contactOutputName,
  fillIn,
  type GatewayProfile,
  modbusEndpoint,
  readTopicsOf,
} from './profile';

type Profiles = Map<string, GatewayProfile>;

/** The crossings with an output that something else would move, or would take for an input. */
export function sharedOutputs(crossings: Crossing[], profiles: Profiles): Map<string, Phrase> {
  const troubles = new Map<string, Phrase>();
  if (![...profiles.values()].some(({ commands }) => commands)) return troubles;
  const profiled = crossings.flatMap((crossing) => {
    const profile = profiles.get(crossing.gateway ?? '');
    return profile ? { crossing, profile } : [];
  });
  const inOtherUse = new Set(
    profiled.flatMap(({ crossing, profile }) => inputsOf(profile, crossing)),
  );
  const owners = new Map<string, string>();
  for (const { crossing, profile } of profiled) {
    const { id } = crossing;
    for (const output of outputsOf(profile, crossing)) {
      const owner = owners.get(output) ?? id;
      owners.set(output, owner);
      if (inOtherUse.has(output))
        troubles.set(id, [
          `${id}: udgangen ${output} bruges også til at læse eller spørge`,
          `${id}: the output ${output} is also used to read or to ask`,
        ]);
      if (owner === id) continue;
      const shared: Phrase = [
        `${owner} og ${id} kan ikke dele udgangen ${output}`,
        `${owner} and ${id} cannot share the output ${output}`,
      ];
      troubles.set(owner, shared).set(id, shared);
    }
  }
  return troubles;
}

/** Where the register allows an order that the crossing's gateway cannot carry. */
export function unwiredOrders(
  { id, gateway, commands }: Crossing,
  profiles: Profiles,
): Phrase | null {
  if (gateway === null) return null;
  const types = commands.filter((type) => !profiles.get(gateway)?.commands?.[type]).join(', ');
  if (!types) return null;
  return [
    `${id}: gatewayprofilen ${gateway} har ingen udgange til ${types}, som derfor ikke tilbydes`,
    `${id}: the gateway profile ${gateway} has no outputs for ${types}, which will not be offered`,
  ];
}

function outputsOf(profile: GatewayProfile, crossing: Crossing): string[] {
  switch (profile.protocol) {
    case 'sparkplug':
      return [];
    case 'iec104':
      return COMMAND_TYPES.flatMap((type) => iec104Outputs(profile, crossing, type));
    case 'contacts':
      return Object.values(profile.commands ?? {})
        .flatMap(({ arm, execute }) => [arm, execute])
        .map((output) => fillIn(contactOutputName(output), crossing));
    case 'modbus': {
      const endpoint = modbusEndpoint(profile, crossing);
      if (!endpoint) return [];
      return Object.values(profile.commands ?? {})
        .flatMap(({ arm, execute }) => [arm, execute])
        .map(({ coil }) => `${moduleUrl(endpoint, profile.unit)} coil ${coil}`);
    }
  }
}

function inputsOf(profile: GatewayProfile, crossing: Crossing): string[] {
  if (profile.protocol !== 'contacts') return [];
  const requests = (profile.requests ?? []).map(({ topic, payload }) =>
    contactOutputName({ topic, on: payload }),
  );
  return [...readTopicsOf(profile), ...requests].map((name) => fillIn(name, crossing));
}
