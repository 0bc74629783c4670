// The least that can be done: MQTT, through a synced write of whatever has gathered, to socket.io.
import { open } from 'node:fs/promises';
import { connectAsync } from 'mqtt';
import { Server } from 'socket.io';

const [mqttUrl, port, file] = process.argv.slice(2);
const [journal, io, client] = [
  await open(file, 'a'),
  new Server(Number(port)),
  await connectAsync(mqttUrl),
];
client.stream.setNoDelay();
let [gathered, isWriting] = [[], false];

async function write() {
  isWriting = true;
  while (gathered.length > 0) {
    const crossings = gathered;
    gathered = [];
    await journal.write(`${JSON.stringify(crossings)}\n`);
    await journal.datasync();
    io.emit('update', { crossings });
  }
  isWriting = false;
}

client.on('message', (topic, payload) => {
  gathered.push({ id: topic.split('/')[2], ...JSON.parse(payload) });
  if (!isWriting) write();
});
await client.subscribeAsync('ovk/v1/+/status', { qos: 1 });
console.log('ready');
