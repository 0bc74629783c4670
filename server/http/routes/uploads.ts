/** Takes in the files of the routes that need them whole, within a limit for all of them together. */
import PQueue from 'p-queue';
import { Refusal } from '@/domain/basics/refusal';
import type { RequestContext } from '../route';

const MAX_HELD_BYTES = 200 * 1024 * 1024;

let heldBytes = 0;
/** So that there is one reader's process at a time. */
const turns = new PQueue({ concurrency: 1 });

/** `signal` tells `use` that the sender has gone. */
export async function withUpload<Result>(
  { request, reply }: Pick<RequestContext, 'request' | 'reply'>,
  use: (bytes: Buffer, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const { bodyLimit } = request.routeOptions;
  const gone = new AbortController();
  reply.raw.once('close', () => gone.abort(new Refusal('bad-input', 'bad-input', 'It broke off.')));
  const pieces: Buffer[] = [];
  let size = 0;
  try {
    for await (const piece of request.raw.iterator({ destroyOnReturn: false })) {
      const { length } = piece as Buffer;
      size += length;
      heldBytes += length;
      if (size > bodyLimit)
        throw new Refusal('bad-input', 'too-large', `The body is over ${bodyLimit} bytes.`);
      if (heldBytes > MAX_HELD_BYTES)
        throw new Refusal('throttled', 'uploads-busy', 'Too many files are being read at once.');
      pieces.push(piece as Buffer);
    }
    return await turns.add(() => use(Buffer.concat(pieces.splice(0)), gone.signal));
  } catch (error) {
    throw request.raw.errored ? (gone.signal.reason ?? error) : error;
  } finally {
    heldBytes -= size;
    // What is left of a refused body is dropped, so that the sender gets to read the answer.
    request.raw.resume();
  }
}
