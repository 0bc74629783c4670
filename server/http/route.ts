import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { describeIssues } from '@/domain/protocol';
import { Refusal } from '@/domain/refusal';
import type { Permission, User } from '@/domain/roles';
import type { Page } from '@/domain/views';

interface Call<Input, Caller> {
  user: Caller;
  /** The `:id` of the path. */
  id: string;
  /** The query of a GET, otherwise the body. */
  input: Input;
  request: FastifyRequest;
  reply: FastifyReply;
}

interface RouteSpec<Input, Needs extends Permission | 'anyone'> {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  /** No route can be declared without saying who may use it. */
  needs: Needs;
  input?: z.ZodType<Input>;
  status?: number;
  handle(call: Call<Input, Needs extends Permission ? User : User | null>): unknown;
}

export type Route = RouteSpec<unknown, Permission | 'anyone'>;

export function route<Input, Needs extends Permission | 'anyone'>(
  spec: RouteSpec<Input, Needs>,
): Route {
  return spec;
}

export function readInput({ method, input }: Route, request: FastifyRequest): unknown {
  const given = method === 'GET' ? withoutEmpty(request.query as object) : (request.body ?? {});
  const result = (input ?? z.unknown()).safeParse(given);
  if (result.success) return result.data;
  throw new Refusal('bad-input', 'bad-input', describeIssues(result.error));
}

/** A form sends `?crossing=` for a filter that is not set. */
function withoutEmpty(query: object): object {
  return Object.fromEntries(Object.entries(query).filter(([, value]) => value !== ''));
}

export function wholeList<Item>(items: Item[]): Page<Item> {
  return { items, next: null };
}

export const MAX_TEXT_LENGTH = 500;
export const requiredText = z.string().trim().min(1, 'must not be empty').max(MAX_TEXT_LENGTH);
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
    'must be a crossing id',
  )
  .transform((typed) => String(typed).trim().toLowerCase());
