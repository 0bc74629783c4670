import { setImmediate as nextTurn } from 'node:timers/promises';
import { MAX_UNWRITTEN } from './field';

/** What one sender, and all together, may have waiting. A broker has 65,535 ids for a client. */
const SENDER_LIMIT = { items: 25_000, bytes: 24 * 2 ** 20 };
const TOTAL_LIMIT = { items: 50_000, bytes: 64 * 2 ** 20 };
const ITEMS_PER_TURN = 250;

interface Lane<Item> {
  sender: string;
  items: (Item | undefined)[];
  head: number;
  bytes: number;
}

interface Handlers<Item> {
  sizeOf(item: Item): number;
  /** False for a sender that has been away. */
  isKnown(sender: string): boolean;
  /** Resolves when the items are dealt with. */
  take(items: Item[]): Promise<unknown>;
  /** Drops a sender's oldest item when that sender is over its limit. */
  shed(item: Item): void;
}

/**
 * An outside broker delivers all messages on one connection. Here the senders take turns, so one
 * that floods delays only itself. Senders that return after an outage share half of each turn. Each
 * sender's messages stay in order.
 */
export class FairQueue<Item> {
  private readonly lanes = new Map<string, Lane<Item>>();
  private readonly known = new Set<Lane<Item>>();
  private readonly returning = new Set<Lane<Item>>();
  private readonly total = { items: 0, bytes: 0 };
  private isDraining = false;
  private underWay = 0;
  private onTaken: (() => void) | null = null;
  private onRoom: (() => void) | null = null;

  constructor(private readonly handlers: Handlers<Item>) {}

  /** Calls `onRoom` once there is room for more. */
  add(sender: string, item: Item, onRoom: () => void): void {
    const lane = this.lanes.get(sender) ?? this.open(sender);
    lane.items.push(item);
    this.count(lane, item, 1);
    while (lane.items.length - lane.head > SENDER_LIMIT.items || lane.bytes > SENDER_LIMIT.bytes)
      this.handlers.shed(this.shift(lane));
    if (!this.isDraining) void this.drain();
    this.onRoom = onRoom;
    this.offerRoom();
  }

  clear(): void {
    for (const each of [this.lanes, this.known, this.returning]) each.clear();
    Object.assign(this.total, { items: 0, bytes: 0 });
    this.offerRoom();
  }

  private open(sender: string): Lane<Item> {
    const lane = { sender, items: [], head: 0, bytes: 0 };
    this.lanes.set(sender, lane);
    (this.handlers.isKnown(sender) ? this.known : this.returning).add(lane);
    return lane;
  }

  private async drain(): Promise<void> {
    this.isDraining = true;
    do {
      await nextTurn();
      const items = this.nextItems();
      this.underWay += items.length;
      void this.handlers.take(items).then(() => {
        this.underWay -= items.length;
        this.onTaken?.();
      });
      this.offerRoom();
      while (this.underWay >= MAX_UNWRITTEN)
        await new Promise<void>((resolve) => (this.onTaken = resolve));
    } while (this.lanes.size > 0);
    this.isDraining = false;
  }

  private nextItems(): Item[] {
    const items: Item[] = [];
    this.goRound(this.known, items, ITEMS_PER_TURN / 2);
    this.goRound(this.returning, items, ITEMS_PER_TURN);
    this.goRound(this.known, items, ITEMS_PER_TURN);
    return items;
  }

  private goRound(round: Set<Lane<Item>>, items: Item[], upTo: number): void {
    // A lane that is put back comes round again within this very loop.
    for (const lane of round) {
      if (items.length >= upTo) return;
      round.delete(lane);
      items.push(this.shift(lane));
      if (lane.head < lane.items.length) round.add(lane);
      else this.lanes.delete(lane.sender);
    }
  }

  private shift(lane: Lane<Item>): Item {
    const item = lane.items[lane.head] as Item;
    lane.items[lane.head++] = undefined;
    if (lane.head > SENDER_LIMIT.items) [lane.items, lane.head] = [lane.items.slice(lane.head), 0];
    this.count(lane, item, -1);
    return item;
  }

  private count(lane: Lane<Item>, item: Item, sign: 1 | -1): void {
    const bytes = sign * this.handlers.sizeOf(item);
    lane.bytes += bytes;
    this.total.bytes += bytes;
    this.total.items += sign;
  }

  private offerRoom(): void {
    const { onRoom, total } = this;
    if (total.items >= TOTAL_LIMIT.items || total.bytes >= TOTAL_LIMIT.bytes) return;
    this.onRoom = null;
    onRoom?.();
  }
}
