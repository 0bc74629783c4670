/** Ledvogter's own protocol. */
import type { Phrase } from '@/domain/basics/phrase';
import { toIso } from '@/domain/basics/time';
import {
  INBOUND_CHANNELS,
  type InboundChannel,
  MAX_MESSAGE_BYTES,
  type Order,
  parseInboundTopic,
  parseLink,
  parseReply,
  parseStatus,
  type Reply,
  salvageFault,
  topicFor,
} from '@/domain/crossing/protocol';
import type { FieldOrder, OrderChannel, StepResult } from '../../../monitor/order-channel';
import type { FieldMessage } from '../../brokers/field';
import type { Assigned, BrokerSide, Decoder, DriverContext, FieldDriver, Ingest } from '../driver';

interface Awaited {
  order: FieldOrder;
  step: Reply['step'];
  resolve(result: StepResult): void;
}

export class NativeDriver implements FieldDriver<null> {
  private crossings = new Set<string>();
  /** By crossing. Tokens live only here: never on disk, never in a browser. */
  private readonly tokens = new Map<string, string>();
  private readonly awaited = new Map<string, Awaited>();

  constructor(private readonly context: DriverContext) {}

  readonly broker: BrokerSide = {
    gateways: () => [],
    decoderOf: (topic) => {
      const { crossing = '', channel } = parseInboundTopic(topic) ?? {};
      if (!channel || !this.crossings.has(crossing)) return null;
      return nativeDecoder(crossing, channel, (reply) => this.takeReply(crossing, reply));
    },
  };

  readonly orders: OrderChannel = {
    select: (order) => this.exchange(order, { step: 'select' }),
    execute: (order) => {
      const token = this.tokens.get(order.crossing) ?? '';
      this.tokens.delete(order.crossing);
      return this.exchange(order, { step: 'execute', token });
    },
  };

  configure(assigned: Assigned<null>[]): void {
    this.crossings = new Set(assigned.map(({ crossing }) => crossing.id));
  }

  sourcesOf(crossing: string): string[] {
    return INBOUND_CHANNELS.map((channel) => topicFor(crossing, channel));
  }

  async stop(): Promise<void> {}

  /** Without a reply it never resolves: the desk stops waiting at the deadline. */
  private async exchange(
    order: FieldOrder,
    step: { step: 'select' } | { step: 'execute'; token: string },
  ): Promise<StepResult> {
    const { id, crossing, type, deadline, clockOffsetMs } = order;
    // An order that arrives after we have stopped waiting must not be obeyed, by the controller's clock.
    const message: Order = { id, ...step, type, expiresAt: toIso(deadline + clockOffsetMs) };
    const reply = new Promise<StepResult>((resolve) =>
      this.awaited.set(crossing, { order, step: step.step, resolve }),
    );
    const topic = topicFor(crossing, 'command');
    const hasLeft = await this.context.send(topic, JSON.stringify(message), order.mayLeave);
    return hasLeft ? reply : 'unsent';
  }

  /** False if no command awaits this reply. */
  private takeReply(crossing: string, { id, step, ok, token, reason }: Reply): boolean {
    const awaited = this.awaited.get(crossing);
    if (awaited?.order.id !== id || awaited.step !== step) return false;
    this.awaited.delete(crossing);
    if (step === 'select' && token) this.tokens.set(crossing, token);
    awaited.resolve(ok ? 'done' : { refused: reason ?? 'refused-by-crossing' });
    return this.context.clock.now() <= awaited.order.deadline;
  }
}

function nativeDecoder(
  id: string,
  channel: InboundChannel,
  takeReply: (reply: Reply) => boolean,
): Decoder {
  function decode({ payload, delivery, sender }: FieldMessage, ingest: Ingest): Phrase | null {
    if (channel === 'status') {
      const { value: status, problem = null } = parseStatus(payload);
      if (status) ingest(id, { kind: 'status', status, delivery });
      return problem;
    }
    if (channel === 'link') {
      const link = parseLink(payload);
      if ('problem' in link) return link.problem;
      const will = { kind: 'will', delivery, connection: sender ? 'present' : 'unknown' } as const;
      ingest(id, link.value === 'offline' ? will : { kind: 'connected', delivery });
      return null;
    }
    const reply = parseReply(payload);
    if ('problem' in reply) return reply.problem;
    return delivery === 'retained' || takeReply(reply.value)
      ? null
      : ['ingen ordre venter på det', 'no command awaits it'];
  }

  function passOver({ payload, delivery }: FieldMessage, ingest: Ingest): void {
    const status = channel === 'status' && salvageFault(payload);
    if (status) ingest(id, { kind: 'status', status, delivery });
  }
  return { crossings: [id], maxBytes: MAX_MESSAGE_BYTES, decode, passOver };
}
