/** Only the types of domain/api come here, so the pages carry none of its schemas. */
import type { ErrorView, Page } from '@/domain/api/fields';
import type { Method } from '@/domain/api/route';
import type { Answer, Given, Path } from '@/domain/api/routes';
import type { Remark } from '@/domain/basics/remark';
import { toIso } from '@/domain/basics/time';
import { MAX_FILE_BYTES, MAX_REGISTER_BYTES } from '@/domain/crossing/register';
import { MAX_ZIP_BYTES } from '@/domain/timetable/timetable';
import { noteAction } from '../ui/double-click';
import { useLive } from './live-store';
import { serverNow } from './server-clock';

/** A click that is held up on its way, by the network or a stalled server, must not act later. */
const CLICK_LIFE_MS = 5000;
const TIMEOUT_MS = 12_000;
const REPEAT_TIMEOUT_MS = 3000;
const UPLOAD_TIMEOUT_MS = 300_000;

export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly problems: Remark[] = [],
  ) {
    super(message);
  }
}

async function call<View>(method: Method, path: string, given: object = {}): Promise<View> {
  const { id = '', file, ...input }: { id?: string; file?: Blob } = given;
  const isZip = path === '/timetable';
  if (file && isZip && file.size > MAX_ZIP_BYTES)
    throw new ApiError('zip-too-large', 'The file is over 1 GB.');
  const isRegister = path.startsWith('/register/');
  if (file && isRegister && file.size > MAX_REGISTER_BYTES)
    throw new ApiError('register-too-large', 'The file is over 50 MB.');
  if (file && !isZip && !isRegister && file.size > MAX_FILE_BYTES)
    throw new ApiError('too-large', 'The file is over 10 MB.');
  const url = `/api/v1${path.replace(':id', encodeURIComponent(id))}`;
  // Only a page that hears the server knows what its clock says.
  const notAfter = useLive.getState().heardAt ? toIso(serverNow() + CLICK_LIFE_MS) : undefined;
  const json = method === 'POST' && !file ? JSON.stringify({ ...input, notAfter }) : undefined;
  const request: Sending = {
    url: json ? url : withQuery(url, input),
    method,
    headers: json
      ? { 'content-type': 'application/json' }
      : file && { 'content-type': 'application/octet-stream' },
    body: json ?? file,
  };
  if (method === 'GET') return send(request, TIMEOUT_MS);
  const fileName = file instanceof File && [file.name, file.size, file.lastModified];
  return act(request, JSON.stringify([method, url, input, fileName]));
}

type Sending = RequestInit & { url: string; headers?: Record<string, string> };

async function send<View>(
  { url, ...request }: Sending,
  timeoutMs: number,
  read: (response: Response) => Promise<unknown> = (response) => response.json(),
): Promise<View> {
  let response: Response;
  let answer: unknown;
  try {
    response = await fetch(url, { ...request, signal: AbortSignal.timeout(timeoutMs) });
    answer = await (response.ok ? read(response) : response.json());
  } catch {
    throw new ApiError('no-answer', 'The server did not answer.');
  }
  if (response.ok) return answer as View;
  const { error } = answer as Partial<ErrorView>;
  throw new ApiError(
    error?.code ?? 'internal',
    error?.message ?? response.statusText,
    error?.problems,
  );
}

/** The latest action, until its outcome is known. The same action again is a repeat, and has its key. */
let unanswered: { what: string; headers: Record<string, string> } | null = null;

async function act<View>(request: Sending, what: string): Promise<View> {
  noteAction();
  const { run } = useLive.getState();
  // Without a desk it is a sign-in, which can be done twice.
  if (!run) return send(request, TIMEOUT_MS);
  if (unanswered?.what !== what) {
    // Browsers have randomUUID only over TLS.
    const key = crypto.getRandomValues(new Uint32Array(4)).join('-');
    unanswered = { what, headers: { 'idempotency-key': key, 'idempotency-run': run } };
  }
  const action = unanswered;
  const keyed = { ...request, headers: { ...request.headers, ...action.headers } };
  const isUpload = request.body instanceof Blob;
  const isLost = (error: unknown): boolean =>
    error instanceof ApiError && error.code === 'no-answer';
  let isKnown = true;
  try {
    return await send<View>(keyed, isUpload ? UPLOAD_TIMEOUT_MS : TIMEOUT_MS).catch(
      (error: unknown) => {
        if (!isLost(error) || isUpload) throw error;
        // It has the first one's deadline, so it can fetch a lost answer but cannot act late.
        return send<View>(keyed, REPEAT_TIMEOUT_MS);
      },
    );
  } catch (error) {
    isKnown = !isLost(error);
    throw isKnown ? error : new ApiError('unconfirmed', 'It may have been done.');
  } finally {
    if (isKnown && unanswered === action) unanswered = null;
  }
}

export type Query = Record<string, string | string[] | number | null | undefined>;

export function withQuery(path: string, query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value != null && value !== '');
  const search = new URLSearchParams(
    given.flatMap(([name, value]) => [value].flat().map((each) => [name, String(each)])),
  );
  return given.length > 0 ? `${path}?${search.toString()}` : path;
}

function caller<M extends Method>(method: M) {
  return <P extends Path<M>>(
    path: P,
    ...[given]: object extends Given<M, P> ? [Given<M, P>?] : [Given<M, P>]
  ): Promise<Answer<M, P>> => call(method, path, given);
}

export const api = { get: caller('GET'), post: caller('POST'), delete: caller('DELETE') };

/** Saves the answer as a file. Unlike a link, it tells why there is none. */
export function download(path: Path<'GET'>, query: Query): Promise<void> {
  return send({ url: withQuery(`/api/v1${path}`, query) }, UPLOAD_TIMEOUT_MS, async (response) => {
    const [, name] =
      /filename="(.*)"/.exec(response.headers.get('content-disposition') ?? '') ?? [];
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), UPLOAD_TIMEOUT_MS);
  });
}

/** A GET, as a component's props. */
export type Question<P extends Path<'GET'>> = { path: P } & (object extends Given<'GET', P>
  ? { query?: Given<'GET', P> }
  : { query: Given<'GET', P> });

export function ask<P extends Path<'GET'>>({
  path,
  query,
}: Question<P>): Promise<Answer<'GET', P>> {
  return call('GET', path, query);
}

export type ItemOf<P extends string> = Answer<'GET', P> extends Page<infer Item> ? Item : never;

export function askForPage<P extends Path<'GET'>>(
  { path, query }: Question<P>,
  cursor: string,
): Promise<Page<ItemOf<P>>> {
  return call('GET', path, { ...query, cursor });
}
