import { z } from 'zod';
import { COMMAND_TYPES } from '@/domain/commands';
import {
  BARRIERS,
  CONTROLLERS,
  CROSSING_ID_PATTERN,
  GRADIENT_RANGE,
  MAX_SPEED_KMH,
  RULE_BASES,
  type Crossing,
} from '@/domain/crossing';

const DAY_S = 24 * 60 * 60;

// eslint-disable-next-line no-control-regex -- they are what a wrong encoding leaves behind
const UNREADABLE = /[\0-\x08\x7f-\x9f\ufffd]/;

const text = (maxLength: number): z.ZodString =>
  z
    .string()
    .max(maxLength, `must be at most ${maxLength} characters`)
    .refine(
      (value) => !UNREADABLE.test(value),
      'holds unreadable characters; save the file as UTF-8',
    );

function decimal(min: number, max: number): z.ZodType<number, string> {
  const range = `must be between ${min} and ${max}`;
  return z
    .string()
    .transform((cell) => cell.replace('\u2212', '-').replace(',', '.'))
    .pipe(z.string().regex(/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i, 'must be a number'))
    .transform(Number)
    .pipe(z.number().min(min, range).max(max, range));
}

function whole(min: number, max: number): z.ZodType<number, string> {
  return (
    z
      .string()
      // 1.000 is a thousand in Danish and one in English.
      .regex(/^[+-]?\d+([.,]00?)?$/, 'must be a whole number, without a thousands separator')
      .pipe(decimal(min, max))
  );
}

function oneOf<const Values extends readonly string[]>(
  values: Values,
): z.ZodType<Values[number], string> {
  return z
    .string()
    .toLowerCase()
    .pipe(z.enum(values, `must be one of ${values.join(', ')}`));
}

const yesOrNo = z.stringbool({
  truthy: ['yes', 'y', 'ja', 'true', '1'],
  falsy: ['no', 'n', 'nej', 'false', '0'],
  error: 'must be yes or no',
});

function listOf<Item>(item: z.ZodType<Item, string>): z.ZodType<Item[], string> {
  return z
    .string()
    .transform((cell) => [
      ...new Set(
        cell
          .toLowerCase()
          .split(/[\s,;]+/)
          .filter(Boolean),
      ),
    ])
    .pipe(z.array(item).max(20, 'must list at most 20'));
}

const crossingId = z
  .string()
  .toLowerCase()
  .regex(CROSSING_ID_PATTERN, 'must be 1–16 letters, digits or "-"');

type Columns = {
  [Field in keyof Crossing]: { name: string; cell: z.ZodType<Crossing[Field], string> };
};

/** Each field of a crossing: its column's name, and how a cell that is not empty is read. */
export const COLUMNS: Columns = {
  id: { name: 'id', cell: crossingId },
  name: { name: 'name', cell: text(200) },
  line: { name: 'line', cell: text(100) },
  km: { name: 'km', cell: decimal(-10_000, 10_000) },
  lat: { name: 'lat', cell: decimal(-90, 90) },
  lon: { name: 'lon', cell: decimal(-180, 180) },
  barrier: { name: 'barrier', cell: oneOf(BARRIERS) },
  tracks: { name: 'tracks', cell: whole(1, 99) },
  controller: { name: 'controller', cell: oneOf(CONTROLLERS) },
  signalDependent: { name: 'signal_dependent', cell: yesOrNo },
  onStation: { name: 'on_station', cell: yesOrNo },
  commands: { name: 'commands', cell: listOf(oneOf(COMMAND_TYPES)) },
  alarmAfterS: { name: 'alarm_after_s', cell: whole(1, DAY_S) },
  staleAfterS: { name: 'stale_after_s', cell: whole(1, DAY_S) },
  releaseDelayS: { name: 'release_delay_s', cell: whole(180, DAY_S) }, // §1.6.3.1
  notes: { name: 'notes', cell: text(2000) },
  cameraUrl: {
    name: 'camera_url',
    cell: text(2000).pipe(
      z.url({ protocol: /^https?$/, error: 'must be an http or https address' }),
    ),
  },
  coupledWith: { name: 'coupled_with', cell: listOf(crossingId) },
  ruleBasis: { name: 'rule_basis', cell: oneOf(RULE_BASES) },
  speedKmh: { name: 'speed_kmh', cell: whole(1, MAX_SPEED_KMH) },
  gradient: { name: 'gradient', cell: decimal(-GRADIENT_RANGE, GRADIENT_RANGE) },
  securingS: { name: 'securing_s', cell: decimal(1, 120) },
  arrowMarkM: { name: 'arrow_mark_m', cell: whole(1, 20_000) },
  activationPointM: { name: 'activation_point_m', cell: whole(1, 20_000) },
  timer1S: { name: 'timer1_s', cell: whole(1, DAY_S) },
  lateActivation: { name: 'late_activation', cell: yesOrNo },
  haltM: { name: 'halt_m', cell: whole(0, 20_000) },
  atcBaliseM: { name: 'atc_balise_m', cell: whole(1, 20_000) },
};

export const FIELDS = Object.keys(COLUMNS) as (keyof Crossing)[];
