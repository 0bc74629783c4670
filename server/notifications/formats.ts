/** A message in the shape that its receiver takes. */
import type { Webhook, WebhookFormat } from '@/domain/events/notifications';
import { contentTypeIn, fillTemplate } from '@/domain/events/webhook-template';
import type { Message } from './message';

interface Request {
  headers: Record<string, string>;
  body: string;
}

/** ntfy makes a file of anything over 4,096 bytes, and Teams refuses a message of over 28 kB. */
const CHAT_BYTES = 3500;
/** Twilio takes 1,600 characters. */
const SMS_BYTES = 1500;
/** A card shows six buttons. */
const MAX_TEAMS_ANSWERS = 5;

const asJson = (value: object): Request => ({
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
});

const FORMATS: Record<WebhookFormat, (message: Message, webhook: Webhook) => Request> = {
  json({ subject, text, digest, calls }) {
    const { faultId, answerUrl } = calls.find((call) => call.faultId) ?? {};
    return asJson({ subject, text, digest, calls, faultId, answerUrl });
  },

  slack({ linesWithin, link }) {
    const text = [...linesWithin(CHAT_BYTES), ...(link ? [link] : [])].join('\n');
    const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
    return asJson({ text: escaped, mrkdwn: false });
  },

  teams({ linesWithin, link, calls }) {
    // A TextBlock would read Markdown in a name. A TextRun reads only {{DATE()}} and {{TIME()}}.
    const body = linesWithin(CHAT_BYTES).map((line, index) => ({
      type: 'RichTextBlock',
      inlines: [
        {
          type: 'TextRun',
          text: line.replace(/\{(?=\{)/g, '{ '),
          ...(index === 0 && { weight: 'Bolder' }),
        },
      ],
    }));
    const content = {
      $schema: 'http://adaptivecards.io/schemas/adaptive-card.json',
      type: 'AdaptiveCard',
      version: '1.2',
      body,
      actions: [
        ...calls
          .flatMap(({ answerUrl: url, name, crossing }) =>
            url ? { title: `${crossing} ${name}`, url } : [],
          )
          .slice(0, MAX_TEAMS_ANSWERS),
        ...(link ? [{ title: 'Ledvogter', url: link }] : []),
      ].map((action) => ({ type: 'Action.OpenUrl', ...action })),
    };
    const contentType = 'application/vnd.microsoft.card.adaptive';
    return asJson({ type: 'message', attachments: [{ contentType, contentUrl: null, content }] });
  },

  text: ({ linesWithin, link }) => ({
    headers: { 'content-type': 'text/plain; charset=utf-8' },
    body: [...linesWithin(CHAT_BYTES), ...(link ? [link] : [])].join('\n'),
  }),

  template({ linesWithin, link, subject, calls: [first], digest }, { template, headers }) {
    const only = digest ? undefined : first;
    const body = fillTemplate(template ?? '', headers, {
      text: linesWithin(SMS_BYTES).join('\n'),
      subject,
      link: link ?? '',
      id: first?.id ?? '',
      crossing: only?.crossing ?? '',
      name: only?.name ?? '',
      kind: only?.kind ?? '',
      priority: only?.priority ?? '',
      faultId: only?.faultId ?? '',
      answerUrl: only?.answerUrl ?? '',
    });
    return { headers: { 'content-type': contentTypeIn(headers) }, body };
  },
};

export function requestFor(webhook: Webhook, message: Message): Request {
  return FORMATS[webhook.format](message, webhook);
}
