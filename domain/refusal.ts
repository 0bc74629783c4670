import type { Remark } from './register';
export type RefusalKind =
  | 'bad-input'
  | 'not-signed-in'
  | 'forbidden'
  | 'not-found'
  | 'conflict'
  | 'throttled'
  | 'unavailable';

/** A request that is turned down for a named cause, as opposed to a fault in Ledvogter. */
export class Refusal extends Error {
  constructor(
    readonly kind: RefusalKind,
    readonly code: string,
    message: string,
    /** What is wrong with a file, place by place. */
    readonly problems?: Remark[],
  ) {
    super(message);
  }
}
