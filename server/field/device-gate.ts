import type { Crossing } from '@/domain/crossing/crossing';
import { parseInboundTopic, topicFor } from '@/domain/crossing/protocol';
import type { DeviceGate } from './brokers/field';
import type { Gateways } from './gateways';

export interface Devices {
  refresh(): Promise<unknown>;
  admits(crossing: string, passwordHash: string): boolean;
  crossing(id: string): Crossing | null | undefined;
}

export function createDeviceGate(devices: Devices, gateways: Gateways): DeviceGate {
  return {
    async admits(crossing, passwordHash) {
      await devices.refresh();
      return devices.admits(crossing, passwordHash);
    },
    stillAdmits: (crossing, passwordHash) => devices.admits(crossing, passwordHash),
    whoseTopic(crossing, topic) {
      const native = parseInboundTopic(topic);
      if (native) return native.crossing === crossing ? 'own' : 'foreign';
      if (!devices.crossing(crossing)?.gateway || gateways.isOutput(topic)) return 'foreign';
      const decoder = gateways.decoderOf(topic);
      if (!decoder) return 'unmapped';
      const mates = gateways.spokenForBy(crossing);
      return decoder.crossings.every((id) => mates.includes(id)) ? 'own' : 'foreign';
    },
    maySubscribe: (crossing, filter) =>
      filter === topicFor(crossing, 'command') ||
      (gateways.gatewayOf(crossing)?.maySubscribe(filter) ?? false),
    mayReceive: (crossing, topic) =>
      !gateways.isOutput(topic) || !!gateways.gatewayOf(crossing)?.outputTopics.includes(topic),
  };
}
