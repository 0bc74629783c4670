import type { RejectionCause } from '@/domain/admin';
import type { Phrase } from '@/domain/phrase';
import {
  type InboundChannel,
  MAX_MESSAGE_BYTES,
  parseInboundTopic,
  parseLink,
  parseReply,
  parseStatus,
  type Status,
} from '@/domain/protocol';
import type { Rule } from '@/domain/watch/rule';
import { noteMissed, takeLastWill, takeStatus } from '@/domain/watch/status-rules';
import type { Directory } from '../accounts/directory';
import type { FieldListener, FieldMessage } from '../field/field';
import type { Gateways, Reader } from '../gateways/gateways';
import type { Sink } from '../gateways/picture';
import type { Journal } from '../journal/journal';
import type { Metrics } from '../metrics';
import type { CommandDesk } from './command-desk';
import type { Monitor } from './monitor';
import type { Rejections } from './rejections';
import { createStatusTaker } from './statuses';
import type { Tap } from './tap';

interface IntakeParts {
  monitor: Monitor;
  commands: CommandDesk;
  gateways: Gateways;
  directory: Pick<Directory, 'isDeviceDisabled'>;
  journal: Pick<Journal, 'settled'>;
  rejections: Rejections;
  tap: Tap;
  metrics: Metrics;
}

/** Returns what is wrong with the message, if anything. */
type Handler = (crossing: string, message: FieldMessage) => Phrase | null;

/** Turns what the field sends into inputs for the monitor. Nothing it is sent can stop it. */
export function createIntake(parts: IntakeParts): FieldListener {
  const { monitor, commands, gateways, directory, journal, rejections, tap } = parts;
  const placeStatus = createStatusTaker(parts);

  const handlers: Record<InboundChannel, Handler> = {
    status(crossing, { payload, retained }) {
      const status = parseStatus(payload);
      if ('problem' in status) return status.problem;
      placeStatus(crossing, status.value, retained);
      return null;
    },
    // `online` tells nothing of the crossing, and a retained will may be long outdated.
    link(crossing, { payload, retained }) {
      const link = parseLink(payload);
      if ('problem' in link) return link.problem;
      if (link.value === 'offline' && !retained) monitor.apply(crossing, [takeLastWill]);
      return null;
    },
    reply(crossing, { payload, retained }) {
      const reply = parseReply(payload);
      if ('problem' in reply) return reply.problem;
      return retained || commands.takeReply(crossing, reply.value)
        ? null
        : ['ingen ordre venter på det', 'no command awaits it'];
    },
  };

  function readerOf(topic: string): Reader | null {
    const address = parseInboundTopic(topic);
    if (!address) return gateways.readerOf(topic);
    const crossing = monitor.crossing(address.crossing);
    if (!crossing) return null;
    const { id, gateway } = crossing;
    const take: Reader['take'] = (message) =>
      gateway === null
        ? handlers[address.channel](id, message)
        : [
            `ifølge registeret melder den gennem gatewayprofilen ${gateway}`,
            `the register has it report through the gateway profile ${gateway}`,
          ];
    return { crossings: [id], take };
  }

  function judge(reader: Reader, message: FieldMessage): [RejectionCause, Phrase] | null {
    const bytes = message.payload.length;
    if (reader.crossings.every((id) => directory.isDeviceDisabled(id)))
      return ['not-authorised', ['enheden er spærret', 'the device is disabled']];
    if (bytes > MAX_MESSAGE_BYTES)
      return [
        'too-large',
        [
          `${bytes} bytes; grænsen er ${MAX_MESSAGE_BYTES}`,
          `${bytes} bytes; the limit is ${MAX_MESSAGE_BYTES}`,
        ],
      ];
    const problem = reader.take(message);
    return problem ? ['malformed', problem] : null;
  }

  function take(message: FieldMessage): void {
    const reader = readerOf(message.topic);
    if (!reader)
      return rejections.add(message.topic, 'unknown-crossing', [
        'ingen overkørsel i registeret har dette emne',
        'no crossing in the register has this topic',
      ]);
    const fault = judge(reader, message);
    if (fault) rejections.add(message.topic, ...fault, reader.crossings[0]);
    for (const crossing of reader.crossings) tap.note(crossing, message, fault?.[1] ?? null);
  }

  return {
    onMessage(message) {
      take(message);
      // A duplicate waits too: its original may be in the commit that is under way.
      return journal.settled();
    },
    onRejected(topic, cause, problem, sender = readerOf(topic)?.crossings[0]) {
      rejections.add(topic, cause, problem, monitor.crossing(sender ?? '')?.id);
    },
    senderOf(topic) {
      const crossing =
        parseInboundTopic(topic)?.crossing ?? gateways.readerOf(topic)?.crossings[0] ?? '';
      // Strangers share one turn, however many names they make up.
      return monitor.crossing(crossing) ? crossing : '';
    },
    onBroker(up) {
      if (!up) gateways.forgetAll();
      monitor.setBrokerUp(up);
    },
  };
}

/** The gateways' adapters end in the same rules as the native protocol. */
export function createSink({
  monitor,
  directory,
  metrics,
}: Pick<IntakeParts, 'monitor' | 'directory' | 'metrics'>): Sink {
  function apply(crossing: string, rules: Rule[]): void {
    // A change may have been settling while the crossing was retired.
    if (monitor.crossing(crossing) && !directory.isDeviceDisabled(crossing))
      monitor.apply(crossing, rules);
  }
  return {
    status(crossing: string, status: Status, isSignOfLife: boolean) {
      const arrival = isSignOfLife ? 'live' : 'retained';
      metrics.countStatus(arrival);
      apply(crossing, takeStatus(status, arrival));
    },
    lost: (crossing) => apply(crossing, [takeLastWill]),
    gap: (crossing, missed) => apply(crossing, [noteMissed(missed)]),
  };
}
