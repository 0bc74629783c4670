import { MAX_FILE_BYTES, type Remark } from '@/domain/register';

const TIMEOUT_MS = 12_000;
const UPLOAD_TIMEOUT_MS = 120_000;

export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly problems: Remark[] = [],
  ) {
    super(message);
  }
}

async function call<Answer>(method: string, path: string, body?: object): Promise<Answer> {
  if (body instanceof Blob && body.size > MAX_FILE_BYTES)
    throw new ApiError('too-large', 'The file is over 10 MB.');
  let response: Response;
  let answer: unknown;
  try {
    response = await fetch(`/api/v1${path}`, {
      method,
      headers: body && {
        'content-type': body instanceof Blob ? 'application/octet-stream' : 'application/json',
      },
      body: body instanceof Blob ? body : JSON.stringify(body),
      signal: AbortSignal.timeout(body instanceof Blob ? UPLOAD_TIMEOUT_MS : TIMEOUT_MS),
    });
    answer = await response.json();
  } catch {
    throw new ApiError('no-answer', 'The server did not answer.');
  }
  if (response.ok) return answer as Answer;
  const { error } = answer as { error?: { code: string; message: string; problems?: Remark[] } };
  throw new ApiError(
    error?.code ?? 'internal',
    error?.message ?? response.statusText,
    error?.problems,
  );
}

export type Query = Record<string, string | number | null | undefined>;

export function withQuery(path: string, query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value != null && value !== '');
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return given.length > 0 ? `${path}?${search.toString()}` : path;
}

export const api = {
  get: <Answer>(path: string, query: Query = {}): Promise<Answer> =>
    call('GET', withQuery(path, query)),
  post: <Answer>(path: string, body: object = {}): Promise<Answer> => call('POST', path, body),
  delete: (path: string): Promise<unknown> => call('DELETE', path),
};
