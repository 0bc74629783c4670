import type { z } from 'zod';
import type { Permission } from '../basics/roles';

export type Method = 'GET' | 'POST' | 'DELETE';

interface Messages {
  /** The query of a GET or an upload, and otherwise the body. */
  input?: z.ZodType;
  /** The body is a file, which the handler reads as it comes. */
  upload?: true;
  /** The body is JSON, and may be as large as a file. */
  large?: true;
  /** The file's limit, if it is not the usual one. */
  maxBytes?: number;
  /** Without one, the answer is `{}`. */
  answer?: z.ZodType | 'csv' | 'calendar' | 'zip';
  status?: 201 | 302;
}

export interface Declaration extends Messages {
  needs: Permission | 'anyone';
  summary: string;
}

export type Declarations = Record<`${Method} /${string}`, Declaration>;

/** No route can be declared without saying who may use it. */
export function route<Needs extends Declaration['needs'], const Own extends Messages = object>(
  needs: Needs,
  summary: string,
  messages?: Own,
): { needs: Needs; summary: string } & Own {
  return Object.assign({ needs, summary }, messages);
}
