import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { validate } from '@/domain/basics/validation';
import { recipientSchema } from '@/domain/events/notifications';
import { Monitor } from '@/server/monitor/monitor';
import { sendMail } from '@/server/notifications/mail';
import { messageFor } from '@/server/notifications/message';
import { post } from '@/server/notifications/webhook';
import { makeCertificates } from '../../support/deployed';
import { ledvogter } from '../../support/processes';
import { startHangingPeer, startMailServer, startWebhook } from '../../support/receivers';
import { aCrossing, T0 } from '../../support/samples';
import { scope, tempFolder } from '../../support/scope';

const NAME = '<!channel> & *[Å](x)* "&To=1';
const running = new AbortController().signal;
const webhook = (address: string, more = {}) =>
  recipientSchema.parse({ channel: 'webhook', address, ...more });

function aMessage(count = 1) {
  const monitor = new Monitor(new Map(), null, { now: () => T0 });
  monitor.setRegister([aCrossing({ name: NAME })]);
  const call = { reason: 'raised', alarmId: 'a', crossing: '210', kind: 'major-fault', at: T0 };
  const calls = Array.from({ length: count }, (_, id) => ({ ...call, id: String(id) }));
  return messageFor(calls, 'en', {
    monitor,
    timeZone: () => 'UTC',
    publicUrl: 'https://occ.example',
    demo: false,
  });
}

test('each format has its receiver’s shape and size, and a name stays text in it', async () => {
  const hook = await startWebhook();
  async function sent(choices: object, count = 1): Promise<string> {
    expect(await post(webhook(hook.address, choices), aMessage(count), running)).toBeNull();
    return hook.bodies.at(-1);
  }
  expect(Object.keys(JSON.parse(await sent({})))).toEqual(['subject', 'text', 'digest', 'calls']);
  expect(JSON.parse(await sent({ format: 'slack' }))).toEqual({
    text: expect.stringContaining('210 &lt;!channel&gt; &amp; *[Å](x)*'),
    mrkdwn: false,
  });
  const run = (text) => ({ type: 'RichTextBlock', inlines: [{ type: 'TextRun', text }] });
  const content = {
    type: 'AdaptiveCard',
    body: [run('Ledvogter'), run(expect.stringContaining(NAME))],
  };
  expect(JSON.parse(await sent({ format: 'teams' }))).toMatchObject({
    type: 'message',
    attachments: [{ contentType: 'application/vnd.microsoft.card.adaptive', content }],
  });
  expect(await sent({ format: 'text', headers: { Priority: 'high' } })).toContain(NAME);
  expect(hook.headers).toMatchObject({
    'content-type': 'text/plain; charset=utf-8',
    priority: 'high',
  });
  const sms = {
    format: 'template',
    headers: { 'Content-Type': 'application/x-www-form-urlencoded' },
    template: 'To=%2B4512345678&Body={{text}}',
  };
  expect([...new URLSearchParams(await sent(sms))]).toEqual([
    ['To', '+4512345678'],
    ['Body', expect.stringContaining(NAME)],
  ]);
  const json = await sent({ format: 'template', template: '{"sms":{"name":"{{name}}"}}' });
  expect(JSON.parse(json)).toEqual({ sms: { name: NAME } });

  expect(new URLSearchParams(await sent(sms, 500)).get('Body')).toMatch(
    /^.{1,1580}and 4\d\d more$/s,
  );
  expect(Buffer.byteLength(await sent({ format: 'text' }, 500))).toBeLessThan(4096);
  expect(Buffer.byteLength(await sent({ format: 'teams' }, 500))).toBeLessThan(28_000);
});

test.each([
  [{ format: 'template' }, 'template: is required'],
  [{ template: '{}' }, 'only with the format template'],
  [{ format: 'template', template: '{"a":"{{txt}}"}' }, '{{txt}} is not known'],
  [{ format: 'template', template: 'Body={{text}}' }, 'is not JSON'],
  [{ headers: { 'X-Key': 'a\r\nHost: b' } }, 'on one line'],
  [{ headers: { Host: 'b' } }, 'set by Ledvogter'],
])('%j is refused', (more, cause) => {
  const given = { channel: 'webhook', address: 'http://127.0.0.1/', ...more };
  expect(validate(recipientSchema, given).problem[1]).toContain(cause);
});

test.each([':s3cret-token', 'user:50%off'])(
  '%s is sent as Basic, and shown in no problem',
  async (credentials) => {
    const hook = Object.assign(await startWebhook(401), { answer: `Bad login ${credentials}` });
    const failure = await post(
      webhook(hook.address.replace('ops:s%40lt', credentials)),
      aMessage(),
      running,
    );
    expect(hook.headers.authorization).toBe(`Basic ${btoa(credentials)}`);
    expect(failure.problem).toBe(`HTTP 401: Bad login ${credentials.split(':')[0]}:…`);
  },
);

test.each([
  ['its handshake', 'https', '', '', 'No answer within 0.4 s'],
  ['its first byte', 'http', '', '', 'No answer within 0.4 s'],
  ['its headers', 'http', 'HTTP/1.1 200 OK\r\nX: ', 'x', 'No answer within 0.4 s'],
  ['its body', 'http', 'HTTP/1.1 500 No\r\nContent-Length: 999\r\n\r\n', 'x', 'HTTP 500: x'],
])('a webhook that hangs at %s is given up', async (_, scheme, start, drip, problem) => {
  // A time limit that nothing holds on to is collected, and never fires.
  setFlagsFromString('--expose-gc');
  const collecting = setTimeout(runInNewContext('gc'), 100);
  scope.add(() => clearTimeout(collecting));
  const { host } = await startHangingPeer(start, drip);
  expect((await post(webhook(`${scheme}://${host}`), aMessage(), running, 400)).problem).toContain(
    problem,
  );
});

const mail = (
  smtpUrl: string,
  handOverMs: number,
  lastAnswerMs: number,
  to = 'duty@railway.example',
) =>
  sendMail(to, aMessage(), { smtpUrl, mailFrom: 'occ@railway.example' }, running, {
    handOverMs,
    lastAnswerMs,
  });

test('a mail server gets longer for its last answer, and a repeat has the same Message-ID', async () => {
  const { url, mails } = await startMailServer(1200);
  expect((await mail(url, 1000, 100)).problem).toBe('No answer within 0.1 s');
  expect(await mail(url, 1000, 5000)).toBeNull();
  const [first, second] = mails.map(({ raw }) => /Message-ID: (.*)/.exec(raw)[1]);
  expect(first).toBe(second);
  expect(await mail(url, 5000, 100, 'nobody@railway.example')).toMatchObject({ isRefusal: true });
});

test('a relay may take longer over its greeting than over the rest', async () => {
  const { url } = await startMailServer(0, { onConnect: (_, greet) => setTimeout(greet, 1200) });
  const [patient, hasty] = [mail(url, 1000, 5000), mail(`${url}?greetingTimeout=100`, 1000, 5000)];
  expect([await patient, (await hasty).problem]).toEqual([null, 'No answer within 0.1 s']);
});

test.each(['smtp', 'smtps'])('a private CA is trusted over %s when it is named', async (scheme) => {
  const { certFile, keyFile, ca } = makeCertificates();
  const tls = { cert: readFileSync(certFile), key: readFileSync(keyFile), disabledCommands: [] };
  const { url } = await startMailServer(0, { ...tls, secure: scheme === 'smtps' });
  const send = (server) =>
    sendMail('duty@railway.example', aMessage(), { mailFrom: 'a@b.example', ...server }, running);
  const smtpUrl = url.replace('smtp', scheme);
  expect((await send({ smtpUrl })).problem).toContain('certificate');
  expect(await send({ smtpUrl, ca })).toBeNull();
  expect((await send({ smtpUrl: (await startMailServer()).url, ca })).problem).toContain(
    'STARTTLS',
  );
});

test.each(['a#b/c', '12/secret'])(
  'the mail password %s is refused with how to write it',
  async (password) => {
    const smtp = [
      '--smtp-url',
      `smtp://occ:${password}@127.0.0.1:587`,
      '--mail-from',
      'a@b.example',
    ];
    const { code, stderr } = await ledvogter(['serve', '--data', tempFolder(), ...smtp]);
    expect([code, stderr.includes(password), stderr]).toEqual([
      1,
      false,
      expect.stringContaining('# as %23'),
    ]);
  },
);
