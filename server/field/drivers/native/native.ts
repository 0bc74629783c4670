/** Ledvogter's own protocol. */
import type { Phrase } from '@/domain/basics/phrase';
import {
  type InboundChannel,
  MAX_MESSAGE_BYTES,
  parseLink,
  parseReply,
  parseStatus,
  type Reply,
  salvageFault,
} from '@/domain/crossing/protocol';
import type { FieldMessage } from '../../brokers/field';
import type { Decoder, Hear } from '../driver';

/** False if no command awaits the reply. */
export type TakeReply = (crossing: string, reply: Reply) => boolean;

export function nativeDecoder(id: string, channel: InboundChannel, takeReply: TakeReply): Decoder {
  function decode({ payload, delivery, sender }: FieldMessage, hear: Hear): Phrase | null {
    if (channel === 'status') {
      const { value: status, problem = null } = parseStatus(payload);
      if (status) hear(id, { kind: 'status', status, delivery });
      return problem;
    }
    if (channel === 'link') {
      const link = parseLink(payload);
      if ('problem' in link) return link.problem;
      const will = { kind: 'will', delivery, connection: sender ? 'present' : 'unknown' } as const;
      hear(id, link.value === 'offline' ? will : { kind: 'connected', delivery });
      return null;
    }
    const reply = parseReply(payload);
    if ('problem' in reply) return reply.problem;
    return delivery === 'retained' || takeReply(id, reply.value)
      ? null
      : ['ingen ordre venter på det', 'no command awaits it'];
  }

  function passOver({ payload, delivery }: FieldMessage, hear: Hear): void {
    const status = channel === 'status' && salvageFault(payload);
    if (status) hear(id, { kind: 'status', status, delivery });
  }
  return { crossings: [id], maxBytes: MAX_MESSAGE_BYTES, decode, passOver };
}
