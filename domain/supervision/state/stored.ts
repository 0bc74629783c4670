/** A record is checked as it is read, since the disk may hold another release's, or a damaged one. */
import { z } from 'zod';
import { type Alarm, ALARM_KINDS, isActive } from '../../events/alarms';
import { type CrossingRecord, EMPTY_RECORD } from './record';

type Fields = Record<string, unknown>;

const anObject = z.looseObject({});
const alarmSchema = z.looseObject({
  id: z.string(),
  kind: z.enum(ALARM_KINDS),
  count: z.number(),
  raisedAt: z.number(),
  lastRaisedAt: z.number(),
  clearedAt: z.number().nullable(),
  recentRaises: z.number().array(),
  acknowledgement: anObject.nullable(),
  acknowledgements: anObject.array(),
});

/** What people have entered, and what nothing in the field would tell again. It outlasts a failure. */
const SALVAGED_FIELDS = {
  retired: z.boolean(),
  lastHeardAt: z.number().nullable(),
  majorFault: z.boolean(),
  command: anObject.nullable(),
  shelves: z.record(z.string(), anObject),
  work: anObject.nullable(),
  workEndedAt: z.number().optional(),
  permits: anObject.array(),
  outOfOrder: anObject.nullable(),
  faults: z.looseObject({ id: z.string(), kinds: z.string().array(), steps: anObject }).array(),
  faultClosedAt: z.number().optional(),
  notes: anObject.array(),
  gatePassages: anObject.array(),
  passageStops: anObject.array(),
  lastHandover: anObject.nullable(),
} satisfies Partial<Record<keyof CrossingRecord, z.ZodType>>;

const recordSchema = z.looseObject({
  ...SALVAGED_FIELDS,
  version: z.number().max(EMPTY_RECORD.version),
  contact: z.enum(['awaited', 'live', 'lost']),
  status: z.looseObject({ signals: anObject, detail: anObject, changedAt: z.number() }).nullable(),
  closure: z.looseObject({ since: z.number() }).nullable(),
  alarms: z.record(z.string(), alarmSchema),
});

const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function parsed(stored: unknown): unknown {
  try {
    return typeof stored === 'string' ? JSON.parse(stored) : stored;
  } catch {
    return null;
  }
}

/** Gives each field that an older release did not store its empty value. It throws at a wrong type. */
function completed(empty: unknown, stored: unknown, name: string): unknown {
  if (stored === undefined) return empty;
  if (empty === null) return stored;
  const isAlike =
    stored !== null && typeof stored === typeof empty && isObject(stored) === isObject(empty);
  if (!isAlike) throw new Error(`${name} has the wrong type`);
  if (!isObject(empty) || !isObject(stored)) return stored;
  const fields = { ...empty, ...stored };
  for (const key in empty) fields[key] = completed(empty[key], stored[key], `${name}.${key}`);
  return fields;
}

/** From JSON, as text or parsed. One that cannot be used is salvaged, and says why in `damage`. */
export function readStoredRecord(stored: unknown): CrossingRecord {
  const given = parsed(stored);
  try {
    if (!isObject(given)) throw new Error('it is not a JSON object');
    // Release 0.1.0 stored the inspection as `survey`.
    const { survey, inspection = survey, ...rest } = given;
    const record = completed(EMPTY_RECORD, { ...rest, inspection }, 'watch') as CrossingRecord;
    const [issue] = recordSchema.safeParse(record).error?.issues ?? [];
    if (issue) throw new Error(`watch.${issue.path.join('.')}: ${issue.message}`);
    return { ...record, version: EMPTY_RECORD.version };
  } catch (error) {
    return { ...salvageRecord(isObject(given) ? given : {}), damage: (error as Error).message };
  }
}

/** An unknown crossing that still has its open alarms, and all that people have entered. */
export function salvageRecord(broken: object): CrossingRecord {
  const fields = broken as Fields;
  const kept = Object.entries(SALVAGED_FIELDS)
    .filter(([name, schema]) => schema.safeParse(fields[name]).success)
    .map(([name]) => [name, fields[name]] as const);
  const record: CrossingRecord = { ...EMPTY_RECORD, ...Object.fromEntries(kept) };
  return Object.values(isObject(fields.alarms) ? fields.alarms : {}).reduce(withOpenAlarm, record);
}

/** Adds a stored alarm, unless the record has one of its kind. */
export function withOpenAlarm(record: CrossingRecord, stored: unknown): CrossingRecord {
  const alarm = parsed(stored) as Alarm;
  if (!alarmSchema.safeParse(alarm).success || record.alarms[alarm.kind]) return record;
  return {
    ...record,
    majorFault: record.majorFault || (alarm.kind === 'major-fault' && isActive(alarm)),
    alarms: { ...record.alarms, [alarm.kind]: alarm },
  };
}
