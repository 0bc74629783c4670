import { connectAsync } from 'mqtt';

/**
 * Answers as the documentation of a Shelly Gen2 says. Switch 0 is read back on input 3, and
 * `pulses` counts the times that both switches were on, which is what the plant would notice.
 */
export async function startShelly(url, prefix, account) {
  const will = { topic: `${prefix}/online`, payload: Buffer.from('false'), retain: true };
  const client = await connectAsync(url, { ...account, will });
  const inputs = [true, true, false, false];
  const switches = [false, false];
  const send = (topic, body) => client.publish(topic, JSON.stringify(body), { qos: 1 });
  const statusOf = (id) => [`input:${id}`, { id, state: inputs[id] }];
  const shelly = {
    pulses: 0,
    switches,
    stop: () => client.endAsync(true),
    set(id, state) {
      inputs[id] = state;
      const params = { ts: Date.now() / 1000, ...Object.fromEntries([statusOf(id)]) };
      send(`${prefix}/events/rpc`, { src: prefix, method: 'NotifyStatus', params });
    },
  };
  client.on('message', (topic, payload) => {
    if (topic.endsWith('/rpc')) {
      const { id, src } = JSON.parse(String(payload));
      const result = Object.fromEntries([...inputs.keys()].map(statusOf));
      send(`${src}/rpc`, { id, src: prefix, dst: src, result });
      return;
    }
    const id = Number(topic.at(-1));
    switches[id] = String(payload).startsWith('on');
    if (id === 0) shelly.set(3, switches[0]);
    if (switches.every(Boolean)) shelly.pulses++;
  });
  await client.subscribeAsync(
    ['rpc', 'command/switch:0', 'command/switch:1'].map((topic) => `${prefix}/${topic}`),
  );
  send(`${prefix}/online`, true);
  return shelly;
}
