import {
  MAX_MESSAGE_BYTES,
  parseInboundTopic,
  parseLink,
  parseReply,
  parseStatus,
  type InboundChannel,
} from '@/domain/protocol';
import { arrivalOf, takeLastWill, takeStatus } from '@/domain/watch/status-rules';
import type { FieldListener, FieldMessage } from '../field/field';
import type { Journal } from '../journal/journal';
import type { Metrics } from '../metrics';
import type { CommandDesk } from './command-desk';
import type { Monitor } from './monitor';
import type { Rejections } from './rejections';

interface IntakeParts {
  monitor: Monitor;
  commands: CommandDesk;
  journal: Journal;
  rejections: Rejections;
  metrics: Metrics;
}

/** Returns what is wrong with the message, if anything. */
type Handler = (crossing: string, message: FieldMessage) => string | null;

/** Turns what the field sends into inputs for the monitor. Nothing it is sent can stop it. */
export function createIntake(parts: IntakeParts): FieldListener {
  const { monitor, commands, journal, rejections, metrics } = parts;

  const handlers: Record<InboundChannel, Handler> = {
    status(crossing, { payload, retained }) {
      const status = parseStatus(payload);
      if ('problem' in status) return status.problem;
      const arrival = arrivalOf(monitor.watch(crossing), status.value, retained);
      metrics.statuses.inc({ arrival: arrival ?? 'duplicate' });
      if (arrival) monitor.apply(crossing, takeStatus(status.value, arrival));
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
      return retained || commands.takeReply(crossing, reply.value) ? null : 'no command awaits it';
    },
  };

  function take(message: FieldMessage): void {
    const { topic, payload } = message;
    const address = parseInboundTopic(topic);
    if (!address) return;
    if (!monitor.crossing(address.crossing)) {
      return rejections.add(topic, 'unknown-crossing', 'the crossing is not in the register');
    }
    if (payload.length > MAX_MESSAGE_BYTES) {
      const problem = `${payload.length} bytes; the limit is ${MAX_MESSAGE_BYTES}`;
      return rejections.add(topic, 'too-large', problem);
    }
    const problem = handlers[address.channel](address.crossing, message);
    if (problem) rejections.add(topic, 'malformed', problem);
  }

  return {
    onMessage(message) {
      take(message);
      // A duplicate waits too: its original may be in the commit that is under way.
      return journal.settled();
    },
    onRejected: (topic, cause, problem) => rejections.add(topic, cause, problem),
    onBroker: (up) => monitor.setBrokerUp(up),
  };
}
