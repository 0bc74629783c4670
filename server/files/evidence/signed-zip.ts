/** A zip that lists its files' sums and signs the list, so that `openssl` alone can check it. */
import { createHash, createPublicKey, hash, type KeyObject, sign, verify } from 'node:crypto';
import { zipSync } from 'fflate';
import yauzl from 'yauzl';
import { codeOf, fileTrouble, messageOf } from '../../host/errors';

const SUMS = 'SHA256SUMS';
const SIGNATURE = 'SHA256SUMS.sig';
const PUBLIC_KEY = 'public-key.pem';
const SEAL = [SUMS, SIGNATURE, PUBLIC_KEY];
const LIMITS = { files: 100, bytes: 1024 ** 3, sealBytes: 64 * 1024 };

export interface SignedZip {
  bytes: Uint8Array;
  /** Of the list of sums, and so of the whole package. */
  digest: string;
}

export function publicPem(key: KeyObject): string {
  const half = key.type === 'public' ? key : createPublicKey(key);
  return half.export({ type: 'spki', format: 'pem' }).toString();
}

export function signedZip(files: Record<string, string>, privateKey: KeyObject): SignedZip {
  const entries = Object.entries(files).map(([name, text]) => [name, Buffer.from(text)] as const);
  // In the order of a folder's listing, so that a list which is made anew can be compared.
  const byName = entries.toSorted(([a], [b]) => (a < b ? -1 : 1));
  const sums = Buffer.from(
    byName.map(([name, bytes]) => `${hash('sha256', bytes)}  ${name}\n`).join(''),
  );
  const all = {
    ...Object.fromEntries(entries),
    [SUMS]: sums,
    [SIGNATURE]: sign(null, sums, privateKey),
    [PUBLIC_KEY]: Buffer.from(publicPem(privateKey)),
  };
  return { bytes: zipSync(all, { level: 3 }), digest: hash('sha256', sums) };
}

interface Found {
  name: string;
  sum: string;
  /** Only the beginning of a large file. */
  bytes: Buffer;
}

async function readZip(path: string): Promise<Found[]> {
  const zip = await yauzl.openPromise(path, { strictFileNames: true });
  const found: Found[] = [];
  let total = 0;
  for await (const entry of zip.eachEntry()) {
    total += entry.uncompressedSize;
    if (zip.entryCount > LIMITS.files || total > LIMITS.bytes)
      throw new Error(`it holds over ${LIMITS.files} files or 1 GB`);
    const sum = createHash('sha256');
    let bytes = Buffer.alloc(0);
    try {
      for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        sum.update(chunk);
        if (bytes.length <= LIMITS.sealBytes) bytes = Buffer.concat([bytes, chunk]);
      }
    } catch (error) {
      throw new Error(`${JSON.stringify(entry.fileName)} cannot be unpacked`, { cause: error });
    }
    found.push({ name: entry.fileName, sum: sum.digest('hex'), bytes });
  }
  return found;
}

function signatureFault(part: (name: string) => Buffer, key: KeyObject): string | null {
  const isSignedBy = (signer: KeyObject | Buffer): boolean => {
    try {
      return verify(null, part(SUMS), signer, part(SIGNATURE));
    } catch {
      return false;
    }
  };
  if (isSignedBy(key)) return null;
  return isSignedBy(part(PUBLIC_KEY))
    ? 'It is signed with another key than the given one.'
    : `The signature does not fit: ${SUMS} or ${SIGNATURE} has been changed, or another key made it.`;
}

/** All that is wrong with the package, and the digest by which the journal knows it. */
export async function checkZip(
  path: string,
  key: KeyObject,
): Promise<{ faults: string[]; digest?: string }> {
  const found = await readZip(path).catch((error: unknown) => {
    const cause = codeOf(error)
      ? `cannot be read: ${fileTrouble(error)}`
      : `is cut short, damaged or no zip: ${messageOf(error).replace(/\.$/, '')}`;
    throw new Error(`${path} ${cause}.`, { cause: error });
  });
  const byName = new Map(found.map((file) => [file.name, file]));
  const lacking = (names: string[]): string[] =>
    names.filter((name) => !byName.has(name)).map((name) => `${name} is missing.`);
  if (lacking(SEAL).length > 0) return { faults: lacking(SEAL) };
  const part = (name: string): Buffer => byName.get(name)!.bytes;
  const unsigned = signatureFault(part, key);
  if (unsigned) return { faults: [unsigned] };

  const lines = part(SUMS).toString().trimEnd().split('\n');
  const signed = new Map(lines.map((line) => [line.slice(66), line.slice(0, 64)]));
  signed.set(PUBLIC_KEY, hash('sha256', publicPem(key)));
  const faults = found.flatMap((file) => {
    // The name is the sender's text, and goes to a terminal.
    const name = file.name.replace(/\p{C}/gu, '?');
    if (byName.get(file.name) !== file) return `${name} is there twice.`;
    if (file.name === SUMS || file.name === SIGNATURE) return [];
    if (!signed.has(file.name)) return `${name} has been added.`;
    return signed.get(file.name) === file.sum ? [] : `${name} has been changed.`;
  });
  return { faults: [...faults, ...lacking([...signed.keys()])], digest: byName.get(SUMS)?.sum };
}
