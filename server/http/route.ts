import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { badInput } from '@/domain/refusal';
import type { Permission, User } from '@/domain/roles';
import { NOT_EMPTY, saying, validate } from '@/domain/validation';
import type { Page } from '@/domain/views';
import { DANISH_FIELD_NAMES } from './field-names';

interface Call<Input, Caller> {
  user: Caller;
  /** The `:id` of the path. */
  id: string;
  /** The query of a GET, otherwise the body. */
  input: Input;
  request: FastifyRequest;
  reply: FastifyReply;
}

interface RouteSpec<Input, Needs extends Permission | 'anyone', Output> {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  summary: string;
  /** No route can be declared without saying who may use it. */
  needs: Needs;
  input?: z.ZodType<Input>;
  /** The body is a file, and the input is the query. */
  upload?: true;
  /** The least that the answer holds. */
  output?: z.ZodType<Output>;
  status?: number;
  handle(
    call: Call<Input, Needs extends Permission ? User : User | null>,
  ): NoInfer<Output> | Promise<NoInfer<Output>>;
}

export type Route = RouteSpec<unknown, Permission | 'anyone', unknown>;

export const API_ROOT = '/api/v1';

export function route<Input, Needs extends Permission | 'anyone', Output>(
  spec: RouteSpec<Input, Needs, Output>,
): Route {
  return spec;
}

export function uploadOf({ body }: FastifyRequest): Buffer {
  return Buffer.isBuffer(body) ? body : Buffer.alloc(0);
}

export function asDownload(reply: FastifyReply, name: string): void {
  void reply
    .type('text/csv; charset=utf-8')
    .header('content-disposition', `attachment; filename="ledvogter-${name}.csv"`);
}

export function readInput({ method, input, upload }: Route, request: FastifyRequest): unknown {
  const given =
    method === 'GET' || upload ? withoutEmpty(request.query as object) : (request.body ?? {});
  const parsed = validate(input ?? z.unknown(), given, DANISH_FIELD_NAMES);
  if ('problem' in parsed) throw badInput(parsed.problem);
  return parsed.value;
}

/** A form sends `?crossing=` for a filter that is not set. */
function withoutEmpty(query: object): object {
  return Object.fromEntries(Object.entries(query).filter(([, value]) => value !== ''));
}

export function wholeList<Item>(items: Item[]): Page<Item> {
  return { items, next: null };
}

export const MAX_TEXT_LENGTH = 500;
export const requiredText = z.string().trim().min(1, NOT_EMPTY).max(MAX_TEXT_LENGTH);
export const optionalText = z
  .string()
  .trim()
  .max(MAX_TEXT_LENGTH)
  .nullish()
  .transform((text) => text || null);
export const secondsUpTo = (max: number): z.ZodNumber => z.int().min(1).max(max);
export const crossingId = z
  .union(
    [
      z
        .string()
        .max(64)
        .regex(/^\P{C}*$/u),
      z.int(),
    ],
    saying('skal være et overkørselsnummer', 'must be a crossing id'),
  )
  .transform((typed) => String(typed).trim().toLowerCase());
