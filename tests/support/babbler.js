// A process that publishes changes as fast as its socket takes them, and stops by itself.
import { Buffer } from 'node:buffer';
import { once } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { connectAsync } from 'mqtt';
import { generate } from 'mqtt-packet';

const [url, id, seconds, qos] = process.argv.slice(2);
const { stream } = await connectAsync(url, {
  username: id,
  password: `pw-${id}`,
  keepalive: 0,
  reconnectPeriod: 0,
});
stream
  .unpipe()
  .on('error', () => process.exit())
  .resume();
globalThis.setTimeout(() => process.exit(), seconds * 1000);
console.log('babbling');

for (let seq = 1; ;) {
  const packets = Array.from({ length: 200 }, () => {
    const signals = { noMajorFault: true, noMinorFault: true, outOfNormal: seq % 2 === 0 };
    const payload = JSON.stringify({ boot: 'a', seq: seq++, signals });
    return generate({
      cmd: 'publish',
      topic: `ovk/v1/${id}/status`,
      payload,
      qos: Number(qos),
      messageId: (seq % 65_535) + 1,
    });
  });
  await (stream.write(Buffer.concat(packets)) ? nextTurn() : once(stream, 'drain'));
}
