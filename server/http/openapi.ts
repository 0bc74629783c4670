import { z } from 'zod';
import { errorAnswer } from '@/domain/api/fields';
import { LIVE_EVENTS } from '@/domain/api/live';
import { DESCRIPTION_ROUTE } from '@/domain/api/routes';
import { rolesGranted } from '@/domain/basics/roles';
import { readManifest } from '../host/paths';
import { KEY_FORMAT, KEY_HEADER, RUN_HEADER } from './repeats';
import { API_ROOT, join, type Route, takesKey } from './route';

/** Answers may gain fields, so none of their objects is closed. */
function toSchema(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  const { $schema, ...described } = z.toJSONSchema(schema, {
    io,
    override({ jsonSchema }) {
      if (io === 'output' && jsonSchema.additionalProperties === false)
        delete jsonSchema.additionalProperties;
    },
  });
  return described;
}

const asJson = (schema: object): object => ({ 'application/json': { schema } });

const REPEAT_HEADERS = [
  { name: KEY_HEADER, in: 'header', schema: { type: 'string', pattern: KEY_FORMAT.source } },
  { name: RUN_HEADER, in: 'header', schema: { type: 'string' } },
];

function parametersOf({ method, path, input, upload }: Route): object[] {
  const { properties = {}, required = [] } =
    input && (method === 'GET' || upload) ? toSchema(input, 'input') : {};
  const inQuery = Object.entries(properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    schema,
  }));
  const inPath = { name: 'id', in: 'path', required: true, schema: { type: 'string' } };
  return path.includes(':id') ? [inPath, ...inQuery] : inQuery;
}

function bodyOf({ method, input, upload }: Route): object | undefined {
  if (upload) return { required: true, content: { 'application/octet-stream': {} } };
  return input && method !== 'GET' ? { content: asJson(toSchema(input, 'input')) } : undefined;
}

function operationOf(described: Route): object {
  const { method, path, summary, needs, answer = z.object(), status = 200 } = described;
  const byToken =
    needs === 'answer' ||
    (method === 'GET' && ['watch', 'seeDetail', 'commission'].includes(needs));
  const content =
    typeof answer === 'string'
      ? {
          [`${answer === 'zip' ? 'application' : 'text'}/${answer}`]: {
            schema: { type: 'string' },
          },
        }
      : asJson(toSchema(answer, 'output'));
  return {
    operationId:
      method.toLowerCase() + path.replace(/\W+(.)/g, (_, letter: string) => letter.toUpperCase()),
    summary,
    description:
      needs === 'anyone' ? 'Open to anyone.' : `Roles: ${rolesGranted(needs).join(', ')}.`,
    security: needs === 'anyone' ? [] : [{ session: [] }, ...(byToken ? [{ token: [] }] : [])],
    parameters: [...parametersOf(described), ...(takesKey(described) ? REPEAT_HEADERS : [])],
    requestBody: bodyOf(described),
    responses: {
      [status]: { description: 'Done', content },
      default: { $ref: '#/components/responses/Error' },
    },
  };
}

function describe(
  routes: Route[],
  cookieName: string,
): { openapi: string; [part: string]: unknown } {
  const paths: Record<string, Record<string, object>> = {};
  for (const each of routes)
    (paths[each.path.replace(':id', '{id}')] ??= {})[each.method.toLowerCase()] = operationOf(each);
  const events = Object.entries(LIVE_EVENTS).map(
    ([name, view]) => [name, toSchema(view, 'output')] as const,
  );
  const { description, version } = readManifest();
  return {
    openapi: '3.1.0',
    info: { title: 'Ledvogter', description, version },
    servers: [{ url: API_ROOT }],
    paths,
    components: {
      schemas: Object.fromEntries(events),
      responses: {
        Error: {
          description: 'Refused or failed',
          content: asJson(toSchema(errorAnswer, 'output')),
        },
      },
      securitySchemes: {
        session: { type: 'apiKey', in: 'cookie', name: cookieName },
        token: { type: 'http', scheme: 'bearer' },
      },
    },
  };
}

/** The routes, and one more that describes them and the socket's events. */
export function withOpenApi(routes: Route[], cookieName: string): Route[] {
  let known: ReturnType<typeof describe> | undefined;
  const all: Route[] = [
    ...routes,
    ...join(DESCRIPTION_ROUTE, {
      'GET /openapi.json': () => (known ??= describe(all, cookieName)),
    }),
  ];
  return all;
}
