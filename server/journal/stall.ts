import { SECOND_MS } from '@/domain/basics/time';

/** Longer than the largest import holds the database. */
const STALL_S = 30;

/** Tells when a write hangs. It counts seconds of running, so a paused process blames no disk. */
export function detectStall<Result>(
  writing: Promise<Result>,
  onStall: (error: Error) => void,
): Promise<Result> {
  let seconds = 0;
  const timer = setInterval(() => {
    if (++seconds === STALL_S) onStall(new Error(`A write has taken over ${STALL_S} s.`));
  }, SECOND_MS).unref();
  return writing.finally(() => clearInterval(timer));
}
