/** What one change costs the server on each protocol. */
import { setTimeout as delay } from 'node:timers/promises';
import { connectAsync } from 'mqtt';
import { AT_REST, CONTACT_PROFILE, SPARKPLUG_PROFILE } from '../support/gateways';
import { manyCrossings } from '../support/load';
import { startMosquitto } from '../support/processes';
import { CLOSING, OPEN } from '../support/samples';
import { scope } from '../support/scope';
import { sparkplugPayload } from '../support/sparkplug';
import { ledvogter } from './contestants';
import { round, usageOf } from './measures';

const [CROSSINGS, PER_SECOND, WARM_UP, CHANGES] = [500, 1000, 5000, 15_000];

/** Each gives the messages of a crossing's `turn`th change. The first tells all. */
const PROTOCOLS = {
  Native: {
    messages: (id, seq) => [
      [
        `ovk/v1/${id}/status`,
        JSON.stringify({ boot: 'a', seq, at: new Date(), signals: seq % 2 ? CLOSING : OPEN }),
      ],
    ],
  },
  Contacts: {
    profile: CONTACT_PROFILE,
    messages: (id, turn) =>
      Object.entries(contactsAt(turn)).map(([name, value]) => [`io/${id}/${name}`, `${value}`]),
  },
  'Sparkplug B': {
    profile: SPARKPLUG_PROFILE,
    messages(id, seq) {
      const timestamp = Date.now();
      const values = Object.entries({ ...contactsAt(seq), ...(seq === 0 && { bdSeq: 0 }) });
      const metrics = values.map(([name, value]) => ({ name, value, timestamp }));
      const topic = `spBv1.0/Letbane/${seq === 0 ? 'NBIRTH' : 'NDATA'}/${id}`;
      return [[topic, sparkplugPayload({ timestamp, seq, metrics })]];
    },
  },
};
const contactsAt = (turn) => (turn === 0 ? AT_REST : { S3: turn % 2 === 1 });

export async function protocols() {
  const rows = {};
  for (const [name, { profile, messages }] of Object.entries(PROTOCOLS)) {
    const crossings = manyCrossings(CROSSINGS, { gateway: profile?.name ?? null });
    const server = await ledvogter((await startMosquitto()).url, crossings, () => {});
    if (profile) await (await server.as('admin')).post('/gateways', profile);
    const client = await connectAsync(server.mqttUrl);
    scope.add(() => client.endAsync(true));
    await delay(2000);
    rows[name] = await costOfChanges(server, CROSSINGS, (index, turn) => {
      for (const [topic, payload] of messages(crossings[index].id, turn))
        client.publish(topic, payload, { qos: name === 'Sparkplug B' ? 0 : 1 });
    });
    await scope.run();
  }
  return rows;
}

/** `change` makes the `turn`th change of the crossing with that index. */
export async function costOfChanges(server, crossings, change) {
  const journalled = async () =>
    (await server.operator.get('/events.csv?type=status')).split('\n').length;
  let made = 0;
  async function play(changes) {
    const start = performance.now();
    for (let count = 0; count < changes; count++, made++) {
      const earlyMs = start + (count * 1000) / PER_SECOND - performance.now();
      if (earlyMs > 1) await delay(earlyMs);
      change(made % crossings, Math.floor(made / crossings));
    }
    await delay(500);
  }
  await play(WARM_UP);
  const [before, { cpuS }] = [await journalled(), usageOf(server.child)];
  await play(CHANGES);
  const usedS = usageOf(server.child).cpuS - cpuS;
  const changes = (await journalled()) - before;
  return {
    sent: CHANGES,
    journalled: changes,
    'CPU ms a change': round((1000 * usedS) / changes, 3),
  };
}
