/** Each starts a relay on a broker, and calls `onSeen(id, seq)` for what its socket delivers. */
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { io } from 'socket.io-client';
import WebSocket from 'ws';
import { launch, serve } from '../support/processes';
import { freePort, scope, tempFolder } from '../support/scope';
import { furnishedFolder } from '../support/site';
import { until } from './measures';

export const CACHE = join(tmpdir(), 'ledvogter-bench');

export async function ledvogter(mqttUrl, crossings, onSeen, databaseUrl = undefined) {
  const data = await furnishedFolder(crossings, databaseUrl);
  const server = await serve(data, ...(mqttUrl ? ['--mqtt-url', mqttUrl] : []));
  await until(async () => (await server.readiness()) === 200);
  const operator = await server.as('operator');
  await follow(server, operator, onSeen);
  // An action is answered when all before it is in the local log, and history when that is copied.
  const onDisk = () => operator.post('/notes', { text: 'After the burst' });
  const inDatabase = () => operator.get('/events?order=arrival&limit=1');
  return { ...server, data, operator, onDisk, inDatabase };
}

export async function follow({ url }, { cookie }, onSeen) {
  const socket = io(url, { transports: ['websocket'], extraHeaders: { cookie }, forceNew: true });
  scope.add(() => socket.disconnect());
  socket.on('update', ({ crossings }) => crossings.forEach(({ id, seq }) => onSeen(id, seq)));
  await new Promise((resolve) => socket.on('connect', resolve));
}

export async function floor(mqttUrl, _, onSeen) {
  const port = await freePort();
  await launch(process.execPath, [
    join(import.meta.dirname, 'floor.js'),
    mqttUrl,
    port,
    join(tempFolder(), 'journal'),
  ]).printed(/ready/);
  await follow({ url: `http://127.0.0.1:${port}` }, { cookie: '' }, onSeen);
  return { mqttUrl };
}

export async function nodeRed(mqttUrl, _, onSeen) {
  const program = join(CACHE, 'node_modules', 'node-red', 'red.js');
  if (!existsSync(program)) {
    console.error('Installing Node-RED 4 …');
    mkdirSync(CACHE, { recursive: true });
    execFileSync(
      'npm',
      ['install', '--prefix', CACHE, '--no-audit', '--ignore-scripts', 'node-red@4'],
      { stdio: 'ignore' },
    );
  }
  const [folder, port] = [tempFolder(), await freePort()];
  const chain = [
    { type: 'mqtt in', broker: 'broker', topic: 'ovk/v1/+/status', qos: '1', datatype: 'json' },
    { type: 'function', outputs: 1, func: "msg.payload.id = msg.topic.split('/')[2]; return msg;" },
    {
      type: 'file',
      filename: join(folder, 'journal'),
      filenameType: 'str',
      appendNewline: true,
      overwriteFile: 'false',
    },
    { type: 'websocket out', server: 'socket', client: '' },
  ];
  const flows = [
    { id: 'flow', type: 'tab' },
    {
      id: 'broker',
      type: 'mqtt-broker',
      broker: '127.0.0.1',
      port: new URL(mqttUrl).port,
      protocolVersion: '4',
      cleansession: true,
    },
    { id: 'socket', type: 'websocket-listener', path: '/live', wholemsg: 'false' },
    ...chain.map((node, index) => ({
      ...node,
      id: `n${index}`,
      z: 'flow',
      x: 1,
      y: 1,
      wires: index < 3 ? [[`n${index + 1}`]] : [],
    })),
  ];
  writeFileSync(join(folder, 'flows.json'), JSON.stringify(flows));
  const settings = {
    uiHost: '127.0.0.1',
    flowFile: 'flows.json',
    httpAdminRoot: false,
    telemetry: { enabled: false },
  };
  writeFileSync(join(folder, 'settings.js'), `module.exports = ${JSON.stringify(settings)}`);
  await launch(process.execPath, [program, '--userDir', folder, '--port', port]).printed(
    /Connected to broker/,
  );

  const socket = new WebSocket(`ws://127.0.0.1:${port}/live`).on('error', () => {});
  scope.add(() => socket.terminate());
  socket.on('message', (text) => {
    const { id, seq } = JSON.parse(text);
    onSeen(id, seq);
  });
  await once(socket, 'open');
  return { mqttUrl };
}
