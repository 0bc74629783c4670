import { z } from 'zod';
import { COMMAND_TYPES } from '../crossing/command-types';
import { BARRIERS, CONTROLLERS, type Crossing, RULE_BASES } from '../crossing/crossing';
import {
  CHOICES,
  CROSSING_STATES,
  DIRECTIONS,
  OPTIONAL_FLAGS,
  REQUIRED_FLAGS,
  TRACK_FLAGS,
} from '../crossing/signals';
import { PERMIT_SCOPES } from '../events/log';
import { commandAnswer } from './commands';
import { faultAnswer } from './fault-record';
import { alarmKind, decimal, each, flag, noteAnswer, pageOf, text, time, whole } from './fields';
import { route } from './route';

const track = z.object({ ...each(TRACK_FLAGS, flag), direction: z.enum(DIRECTIONS) }).partial();

export const signalsAnswer = z
  .looseObject({
    ...each([...REQUIRED_FLAGS, ...OPTIONAL_FLAGS], flag.optional()),
    activatedBy: z.enum(CHOICES.activatedBy).optional(),
    deactivatedBy: z.enum(CHOICES.deactivatedBy).optional(),
    mainSwitch: z.enum(CHOICES.mainSwitch).optional(),
    barrierSwitch: z.enum(CHOICES.barrierSwitch).optional(),
    perTrack: z.record(text, track).optional(),
  })
  .describe('An absent signal is not reported. Any other is detail, for maintenance alone.');

const term = z.object({ user: text, since: time, until: time });
const ifGiven = decimal.nullable();
const turn = z.object({ name: z.enum(['mainSwitch', 'barrierSwitch']), to: text });
const permit = term.extend({ id: text, scope: z.enum(PERMIT_SCOPES), to: text });
const lastKnown = flag.nullable().describe('The last known. Null if never reported.');

/** Without the rest of the register, which would double the size of every update. */
export const crossingNewsAnswer = z.object({
  id: text,
  name: text,
  line: text.nullable(),
  km: ifGiven,
  lat: decimal,
  lon: decimal,
  state: z.enum(CROSSING_STATES),
  inService: flag.describe('If not yet, its state is unknown and its silence raises no alarm.'),
  majorFault: lastKnown,
  awaitsProof: flag.describe('The fault is gone, but no activation has worked since.'),
  minorFault: lastKnown,
  faultLamp: lastKnown,
  lastHeardAt: time.nullable(),
  seq: whole.nullable(),
  closedSince: time.nullable(),
  signals: signalsAnswer.nullable().describe('The last known while `state` is unknown.'),
  command: commandAnswer.nullable(),
  gatewayOrders: z
    .object({
      type: z.enum(COMMAND_TYPES),
      test: z.object({ commandId: text, user: text, at: time }).nullable(),
    })
    .array()
    .describe(
      'The orders that its gateway profile wires, each with the commissioning test that it has passed.',
    ),
  outputStuck: flag.describe('An output of its gateway is on that should be off.'),
  shelves: term.extend({ kind: alarmKind, alarmId: text, reason: text }).array(),
  work: term
    .extend({ by: text, reason: text, planId: text.optional(), phone: text.nullish() })
    .nullable(),
  permits: permit.extend({ usedFor: turn.optional() }).array(),
  outOfOrder: z
    .object({
      since: time,
      told: z.object({ train: text, run: text.optional(), user: text, at: time }).array(),
    })
    .nullable(),
  faults: faultAnswer.array().describe('Its open record, and any with a train to account for.'),
  note: noteAnswer.nullable().describe('The latest since its oldest open alarm was raised.'),
});
export type CrossingNews = z.infer<typeof crossingNewsAnswer>;

export const crossingAnswer = crossingNewsAnswer.extend({
  writtenId: text.nullable().describe('The id with its capitals, if it has any.'),
  barrier: z.enum(BARRIERS),
  tracks: whole,
  controller: z.enum(CONTROLLERS),
  ruleBasis: z.enum(RULE_BASES),
  commands: z.enum(COMMAND_TYPES).array(),
  coupledWith: text.array(),
  extra: z.record(text, text).optional().describe('The list’s own columns, by header.'),
  ...each(['signalDependent', 'onStation', 'lateActivation', 'ownInterlocks'], flag),
  ...each(['alarmAfterS', 'staleAfterS', 'releaseDelayS'], decimal),
  ...each(['notes', 'cameraUrl', 'gateway', 'gatewayId'], text.nullable()),
  ...each(['speedKmh', 'securingS', 'timer1S', 'haltM', 'atcBaliseM'], ifGiven),
  ...each(['gradient', 'arrowMarkM', 'activationPointM', 'mainSignalM'], ifGiven),
  ...each(['gradientFalling', 'arrowMarkFallingM'], ifGiven),
  ...each(['activationPointFallingM', 'mainSignalFallingM'], ifGiven),
}) satisfies z.ZodType<Crossing>;
export type CrossingView = z.infer<typeof crossingAnswer>;

export const CROSSING_ROUTES = {
  'GET /crossings': route('watch', 'List the crossings', { answer: pageOf(crossingAnswer) }),
  'GET /crossings/:id': route('watch', 'Read a crossing', { answer: crossingAnswer }),
};
