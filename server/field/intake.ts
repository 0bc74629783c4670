/** Has each message decoded by its driver, and passes the decoded input to the monitor. */
import type { RejectionCause } from '@/domain/api/commissioning';
import type { Phrase } from '@/domain/basics/phrase';
import type { Crossing } from '@/domain/crossing/crossing';
import type { GatewayProfile } from '@/domain/crossing/gateways/profile';
import { MAX_MESSAGE_BYTES, parseInboundTopic } from '@/domain/crossing/protocol';
import type { FieldInput } from '@/domain/supervision/ingest/field-input';
import type { MessageClass, OnClassified } from '@/domain/supervision/ingest/numbering';
import { nextDeadline, takeInput } from '@/domain/supervision/ingest/take-input';
import type { Outcome } from '@/domain/supervision/rules/rule';
import { noteStuckOutput, noteWiring } from '@/domain/supervision/rules/wiring';
import { type CrossingRecord, isStanding } from '@/domain/supervision/state/record';
import type { Monitor } from '../monitor/monitor';
import { startDrivers } from './all-drivers';
import type { ConnectionEvent, Field, FieldListener, FieldMessage } from './brokers/field';
import type { Decoder, DriverContext, Fault, Ingest } from './drivers/driver';
import { Gateways } from './gateways';
import { LostStatuses } from './lost-statuses';
import type { RecentMessages } from './recent-messages';
import type { Rejections } from './rejections';
import { wiringOfAll } from './wiring';

interface IntakeParts extends Pick<DriverContext, 'clock' | 'after' | 'send' | 'options'> {
  monitor: Monitor;
  rejections: Pick<Rejections, 'add'>;
  recentMessages: Pick<RecentMessages, 'note'>;
  isDisabled: (crossing: string) => boolean;
  /** Resolves when all that has been decided is on disk. */
  stored: () => Promise<unknown>;
  onClassified: OnClassified;
}

export class Intake implements FieldListener {
  readonly gateways: Gateways;
  private readonly lost: LostStatuses;
  /** The crossings for which a timer runs. */
  private readonly waking = new Set<string>();

  constructor(private readonly parts: IntakeParts) {
    const { monitor, stored, clock, after, send, options } = parts;
    this.lost = new LostStatuses(() => monitor.raiseSystemAlarm('statuses-lost'));
    const drivers = startDrivers({
      ...{ clock, after, send, options },
      isKnown: this.isKnown,
      note: (...message) => this.note(...message),
      ingest: (crossing, input) => {
        this.ingest(crossing, input);
        return stored();
      },
      noteStuckOutput(crossing, isStuck) {
        const isNews = isStuck !== isStanding(monitor.recordOf(crossing), 'output-stuck');
        if (isNews) monitor.ingest(crossing, [noteStuckOutput(isStuck)]);
      },
    });
    this.gateways = new Gateways(drivers);
  }

  onMessage(message: FieldMessage): Promise<unknown> {
    const { topic, sender } = message;
    const { rejections, recentMessages, stored } = this.parts;
    const decoder = this.decoderOf(topic);
    const crossings = decoder?.crossings ?? (sender ? this.gateways.spokenForBy(sender) : []);
    const fault = decoder ? this.decode(decoder, message) : sender ? NOT_MAPPED : UNKNOWN;
    if (fault) rejections.add(topic, ...fault, decoder ? crossings[0] : sender);
    for (const crossing of crossings) recentMessages.note(crossing, message, fault?.[1] ?? null);
    // What is not journalled waits too, so that the PUBACKs keep their order (MQTT 3.1.1, §4.6).
    return stored();
  }

  onConnection(device: string, event: ConnectionEvent): void {
    if (this.parts.monitor.isPolled(device)) return;
    const gateway = this.gateways.gatewayOf(device);
    if (event === 'subscribed') return gateway?.askSoon();
    if (event === 'closed' || event === 'reconnected') return gateway?.noteBreak(event);
    if (event === 'will') gateway?.noteBreak(event);
    const connection = event === 'will' ? 'present' : 'older';
    const input: FieldInput =
      event === 'contested' ? { kind: event } : { kind: 'will', delivery: 'live', connection };
    for (const crossing of this.gateways.spokenForBy(device)) this.ingest(crossing, input);
  }

  onRejected(topic: string, cause: RejectionCause, problem: Phrase, sender?: string): void {
    const crossing = sender ?? this.decoderOf(topic)?.crossings[0] ?? '';
    this.parts.rejections.add(topic, cause, problem, this.parts.monitor.crossing(crossing)?.id);
  }

  onLoss(): void {
    this.lost.noteLoss(this.parts.clock.now());
  }

  onBroker(up: boolean): void {
    for (const gateway of this.gateways.onBroker) {
      if (!up) gateway.noteBreak('broker-lost');
      gateway.askSoon();
    }
    if (!up) this.lost.noteOutage();
    this.parts.monitor.setBrokerUp(up);
  }

  senderOf(topic: string): string {
    // All unknown topics share one turn in the fair queue.
    return this.decoderOf(topic)?.crossings[0] ?? '';
  }

  configure(crossings: Crossing[], profiles: Map<string, GatewayProfile>): void {
    const { monitor, isDisabled } = this.parts;
    const changed = this.gateways.configure(crossings, profiles, isDisabled);
    monitor.setPolled(this.gateways.offBroker);
    const wiring = wiringOfAll(crossings, profiles);
    for (const { id } of crossings) {
      const fingerprints = wiring.get(id);
      if (fingerprints || monitor.recordOf(id).wiring)
        monitor.ingest(id, [noteWiring(fingerprints ?? {})]);
    }
    for (const crossing of changed) this.ingest(crossing, { kind: 'missed', count: null });
  }

  readonly isKnown = (crossing: string): boolean =>
    this.parts.monitor.recordOf(crossing).contact === 'live';

  askGateways(publish: Field['publish']): void {
    const { monitor, clock } = this.parts;
    if (!monitor.listening) return;
    for (const gateway of this.gateways.onBroker)
      for (const { topic, payload } of gateway.dueRequests(clock.now())) publish(topic, payload);
  }

  private note(crossing: string, source: string, text: string, fault: Fault | null): void {
    const { rejections, recentMessages } = this.parts;
    if (fault) rejections.add(source, ...fault, crossing);
    const message = { topic: source, payload: Buffer.from(text), delivery: 'live' } as const;
    if (text) recentMessages.note(crossing, message, fault?.[1] ?? null);
  }

  private decoderOf(topic: string): Decoder | null {
    return this.gateways.decoderOf(topic) ?? this.misdirected(topic);
  }

  /** Ledvogter's own topics, used by a crossing that the register has behind a gateway. */
  private misdirected(topic: string): Decoder | null {
    const { id, gateway } =
      this.parts.monitor.crossing(parseInboundTopic(topic)?.crossing ?? '') ?? {};
    if (!id || !gateway) return null;
    const problem: Phrase = [
      `ifølge registeret melder den gennem gatewayprofilen ${gateway}`,
      `the register has it report through the gateway profile ${gateway}`,
    ];
    return { crossings: [id], maxBytes: MAX_MESSAGE_BYTES, decode: () => problem };
  }

  private decode(decoder: Decoder, message: FieldMessage): Fault | null {
    const { monitor, isDisabled, clock } = this.parts;
    const bytes = message.payload.length;
    const { crossings, maxBytes } = decoder;
    const now = clock.now();
    if (crossings.every(isDisabled)) return DISABLED;
    for (const crossing of crossings) this.gateways.gatewayOf(crossing)?.noteMessage(now);
    let doubt: Fault | null = null;
    const ingest: Ingest = (crossing, input) => {
      const before = monitor.recordOf(crossing);
      const { outcome, messageClass } = this.ingest(crossing, input) ?? {};
      if (outcome && !message.sender) this.lookForLoss(crossing, before, outcome);
      doubt ??= outcome ? doubtAbout(input, messageClass, outcome.record) : null;
    };
    if (bytes > maxBytes) {
      decoder.passOver?.(message, ingest);
      return [
        'too-large',
        [`${bytes} bytes; grænsen er ${maxBytes}`, `${bytes} bytes; the limit is ${maxBytes}`],
      ];
    }
    const problem = decoder.decode(message, ingest, now);
    return problem ? ['malformed', problem] : doubt;
  }

  private readonly ingest = (
    crossing: string,
    input: FieldInput,
  ): { outcome: Outcome; messageClass?: MessageClass } | null => {
    const { monitor, isDisabled, onClassified } = this.parts;
    if (!monitor.crossing(crossing) || isDisabled(crossing)) return null;
    let messageClass: MessageClass | undefined;
    const outcome = monitor.ingest(
      crossing,
      takeInput(input, (given) => onClassified((messageClass = given))),
    );
    this.wakeWhenDue(crossing);
    return outcome && { outcome, messageClass };
  };

  /** Applies a debounced change as soon as it is due, without waiting for the next tick. */
  private wakeWhenDue(crossing: string): void {
    const { monitor, clock, after } = this.parts;
    const waitMs = (nextDeadline(monitor.recordOf(crossing)) ?? 0) - clock.now();
    if (waitMs <= 0 || this.waking.has(crossing)) return;
    this.waking.add(crossing);
    after(Math.min(waitMs, MAX_WAIT_MS), () => {
      this.waking.delete(crossing);
      if (!monitor.crossing(crossing)) return;
      monitor.ingest(crossing, []);
      this.wakeWhenDue(crossing);
    });
  }

  private lookForLoss(crossing: string, before: CrossingRecord, { events }: Outcome): void {
    if (!events.some(({ type }) => type === 'gap')) return;
    const { listeningSince, now } = this.parts.monitor.contextOf(crossing);
    const isUnheard = listeningSince === null || (before.lastHeardAt ?? 0) < listeningSince;
    this.lost.noteGap(crossing, before.contact === 'awaited' && isUnheard, now);
  }
}

/** Each crossing has one timer. It is kept short, since an earlier deadline may come while it runs. */
const MAX_WAIT_MS = 100;

const DISABLED: Fault = ['not-authorised', ['enheden er spærret', 'the device is disabled']];
const NOT_MAPPED: Fault = [
  'not-mapped',
  ['gatewayprofilen nævner det ikke', 'the gateway profile does not name it'],
];
const UNKNOWN: Fault = [
  'unknown-crossing',
  ['ingen overkørsel i registeret har dette emne', 'no crossing in the register has this topic'],
];

/** Why a well-formed message was not believed, if Commissioning should show that. */
function doubtAbout(
  input: FieldInput,
  messageClass: MessageClass | undefined,
  record: CrossingRecord,
): Fault | null {
  if (record.contested)
    return [
      'outdated',
      ['to enheder bruger overkørslens navn', 'two devices use the crossing’s name'],
    ];
  // A repeat is no trouble, unless it is all that a crossing sends.
  const isOld =
    messageClass === 'duplicate' || messageClass === 'late' || messageClass === 'queued';
  if (!isOld || record.contact === 'live' || !('delivery' in input) || input.delivery !== 'live')
    return null;
  if (input.kind !== 'status' || messageClass === 'queued')
    return [
      'outdated',
      [
        'dens eget tidspunkt er gammelt, eller dens ur er bagud',
        'its own time is old, or its clock is slow',
      ],
    ];
  const [sent, known] = [input.status, record.sequence].map(
    ({ boot, seq }) => `boot ${boot}, seq ${seq ?? '–'}`,
  );
  return ['outdated', [`${sent} er ikke nyere end ${known}`, `${sent} is not newer than ${known}`]];
}
