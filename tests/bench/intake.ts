/** From publish to socket. */
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import WebSocket from 'ws';
import { manyCrossings } from '../support/load';
import { alarmTimer, babble, stalledScreen } from '../support/nuisances';
import { startPair } from '../support/pair';
import { newDatabase, startCluster } from '../support/postgresql';
import { startMosquitto } from '../support/processes';
import { scope } from '../support/scope';
import { floor, ledvogter, nodeRed } from './contestants';
import { quantile, round, spread, timed, until, usageOf } from './measures';
import { Traffic } from './traffic';

async function clusterUrl() {
  const cluster = await startCluster({ fsync: true });
  scope.add(cluster.remove);
  return cluster.url;
}

const CONTESTANTS = {
  Floor: floor,
  'Node-RED': nodeRed,
  Ledvogter: ledvogter,
  'Ledvogter, embedded broker': (_, ...rest) => ledvogter(null, ...rest),
  'Ledvogter, PostgreSQL': async (...args) =>
    ledvogter(...args, await newDatabase(await clusterUrl())),
};

export async function relays() {
  const rows = {};
  for (const [name, start] of Object.entries(CONTESTANTS)) {
    if (process.env.ONLY && !process.env.ONLY.split(';').includes(name)) continue;
    const crossings = manyCrossings(51);
    const [traffic, mosquitto] = [new Traffic(crossings), await startMosquitto()];
    const relay = await start(mosquitto.url, crossings, traffic.onSeen);
    await traffic.connect(relay.mqttUrl, relay.mqttUrl !== mosquitto.url);
    await traffic.steadily(500, 6); // Warms the compiler up.
    const latencies = await traffic.steadily(100, 20);
    const medianBurst = async (isDone) => {
      const rates = [];
      for (let count = 0; count < 3; count++) {
        rates.push(await traffic.burst(20_000, isDone));
        await relay.inDatabase?.();
      }
      return quantile(rates, 0.5);
    };
    rows[name] = {
      ...spread(latencies),
      'burst to disk /s': await medianBurst(relay.onDisk),
      ...(relay.inDatabase && { 'to the database /s': await medianBurst(relay.inDatabase) }),
    };
    await relay.kill?.('SIGTERM');
    await scope.run();
  }
  return rows;
}

/** It counts what it is sent and reads none of it, since 50 real screens would need machines of their own. */
async function countingScreen(url, cookie) {
  const socket = new WebSocket(
    `${url.replace('http', 'ws')}/socket.io/?EIO=4&transport=websocket`,
    { headers: { cookie }, skipUTF8Validation: true },
  );
  scope.add(() => socket.terminate());
  const screen = { socket, bytes: 0 };
  await once(
    socket.on('error', () => {}),
    'message',
  );
  socket.send('40');
  socket.on('message', (data) =>
    data.length === 1 ? socket.send('3') : (screen.bytes += data.length),
  );
  return screen;
}

export async function scale() {
  const rows = {};
  for (const [count, seconds] of [
    [200, 30],
    [2000, 30],
    [20_000, Number(process.env.SECONDS_AT_SCALE ?? 120)],
  ]) {
    if (process.env.ONLY && process.env.ONLY !== `${count}`) continue;
    const perSecond = Math.min(count / 2, 2000);
    const crossings = manyCrossings(count, { staleAfterS: count > 2000 ? 60 : 30 });
    const traffic = new Traffic(crossings);
    const server = await ledvogter((await startMosquitto()).url, crossings, traffic.onSeen);
    const screens = await Promise.all(
      Array.from({ length: 49 }, () => countingScreen(server.url, server.operator.cookie)),
    );
    await traffic.connect(server.mqttUrl);
    await traffic.steadily(perSecond, Math.max(4, count / perSecond));
    const before = usageOf(server.child);
    const latencies = await traffic.steadily(perSecond, seconds);
    const after = usageOf(server.child);
    const journalled =
      (await server.operator.get('/events.csv?type=status')).split('\n').length - 2;
    rows[`${count} crossings, ${perSecond}/s, ${seconds} s`] = {
      ...spread(latencies),
      lost: traffic.sent - journalled,
      'screens cut': screens.filter(({ socket }) => socket.readyState !== WebSocket.OPEN).length,
      'peak MB': after.peakMb,
      'CPU %': Math.round((100 * (after.cpuS - before.cpuS)) / seconds),
      'CPU ms a change': round((1000 * (after.cpuS - before.cpuS)) / latencies.length, 2),
    };
    await server.kill('SIGTERM');
    await scope.run();
  }
  return rows;
}

export async function nuisances() {
  const rows = {};
  for (const [broker, qos] of [
    ['embedded', 0],
    ['embedded', 1],
    ['Mosquitto', 0],
    ['Mosquitto', 1],
  ]) {
    const server = await ledvogter(
      broker === 'Mosquitto' && (await startMosquitto()).url,
      manyCrossings(2),
      () => {},
    );
    const raiseAlarm = await alarmTimer(await server.gateway('2'), server.operator, '2');
    await stalledScreen(server.operator);
    await babble(server.mqttUrl, '1', 40, qos);
    const delays = [];
    for (const end = performance.now() + 20_000; performance.now() < end; await delay(100))
      delays.push(await raiseAlarm());
    const { seq } = await server.operator.get('/crossings/1');
    rows[`${broker}, QoS ${qos}`] = {
      ...spread(delays),
      'babble /s': Math.round(seq / 20),
      'peak MB': usageOf(server.child).peakMb,
    };
    await scope.run();
  }
  return rows;
}

export async function failover() {
  const rows = {};
  for (const signal of ['SIGKILL', 'SIGSTOP']) {
    const options = ['--mqtt-url', (await startMosquitto()).url];
    const { active, standby } = await startPair(manyCrossings(51), options, {
      clusterUrl: await clusterUrl(),
    });
    await delay(1000);
    active.child.kill(signal);
    rows[signal] = {
      'ready after s': round(
        (await timed(() => until(async () => (await standby.readiness()) === 200))) / 1000,
      ),
    };
    await scope.run();
  }
  return rows;
}
