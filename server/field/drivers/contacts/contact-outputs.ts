/** A contact gateway's outputs: a topic for each, and contacts that read them back. */
import type { Instant } from '@/domain/basics/time';
import type { Crossing } from '@/domain/crossing/crossing';
import { type ContactDecoder, contactDecoders } from '@/domain/crossing/gateways/contact-message';
import {
  type ContactOutput,
  type ContactsProfile,
  fillIn,
  readbacksOf,
} from '@/domain/crossing/gateways/profile';
import { textOf } from '@/domain/crossing/protocol';
import type { FieldMessage } from '../../brokers/field';
import type { Request } from '../broker-gateway';
import type { DriverContext } from '../driver';
import { type Readback, TwoOutputs } from '../two-outputs';

const ASK_EVERY_MS = 250;

export class ContactOutputs {
  readonly pair: TwoOutputs<ContactOutput>;
  readonly outputTopics: string[];
  readonly decoders: Map<string, ContactDecoder>;
  private askedAt: Instant = 0;

  constructor(
    crossing: Crossing,
    profile: ContactsProfile,
    requests: Request[],
    context: DriverContext,
  ) {
    const { commands = {} } = profile;
    const filled = (template: string): string => fillIn(template, crossing);
    this.outputTopics = Object.values(commands).flatMap(({ arm, execute }) => [
      filled(arm.topic),
      filled(execute.topic),
    ]);
    this.decoders = contactDecoders(readbacksOf(profile), crossing);
    this.pair = new TwoOutputs(
      crossing.id,
      commands,
      {
        set: async ({ topic, on, off }, isOn, mayLeave) =>
          (await context.send(filled(topic), filled(isOn ? on : off), mayLeave))
            ? 'sent'
            : 'unsent',
        refresh: () => {
          const now = context.clock.now();
          if (Math.abs(now - this.askedAt) < ASK_EVERY_MS) return Promise.resolve();
          this.askedAt = now;
          // Not awaited: a broker that hangs must not keep an output on.
          for (const { topic, payload } of requests)
            void context.send(topic, payload.toString(), () => true);
          return Promise.resolve();
        },
      },
      context,
    );
  }

  /** False if the message reads no output back. */
  take({ topic, payload, delivery }: FieldMessage): boolean {
    const { readings = [] } = this.decoders.get(topic)?.(textOf(payload)) ?? {};
    if (delivery === 'live')
      this.pair.take(readings.map(({ signal, value }) => [signal as Readback, value]));
    // An old message proves nothing, but may be the only word of an output that was left on.
    else
      this.pair.takeOld(
        readings.flatMap(({ signal, value }) => (value ? (signal as Readback) : [])),
      );
    return readings.length > 0;
  }
}
