import type { Client, PublishPacket } from 'aedes';
import { Acknowledgements, type Receipt } from './acknowledgements';
import { MAX_UNWRITTEN } from './field';

/** So that a device that floods leaves room for the others. */
const MAX_UNWRITTEN_PER_SENDER = 200;

interface Sender {
  acknowledgements: Acknowledgements;
  unwritten: number;
  latest: { commit: Promise<unknown>; receipts: Receipt[] } | null;
}

/**
 * Aedes reads no more from a device until it has acknowledged the last. A stor fejl would then wait
 * for the disk behind the status before it. So Aedes is told that no PUBACK is due, and they are sent here.
 */
export class ReadAhead {
  private readonly senders = new WeakMap<Client, Sender>();
  private unwritten = 0;

  take(client: Client, packet: PublishPacket, commit: Promise<unknown>, readOn: () => void): void {
    if (packet.qos === 2) return void commit.then(readOn);
    const sender = this.senders.get(client) ?? {
      acknowledgements: new Acknowledgements(client.conn),
      unwritten: 0,
      latest: null,
    };
    this.senders.set(client, sender);
    const receipts =
      sender.latest?.commit === commit ? sender.latest.receipts : this.finishAfter(commit, sender);
    receipts.push(sender.acknowledgements.expect(packet.qos === 1 ? packet.messageId : undefined));
    packet.qos = 0;
    sender.unwritten++;
    this.unwritten++;
    if (sender.unwritten < MAX_UNWRITTEN_PER_SENDER && this.unwritten < MAX_UNWRITTEN) readOn();
    else void commit.then(readOn);
  }

  private finishAfter(commit: Promise<unknown>, sender: Sender): Receipt[] {
    const receipts: Receipt[] = [];
    sender.latest = { commit, receipts };
    void commit.then(() => {
      if (sender.latest?.commit === commit) sender.latest = null;
      sender.unwritten -= receipts.length;
      this.unwritten -= receipts.length;
      sender.acknowledgements.finish(receipts);
    });
    return receipts;
  }
}
