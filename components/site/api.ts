const TIMEOUT_MS = 12_000;

export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

async function call<Answer>(method: string, path: string, body?: object): Promise<Answer> {
  let response: Response;
  let answer: unknown;
  try {
    response = await fetch(`/api/v1${path}`, {
      method,
      headers: body && { 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    answer = await response.json();
  } catch {
    throw new ApiError('no-answer', 'The server did not answer.');
  }
  if (response.ok) return answer as Answer;
  const { error } = answer as { error?: { code: string; message: string } };
  throw new ApiError(error?.code ?? 'internal', error?.message ?? response.statusText);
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
