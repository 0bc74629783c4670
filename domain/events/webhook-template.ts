/** A webhook's own headers and body, as an SMS gateway needs them. */
import { z } from 'zod';
import type { Phrase } from '../basics/phrase';
import { saying } from '../basics/validation';

export const MAX_TEMPLATE_LENGTH = 2000;
export const MAX_HEADERS = 10;
export const PLACEHOLDERS = [
  'text',
  'subject',
  'id',
  'crossing',
  'name',
  'kind',
  'priority',
  'link',
  'faultId',
  'answerUrl',
] as const;
export type TemplateValues = Record<(typeof PLACEHOLDERS)[number], string>;

const PLACEHOLDER = /\{\{\s*([^\s{}"]*)\s*\}\}/g;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]{1,64}$/;
const HEADER_VALUE = /^[ -~]{1,1000}$/;
/** These belong to the connection. */
const RESERVED_HEADER =
  /^(host|content-length|transfer-encoding|connection|keep-alive|upgrade|expect)$/i;

type Headers = Record<string, string>;

function headerProblem([name, value]: [string, string]): Phrase | null {
  if (!HEADER_NAME.test(name))
    return [
      'et navn er 1–64 tegn uden mellemrum, som X-Api-Key',
      'a name is 1–64 characters without spaces, like X-Api-Key',
    ];
  if (RESERVED_HEADER.test(name))
    return [`${name} sættes af Ledvogter`, `${name} is set by Ledvogter`];
  if (HEADER_VALUE.test(value)) return null;
  return [
    `${name} skal være 1–1000 ASCII-tegn på én linje`,
    `${name} must be 1–1000 ASCII characters on one line`,
  ];
}

export const headersSchema = z.record(z.string(), z.string()).superRefine((headers, context) => {
  const entries = Object.entries(headers);
  const problem: Phrase | null | undefined =
    entries.length > MAX_HEADERS
      ? [`der kan højst være ${MAX_HEADERS}`, `there can be at most ${MAX_HEADERS}`]
      : entries.map(headerProblem).find(Boolean);
  if (problem) context.addIssue({ code: 'custom', message: saying(...problem) });
});

export const templateSchema = z.string().min(1).max(MAX_TEMPLATE_LENGTH);

export function contentTypeIn(headers: Headers): string {
  const [, type] = Object.entries(headers).find(([name]) => /^content-type$/i.test(name)) ?? [];
  return type ?? 'application/json';
}

/** A value is escaped as the content type asks, so that no crossing's name can add a field. */
export function fillTemplate(template: string, headers: Headers, values: TemplateValues): string {
  const type = contentTypeIn(headers);
  function escape(value: string): string {
    if (/json/i.test(type)) return JSON.stringify(value).slice(1, -1);
    if (/urlencoded/i.test(type)) return new URLSearchParams({ v: value }).toString().slice(2);
    return /xml|html/i.test(type)
      ? value.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
      : value;
  }
  return template.replace(PLACEHOLDER, (_, name: keyof TemplateValues) => escape(values[name]));
}

export function templateProblem(webhook: {
  format: string;
  template: string | null;
  headers: Headers;
}): Phrase | null {
  const { format, template, headers } = webhook;
  if (format !== 'template')
    return template === null
      ? null
      : ['bruges kun med formatet template', 'is used only with the format template'];
  if (template === null) return ['skal angives', 'is required'];
  const known = PLACEHOLDERS.map((name) => `{{${name}}}`).join(' ');
  for (const [whole, name] of template.matchAll(PLACEHOLDER))
    if (!PLACEHOLDERS.some((each) => each === name))
      return [`${whole} kendes ikke; brug ${known}`, `${whole} is not known; use ${known}`];
  if (/multipart/i.test(contentTypeIn(headers)))
    return ['kan ikke sendes som multipart', 'cannot be sent as multipart'];
  if (!/json/i.test(contentTypeIn(headers))) return null;
  try {
    JSON.parse(template.replace(PLACEHOLDER, 'x'));
    return null;
  } catch {
    return [
      'er ikke JSON. Sæt hvert {{felt}} i anførselstegn, eller angiv en anden Content-Type',
      'is not JSON. Put each {{field}} in quotes, or give another Content-Type',
    ];
  }
}
