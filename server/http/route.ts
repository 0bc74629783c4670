/** Joins the routes that domain/api declares with the functions that answer them. */
import type { Readable } from 'node:stream';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import type { Page } from '@/domain/api/fields';
import type { Declaration, Declarations, Method } from '@/domain/api/route';
import type { User } from '@/domain/basics/roles';

export const API_ROOT = '/api/v1';

export interface RequestContext<Input = unknown, Caller = User> {
  user: Caller;
  /** The `:id` of the path. */
  id: string;
  input: Input;
  request: FastifyRequest;
  reply: FastifyReply;
}

/** A Buffer is JSON that has been written already. */
type Result<Declared> = Declared extends { answer: z.ZodType<infer View> }
  ? View | Buffer
  : Declared extends { answer: 'csv' | 'calendar' }
    ? string | Readable
    : Declared extends { answer: 'zip' }
      ? Buffer
      : void;

export type Handlers<Routes> = {
  [Key in keyof Routes]: (
    context: RequestContext<
      Routes[Key] extends { input: z.ZodType<infer Input> } ? Input : unknown,
      Routes[Key] extends { needs: 'anyone' } ? User | null : User
    >,
  ) => Result<Routes[Key]> | Promise<Result<Routes[Key]>>;
};

export interface Route extends Declaration {
  method: Method;
  path: string;
  handle(context: RequestContext<unknown, User | null>): unknown;
}

export function join<Routes extends Declarations>(
  routes: Routes,
  handlers: NoInfer<Handlers<Routes>>,
): Route[] {
  return Object.entries(routes).map(([key, declared]) => {
    const [method, path] = key.split(' ') as [Method, string];
    return { ...declared, method, path, handle: handlers[key as keyof Routes] };
  });
}

/** Whether it is an action, which an idempotency key can name. Signing in or out twice does no harm. */
export function takesKey({ method, needs }: Route): boolean {
  return method !== 'GET' && needs !== 'anyone';
}

export function asDownload(reply: FastifyReply, name: string): void {
  void reply
    .type('text/csv; charset=utf-8')
    .header('content-disposition', `attachment; filename="ledvogter-${name}.csv"`);
}

export function wholeList<Item>(items: Item[]): Page<Item> {
  return { items, next: null };
}
