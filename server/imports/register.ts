/** A register file is read and planned apart. The store only writes the rows that come of it. */
import { Refusal } from '@/domain/basics/refusal';
import type { Store } from '../store/store';
import type { PlannedImport, RegisterRequest } from './file-jobs';
import { readApart } from './job-process';

const MAX_ATTEMPTS = 3;

interface Import {
  bytes: Buffer;
  request: RegisterRequest;
  /** That of a preview. The import then does just what that showed, or nothing. */
  digest?: string;
  /** False if the configuration has changed since `revision`. Without it, nothing is changed. */
  write?: (writesJson: string, revision: number) => Promise<boolean>;
  signal?: AbortSignal;
}

export async function importRegister(
  source: Pick<Store, 'loadRegister'>,
  { bytes, request, digest, write, signal }: Import,
): Promise<PlannedImport> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const stored = await source.loadRegister();
    const planned = await readApart('planRegister', [bytes, stored, request], signal);
    if (!write || planned.problems.length > 0) return planned;
    if (digest !== undefined && digest !== planned.digest) break;
    if (!planned.writesJson || (await write(planned.writesJson, stored.revision))) return planned;
  }
  throw new Refusal('conflict', 'register-changed', 'The register has changed meanwhile.');
}
