/** Every route, by method and path. The handlers, the client and OpenAPI all follow from this. */
import { z } from 'zod';
import { ALARM_ROUTES } from './alarms';
import { COMMAND_ROUTES } from './commands';
import { COMMISSIONING_ROUTES } from './commissioning';
import { CROSSING_ROUTES } from './crossings';
import type { DEMO_ROUTES } from './demo';
import { DESIGN_ROUTES } from './design';
import { DEVICE_ROUTES } from './devices';
import { EVIDENCE_ROUTES } from './evidence';
import { EXPORT_ROUTES } from './exports';
import { FAULT_ROUTES } from './faults';
import { GATE_ROUTES } from './gate';
import { HANDOVER_ROUTES } from './handover';
import { HISTORY_ROUTES } from './history';
import { INSPECTION_ROUTES } from './inspections';
import { LOG_ROUTES } from './log';
import { MAINTENANCE_ROUTES } from './maintenance';
import { NETWORK_ROUTES } from './network';
import { NOTIFICATION_ROUTES } from './notifications';
import { PLANNED_WORK_ROUTES } from './planned-work';
import { REGISTER_ROUTES } from './register';
import { REPORT_ROUTES } from './reports';
import { REVIEW_MAIL_ROUTES, REVIEW_ROUTES } from './review';
import { ROSTER_ROUTES } from './rosters';
import { type Method, route } from './route';
import { RULES_ROUTES } from './rules';
import { SESSION_ROUTES, SIGN_ON_ROUTES } from './session';
import { SET_ASIDE_ROUTES } from './set-aside';
import { SETUP_ROUTES } from './setup';
import { TRAIN_ROUTES } from './trains';
import { USER_ROUTES } from './users';

export const ROUTES = {
  ...SIGN_ON_ROUTES,
  ...FAULT_ROUTES,
  ...ROSTER_ROUTES,
  ...SET_ASIDE_ROUTES,
  ...EVIDENCE_ROUTES,
  ...{ ...PLANNED_WORK_ROUTES, ...INSPECTION_ROUTES, ...REVIEW_ROUTES, ...REVIEW_MAIL_ROUTES },
  ...{ ...SESSION_ROUTES, ...CROSSING_ROUTES, ...ALARM_ROUTES, ...COMMAND_ROUTES },
  ...{ ...LOG_ROUTES, ...GATE_ROUTES, ...HANDOVER_ROUTES, ...TRAIN_ROUTES },
  ...{ ...HISTORY_ROUTES, ...EXPORT_ROUTES, ...MAINTENANCE_ROUTES, ...DESIGN_ROUTES },
  ...{ ...REGISTER_ROUTES, ...NETWORK_ROUTES, ...DEVICE_ROUTES, ...COMMISSIONING_ROUTES },
  ...{ ...USER_ROUTES, ...NOTIFICATION_ROUTES, ...SETUP_ROUTES, ...RULES_ROUTES, ...REPORT_ROUTES },
};

export const DESCRIPTION_ROUTE = {
  'GET /openapi.json': route('anyone', 'Read this description', {
    answer: z.looseObject({ openapi: z.string() }),
  }),
};

type Api = typeof ROUTES & typeof DEMO_ROUTES;
type Declared<M extends Method, P extends string> = Api[`${M} ${P}` & keyof Api];

export type Path<M extends Method, Key = keyof Api> = Key extends `${M} ${infer P}` ? P : never;

export type Answer<M extends Method, P extends string> =
  Declared<M, P> extends { answer: z.ZodType<infer View> } ? View : object;

/** What a caller gives: the path's `id`, an upload's `file`, and the fields of the input. */
export type Given<M extends Method, P extends string> = (P extends `${string}:id${string}`
  ? { id: string }
  : object) &
  (Declared<M, P> extends { upload: true } ? { file: Blob } : object) &
  (Declared<M, P> extends { input: z.ZodType<unknown, infer Input> }
    ? M extends 'GET'
      ? AsQuery<Input>
      : Input
    : object);

/** A query's values often come from the page's address, so only its names can be known. */
type AsQuery<Input> = { [Name in keyof Input]: string | string[] | number | null };
