import { z } from 'zod';
import { rolesGranted } from '@/domain/roles';
import { readManifest } from '../paths';
import { errorAnswer } from './answers';
import { API_ROOT, type Route, route } from './route';

/** As for an input: a field with a default is optional, and an object may hold more than is listed. */
function toSchema(schema: z.ZodType): z.core.JSONSchema.BaseSchema {
  const { $schema, ...described } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return described;
}

const asJson = (schema: object): object => ({ 'application/json': { schema } });

function parametersOf({ method, path, input, upload }: Route): object[] {
  const { properties = {}, required = [] } =
    input && (method === 'GET' || upload) ? toSchema(input) : {};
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
  return input && method !== 'GET' ? { content: asJson(toSchema(input)) } : undefined;
}

function operationOf(described: Route): object {
  const { method, path, summary, needs, output, status = 200 } = described;
  const byToken = method === 'GET' && needs === 'watch' ? [{ token: [] }] : [];
  const content = path.endsWith('.csv')
    ? { 'text/csv': {} }
    : asJson(output ? toSchema(output) : { type: 'object' });
  return {
    operationId:
      method.toLowerCase() + path.replace(/\W+(.)/g, (_, letter: string) => letter.toUpperCase()),
    summary,
    description:
      needs === 'anyone' ? 'Open to anyone.' : `Roles: ${rolesGranted(needs).join(', ')}.`,
    security: needs === 'anyone' ? [] : [{ session: [] }, ...byToken],
    parameters: parametersOf(described),
    requestBody: bodyOf(described),
    responses: {
      [status]: { description: 'Done', content },
      default: { $ref: '#/components/responses/Error' },
    },
  };
}

/** The routes, and one more that describes them from the schemas by which they check their input. */
export function withOpenApi(routes: Route[], cookieName: string): Route[] {
  const all: Route[] = [
    ...routes,
    route({
      method: 'GET',
      path: '/openapi.json',
      summary: 'Read this description',
      needs: 'anyone',
      handle: describe,
    }),
  ];

  function describe(): object {
    const paths: Record<string, Record<string, object>> = {};
    for (const each of all)
      (paths[each.path.replace(':id', '{id}')] ??= {})[each.method.toLowerCase()] =
        operationOf(each);
    const { description, version } = readManifest();
    return {
      openapi: '3.1.0',
      info: { title: 'Ledvogter', description, version },
      servers: [{ url: API_ROOT }],
      paths,
      components: {
        responses: {
          Error: { description: 'Refused or failed', content: asJson(toSchema(errorAnswer)) },
        },
        securitySchemes: {
          session: { type: 'apiKey', in: 'cookie', name: cookieName },
          token: { type: 'http', scheme: 'bearer' },
        },
      },
    };
  }
  return all;
}
