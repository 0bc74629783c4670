/** The part of Sparkplug B's payload that a host needs for yes-or-no signals. */
import { unzipSync } from 'node:zlib';
import protobuf from 'protobufjs/light.js';
import type { Instant } from '@/domain/basics/time';
import type { Parsed } from '@/domain/basics/validation';
import { SPARKPLUG_NAMESPACE } from '@/domain/crossing/gateways/profile';

/** Packed or unpacked. A birth lists every metric that the node has, ours or not. */
export const MAX_SPARKPLUG_BYTES = 1024 * 1024;
const COMPRESSED = 'SPBV1.0_COMPRESSED';
/** No profile can name a longer one, and each of its members would repeat it. */
const MAX_INSTANCE_NAME = 400;
const BOOLEAN = 11;
const GOOD_QUALITY = 192;
const LAST_INSTANT = Date.UTC(9999, 0);

const field = (id: number, type: string, rule?: 'repeated'): protobuf.IField => ({
  id,
  type,
  rule,
});

// Eclipse's own decoder needs each metric's data type, which the specification lets data leave out.
const PAYLOAD = protobuf.Root.fromJSON({
  nested: {
    Payload: {
      edition: 'proto2',
      fields: {
        timestamp: field(1, 'uint64'),
        metrics: field(2, 'Metric', 'repeated'),
        seq: field(3, 'uint64'),
        uuid: field(4, 'string'),
        body: field(5, 'bytes'),
      },
    },
    Metric: {
      edition: 'proto2',
      fields: {
        name: field(1, 'string'),
        alias: field(2, 'uint64'),
        timestamp: field(3, 'uint64'),
        datatype: field(4, 'uint32'),
        isHistorical: field(5, 'bool'),
        isNull: field(7, 'bool'),
        properties: field(9, 'Properties'),
        int: field(10, 'uint32'),
        long: field(11, 'uint64'),
        float: field(12, 'float'),
        double: field(13, 'double'),
        boolean: field(14, 'bool'),
        string: field(15, 'string'),
        template: field(18, 'Template'),
      },
    },
    Template: {
      edition: 'proto2',
      fields: { metrics: field(2, 'Metric', 'repeated'), isDefinition: field(5, 'bool') },
    },
    Properties: {
      edition: 'proto2',
      fields: { keys: field(1, 'string', 'repeated'), values: field(2, 'Property', 'repeated') },
    },
    Property: { edition: 'proto2', fields: { int: field(3, 'uint32') } },
  },
}).lookupType('Payload');

/** As decoded. 64-bit numbers are text, since an alias may use all the bits. */
interface WirePayload {
  timestamp?: string;
  seq?: string;
  uuid?: string;
  body?: Uint8Array;
  metrics?: WireMetric[];
}

type WireMetric = Partial<Record<'name' | 'alias' | 'timestamp' | 'long' | 'string', string>> &
  Partial<Record<'int' | 'float' | 'double', number>> &
  Partial<Record<'isHistorical' | 'isNull' | 'boolean', boolean>> & {
    properties?: { keys?: string[]; values?: { int?: number }[] };
    template?: { metrics?: WireMetric[]; isDefinition?: boolean };
  };

export interface Metric {
  name: string | null;
  alias: string | null;
  at: Instant | null;
  /** Null if the node says that it does not know it, or that it is not of good quality. */
  value: string | number | boolean | null;
  /** The node has stored it, and it says nothing of the present. */
  isHistorical?: true;
  /** The node says that it does not know it. For a template, that holds for every member. */
  isUnknown?: true;
}

export interface SparkplugPayload {
  at: Instant | null;
  seq: number | null;
  metrics: Metric[];
}

export function parseSparkplug(bytes: Uint8Array): Parsed<SparkplugPayload> {
  let wire: WirePayload;
  try {
    wire = decode(bytes);
    if (wire.uuid === COMPRESSED && wire.body)
      wire = decode(unzipSync(wire.body, { maxOutputLength: MAX_SPARKPLUG_BYTES }));
  } catch {
    return {
      problem: [
        `ikke en Sparkplug B-melding på højst ${MAX_SPARKPLUG_BYTES} bytes udpakket`,
        `not a Sparkplug B payload of at most ${MAX_SPARKPLUG_BYTES} bytes unpacked`,
      ],
    };
  }
  const seq = wire.seq === undefined ? null : Number(wire.seq);
  if (seq !== null && seq > 255) return { problem: ['seq: skal være 0–255', 'seq: must be 0–255'] };
  const metrics = (wire.metrics ?? []).flatMap((metric) => toMetrics(metric));
  return { value: { at: toInstant(wire.timestamp), seq, metrics } };
}

function decode(bytes: Uint8Array): WirePayload {
  return PAYLOAD.toObject(PAYLOAD.decode(bytes), { longs: String });
}

/** A member of a template is `instance/member`, by name and by alias. The decoder limits the depth. */
function toMetrics(wire: WireMetric, instance?: Metric): Metric[] {
  const { name, alias = null, template, properties: { keys = [], values = [] } = {} } = wire;
  if (template?.isDefinition) return [];
  const quality = values[keys.indexOf('Quality')]?.int ?? GOOD_QUALITY;
  const isUnknown = wire.isNull || quality !== GOOD_QUALITY || instance?.isUnknown;
  const value = wire.boolean ?? wire.int ?? wire.long ?? wire.float ?? wire.double ?? wire.string;
  const within = (outer: string | null): string | null =>
    outer && name ? `${outer}/${name}` : null;
  const metric: Metric = {
    name: instance ? within(instance.name) : name || null,
    alias: (instance && within(instance.alias)) ?? alias,
    at: toInstant(wire.timestamp) ?? instance?.at ?? null,
    value: isUnknown ? null : (value ?? null),
    ...((wire.isHistorical || instance?.isHistorical) && { isHistorical: true }),
    ...(isUnknown && { isUnknown: true }),
  };
  // Data may give a member by the instance's alias, or by one of its own.
  const byOwnAlias =
    metric.name && alias !== null && alias !== metric.alias ? [{ ...metric, alias }] : [];
  const isNameable = (metric.name ?? metric.alias ?? '').length <= MAX_INSTANCE_NAME;
  const members = ((isNameable && template?.metrics) || []).flatMap((member) =>
    toMetrics(member, metric),
  );
  return [metric, ...byOwnAlias, ...members];
}

function toInstant(timestamp: string | undefined): Instant | null {
  const at = Number(timestamp);
  return at > 0 && at < LAST_INSTANT ? at : null;
}

/** The one command that Ledvogter gives a Sparkplug node. */
export function rebirthRequest(now: Instant): Buffer {
  const metric = { name: 'Node Control/Rebirth', timestamp: now, datatype: BOOLEAN, boolean: true };
  return Buffer.from(PAYLOAD.encode({ timestamp: now, metrics: [metric] }).finish());
}

export function describeSparkplug(topic: string, payload: Uint8Array): string | null {
  const parsed = topic.startsWith(`${SPARKPLUG_NAMESPACE}/`) ? parseSparkplug(payload) : null;
  if (!parsed || 'problem' in parsed) return null;
  const metrics = parsed.value.metrics.map(
    ({ name, alias, value }) => `${name ?? `#${alias}`} = ${value}`,
  );
  return [`seq ${parsed.value.seq ?? '–'}`, ...metrics].join(', ');
}
