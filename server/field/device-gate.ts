import { parseInboundTopic, topicFor } from '@/domain/protocol';
import type { Directory } from '../accounts/directory';
import type { Gateways } from '../gateways/gateways';

/** What a device may do on the embedded broker. */
export interface DeviceGate {
  /** Looks for changes first, so that a password works as soon as it is printed. */
  admits(crossing: string, passwordHash: string): Promise<boolean>;
  stillAdmits(crossing: string, passwordHash: string): boolean;
  /** `unmapped` is for the other things that a generic gateway publishes. */
  whoseTopic(crossing: string, topic: string): 'own' | 'unmapped' | 'foreign';
  maySubscribe(crossing: string, filter: string): boolean;
}

export function createDeviceGate(directory: Directory, gateways: Gateways): DeviceGate {
  return {
    async admits(crossing, passwordHash) {
      await directory.refresh();
      return directory.admits(crossing, passwordHash);
    },
    stillAdmits: (crossing, passwordHash) => directory.admits(crossing, passwordHash),
    whoseTopic(crossing, topic) {
      const native = parseInboundTopic(topic);
      if (native) return native.crossing === crossing ? 'own' : 'foreign';
      if (!directory.crossing(crossing)?.gateway) return 'foreign';
      const reader = gateways.readerOf(topic);
      if (!reader) return 'unmapped';
      const mates = gateways.cabinetMates(crossing);
      return reader.crossings.every((id) => mates.includes(id)) ? 'own' : 'foreign';
    },
    maySubscribe: (crossing, filter) =>
      filter === topicFor(crossing, 'command') || gateways.maySubscribe(crossing, filter),
  };
}
