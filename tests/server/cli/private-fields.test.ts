/** What the server uses of its libraries that they do not promise. An upgrade that changes it fails here. */
import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { connect, createServer } from 'node:net';
import { Aedes } from 'aedes';
import { connectAsync } from 'mqtt';
import { generate, parser } from 'mqtt-packet';
import { Server } from 'socket.io';
import { io } from 'socket.io-client';
import { expect, test, vi } from 'vitest';
import { scope } from '../../support/scope';

async function portOf(server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  scope.add(() => void server.close());
  return server.address().port;
}

const aPublish = (messageId: number, payload = '') =>
  generate({ cmd: 'publish', topic: 't', qos: 1, messageId, payload, dup: false, retain: false });

function packetsFrom(socket) {
  const [reader, packets] = [parser(), []];
  reader.on('packet', (packet) => packets.push(packet));
  socket.on('data', (bytes) => reader.parse(bytes)).on('error', () => {});
  scope.add(() => socket.destroy());
  return packets;
}

async function deviceOnAedes(authorizePublish) {
  const broker = await Aedes.createBroker({ authorizePublish });
  scope.add(() => broker.close());
  const socket = connect(await portOf(createServer(broker.handle)), '127.0.0.1');
  const packets = packetsFrom(socket);
  socket.write(generate({ cmd: 'connect', clientId: 'a', will: { topic: 'will', payload: '' } }));
  const [client] = await once(broker, 'clientReady');
  return { socket, client, packets };
}

test('Aedes shows a packet’s size before it has come, and hands over the will itself', async () => {
  const wills = [];
  const { socket, client } = await deviceOnAedes((sender, packet, done) => {
    wills.push(packet === sender.will);
    done(null);
  });
  socket.write(aPublish(1, 'x'.repeat(995)).subarray(0, 20));
  await expect.poll(() => client._parser.packet.length).toBe(1000);
  socket.destroy();
  await expect.poll(() => wills).toEqual([true]);
  expect(client._disconnected).toBe(false);
});

test('Aedes sends no PUBACK for a packet whose QoS is lowered, and notes a goodbye', async () => {
  const { socket, client, packets } = await deviceOnAedes((_, packet, done) => {
    if (packet.messageId === 1) packet.qos = 0;
    done(null);
  });
  socket.write(Buffer.concat([aPublish(1), aPublish(2)]));
  await expect.poll(() => packets).toMatchObject([{ cmd: 'connack' }, { messageId: 2 }]);
  socket.write(generate({ cmd: 'disconnect' }));
  await expect.poll(() => client._disconnected).toBe(true);
});

test('MQTT.js reads on without a PUBACK after an error, and asks before it gives a broker up', async () => {
  const broker = createServer((socket) =>
    socket.write(generate({ cmd: 'connack', returnCode: 0 })),
  );
  const accepted = once(broker, 'connection');
  const timers = [];
  const client = await connectAsync(`mqtt://127.0.0.1:${await portOf(broker)}`, {
    reconnectPeriod: 0,
    timerVariant: { set: (tick) => timers.push(tick), clear: () => {} },
  });
  scope.add(() => client.endAsync(true));
  const [socket] = await accepted;
  const packets = packetsFrom(socket);
  client.handleMessage = ({ messageId }, done) => done(messageId === 1 ? new Error() : undefined);
  socket.write(Buffer.concat([aPublish(1), aPublish(2)]));
  await expect.poll(() => packets).toMatchObject([{ cmd: 'connect' }, { messageId: 2 }]);
  expect(client.stream.bytesRead).toBeGreaterThan(0);

  // It ticks at each half of the keepalive: a ping at the second, and the end at the third.
  client.onKeepaliveTimeout = vi.fn(() => client.sendPing());
  for (let count = 0; count < 3; count++) timers.at(-1)();
  expect(client.onKeepaliveTimeout).toHaveBeenCalledOnce();
  await expect.poll(() => packets.slice(2)).toMatchObject([{ cmd: 'pingreq' }, { cmd: 'pingreq' }]);
});

test('Engine.IO shows what waits for a screen, and lets its WebSocket be cut', async () => {
  const http = createHttpServer();
  const server = new Server(http);
  scope.add(() => server.close());
  const url = `http://127.0.0.1:${await portOf(http)}`;
  const screen = io(url, { transports: ['websocket'], reconnection: false, forceNew: true });
  const [socket] = await once(server, 'connection');
  for (const text of ['first', 'second']) socket.emit('update', text);
  expect(socket.conn.writeBuffer.at(-1).data).toBe('2["update","second"]');
  socket.conn.transport.socket.terminate();
  expect((await once(screen, 'disconnect'))[0]).toMatch(/^transport/);
});
