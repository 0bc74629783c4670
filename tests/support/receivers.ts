/** The other ends of a call, on loopback. */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTcpServer, type Socket } from 'node:net';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { scope } from './scope';

/** With `status` null it never answers. */
export async function startWebhook(status: number | null = 200) {
  const hook = { status, answer: '', answerHeaders: {}, bodies: [], messages: [], headers: null };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    hook.headers = request.headers;
    hook.bodies.push(body);
    if (request.headers['content-type'].includes('json')) hook.messages.push(JSON.parse(body));
    if (hook.status) response.writeHead(hook.status, hook.answerHeaders).end(hook.answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  scope.add(() => server.close().closeAllConnections());
  return Object.assign(hook, {
    address: `http://ops:s%40lt@127.0.0.1:${server.address().port}/alarms`,
  });
}

/** It refuses `nobody@`, and takes `lastAnswerMs` over its answer to the message. */
export async function startMailServer(lastAnswerMs = 0, more = {}) {
  const mails = [];
  const smtp = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth: ({ username, password }, _, done) =>
      password === 'a#b/c' ? done(null, { user: username }) : done(new Error('No')),
    onRcptTo: ({ address }, _, done) =>
      done(
        address.startsWith('nobody@')
          ? Object.assign(new Error('No such user'), { responseCode: 550 })
          : null,
      ),
    async onData(stream, { envelope }, done) {
      mails.push({ raw: await text(stream), to: envelope.rcptTo.map((each) => each.address) });
      setTimeout(done, lastAnswerMs);
    },
    ...more,
  });
  await once(smtp.on('error', () => {}).listen(0, '127.0.0.1'), 'listening');
  scope.add(() => smtp.close());
  return { mails, url: `smtp://occ:a%23b%2Fc@127.0.0.1:${smtp.server.address().port}` };
}

/** A peer that says `start`, and then only `drip`, again and again. */
export async function startHangingPeer(start = '', drip = '') {
  const sockets: Socket[] = [];
  const server = createTcpServer((socket) => {
    sockets.push(socket.on('error', () => {}).resume());
    socket.write(start, 'latin1');
    const timer = setInterval(() => drip && socket.write(drip), 50);
    socket.on('close', () => clearInterval(timer));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  scope.add(() => (sockets.forEach((socket) => socket.destroy()), server.close()));
  return { host: `127.0.0.1:${server.address().port}`, sockets };
}
