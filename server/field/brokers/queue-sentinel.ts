/**
 * MQTT does not say which messages were queued in the broker, or whether its queue overflowed. So
 * Ledvogter publishes a sentinel message to itself. All that arrives before the sentinel was
 * queued, and a sentinel that never arrives shows that the queue was full.
 */
import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import pTimeout from 'p-timeout';
import { type BrokerAccess, connectTo } from './connection';

const SEND_TIMEOUT_MS = 2000;

export class QueueSentinel {
  readonly topic: string;

  /**
   * `proofFile` records that the broker has delivered a sentinel. Until then, a missing one means
   * nothing.
   */
  constructor(
    private readonly access: BrokerAccess,
    clientId: string,
    private readonly proofFile: string,
    private readonly session: string,
  ) {
    this.topic = `ledvogter/${clientId}/mark`;
  }

  get isProved(): boolean {
    try {
      return readFileSync(this.proofFile, 'utf8') === this.session;
    } catch {
      return false;
    }
  }

  set isProved(isProved: boolean) {
    try {
      if (isProved) writeFileSync(this.proofFile, this.session);
      else rmSync(this.proofFile, { force: true });
    } catch {
      // A full disk has its own alarm, and the gaps in `seq` still show a loss.
    }
  }

  /** On a connection of its own, since some brokers cut off a client that may not publish there. */
  async send(sentinelId: string): Promise<boolean> {
    const clientId = `ledvogter-${randomUUID().slice(0, 8)}`;
    const client = connectTo(this.access, { clientId, reconnectPeriod: 0 });
    const sent = new Promise<boolean>((resolve) => {
      client.publish(this.topic, sentinelId, { qos: 1 }, (error) => resolve(!error));
      client.on('error', () => resolve(false));
    });
    const isSent = await pTimeout(sent, { milliseconds: SEND_TIMEOUT_MS, message: false });
    client.end(!isSent);
    return isSent === true;
  }
}
