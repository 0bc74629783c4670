/** Every wait has a limit that really fires: at connecting, before the first byte, and in an answer. */
import { expect, test } from 'vitest';
import { ledvogter, serve } from '../support/processes';
import { startHangingPeer } from '../support/receivers';
import { tempFolder } from '../support/scope';
import { furnishedFolder, startSite } from '../support/site';
import { gtfsZip } from '../support/timetables';
import { uploadTimetable } from '../support/trains';

const SIGNED_IN = 'R\0\0\0\x08\0\0\0\0Z\0\0\0\x05I';
/** For each peer: the scheme, what it says at first, and what it then says again and again. */
const POINTS = {
  connecting: {
    database: ['postgresql'],
    broker: ['mqtts'],
    webhook: ['https'],
    mail: ['smtps'],
    feed: ['https'],
  },
  'the first byte': {
    database: ['postgresql', SIGNED_IN],
    broker: ['mqtt'],
    webhook: ['http'],
    mail: ['smtp'],
    feed: ['http'],
  },
  'the middle of an answer': {
    database: ['postgresql', `${SIGNED_IN}T\0\0\0\x7f`],
    broker: ['mqtt', '\x20\x02\0\0\x30\x7f'],
    webhook: ['http', 'HTTP/1.1 200 OK\r\nX: ', 'x'],
    mail: ['smtp', '220 Hello\r\n', '250-More\r\n'],
    feed: ['http', 'HTTP/1.1 200 OK\r\nContent-Length: 999\r\n\r\n<'],
  },
};
const PATIENTLY = { timeout: 60_000, interval: 500 };

async function hanging([scheme, start, drip]: string[]) {
  const { host, sockets } = await startHangingPeer(start, drip);
  return { url: `${scheme}://${host}`, isHungUpOn: () => sockets[0]?.destroyed };
}

async function givesUpTheDatabase(point: string, { database }): Promise<void> {
  const url = `${(await hanging(database)).url}/ledvogter`;
  const options = ['--data', tempFolder(), '--database-url', url];
  expect(await ledvogter(['journal', 'verify', ...options]), point).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('cannot be opened'),
  });
}

async function givesUpTheOthers(point: string, given): Promise<void> {
  const peers = await Promise.all(
    [given.broker, given.webhook, given.mail, given.feed].map(hanging),
  );
  const [broker, webhook, mail, feed] = peers.map(({ url }) => url);
  const server = await serve(
    await furnishedFolder(),
    ...['--mqtt-url', broker, '--realtime-url', feed, '--realtime-every-s', 1],
    ...['--smtp-url', `${mail}?greetingTimeout=10000`, '--mail-from', 'occ@railway.example'],
  );
  const admin = await server.as('admin');
  await uploadTimetable(admin, gtfsZip());
  for (const [channel, address] of Object.entries({ webhook, email: 'duty@railway.example' })) {
    await admin.post('/recipients', { name: channel, channel, address });
    await admin.post(`/recipients/${channel}/test`);
  }

  const seen = async () => ({
    calls: (await admin.list('/calls')).map(({ problem }) => problem),
    feed: JSON.stringify((await admin.get('/timetable')).feeds[0].problem),
    broker: (await admin.alarm('broker-lost'))?.active,
    hungUpOn: peers.map(({ isHungUpOn }) => isHungUpOn()),
  });
  await expect.poll(seen, { ...PATIENTLY, message: point }).toEqual({
    calls: Array(2).fill('No answer within 10 s'),
    feed: expect.stringContaining('silent for 10 s'),
    broker: true,
    hungUpOn: Array(4).fill(true),
  });
}

async function givesUpAWebSocket(): Promise<void> {
  const { url, isHungUpOn } = await hanging(['ws']);
  await startSite({ mqttUrl: url });
  await expect.poll(isHungUpOn, PATIENTLY).toBe(true);
}

// All at once, since each is mostly waiting.
test('a database, a broker, a webhook, a mail server and a feed that hang are given up', async () => {
  await Promise.all([
    ...Object.entries(POINTS).flatMap(([point, peers]) => [
      givesUpTheDatabase(point, peers),
      givesUpTheOthers(point, peers),
    ]),
    givesUpAWebSocket(),
  ]);
});
