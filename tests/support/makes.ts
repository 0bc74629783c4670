/** Each make of gateway, as its manual has it. `tell` gives the messages for S1, S2 and S3. */
const json = JSON.stringify;
const bit = (value) => Number(value);

export const DIALECTS = {
  kepware: {
    id: 'Line1.X210',
    tell(values, before) {
      const tags = values.map((v, n) => ({
        id: `Line1.X210.S${n + 1}`,
        v,
        q: true,
        t: Date.now(),
      }));
      const changed = tags.filter(({ v }, n) => v !== before?.[n]).reverse();
      return [['iotgateway/Line1.X210', json({ timestamp: Date.now(), values: changed })]];
    },
    /** Its PLC is gone, while the gateway itself goes on. */
    dead: () => [
      'iotgateway/Line1.X210',
      json({
        values: [1, 2, 3].map((n) => ({
          id: `Line1.X210.S${n}`,
          v: n < 3,
          q: false,
          t: Date.now(),
        })),
      }),
    ],
  },
  advantech: {
    id: '00D0C9000210',
    tell: ([di1, di2, di3]) => [
      ['Advantech/00D0C9000210/data', json({ s: 4, t: 0, q: 192, c: 1, di1, di2, di3 })],
    ],
    will: ['Advantech/00D0C9000210/Device_Status', json({ status: 'disconnect', name: 'X210' })],
  },
  ifm: {
    id: 'master7',
    tell(values, _, code = 200) {
      const pins = values.map((value, n) => [
        `/iolinkmaster/port[${n + 1}]/pin2in`,
        { code, data: bit(value) },
      ]);
      return [
        ['ifm/master7', json({ code: 'event', data: { payload: Object.fromEntries(pins) } })],
      ];
    },
    dead: () => DIALECTS.ifm.tell([true, true, false], null, 503)[0],
  },
  logo: {
    id: 'logo7',
    tell(values, before) {
      const bits = Object.fromEntries(
        values.map((value, n) => [`S${n + 1}`, { value: [bit(value)] }]),
      );
      const byte = values.reduce((sum, value, n) => sum + (bit(value) << n), 0);
      const reported = before ? { inputs: { desc: 'V-byte-0-1', value: [byte] } } : bits;
      return [['$aws/things/logo7/shadow/update', json({ state: { reported } })]];
    },
  },
  teltonika: {
    id: '1100000210',
    tell: () => [],
    asked: 'get/1100000210/command',
    answer: (values, name) => [
      `router/1100000210/${name}`,
      `${bit(values[['digital1', 'digital2', 'pin3'].indexOf(name)])}`,
    ],
  },
  shelly: {
    id: 'shelly7',
    tell: (values, before) =>
      values.flatMap((state, id) => {
        const params = { ts: Date.now() / 1000, [`input:${id}`]: { id, state } };
        return !before || state === before[id]
          ? []
          : [['shelly7/events/rpc', json({ method: 'NotifyStatus', params })]];
      }),
    asked: 'shelly7/rpc',
    answer(values, request) {
      const inputs = values.map((state, id) => [`input:${id}`, { id, state }]);
      return [
        `${JSON.parse(request).src}/rpc`,
        json({ id: 1, result: Object.fromEntries(inputs) }),
      ];
    },
    will: ['shelly7/online', 'false'],
  },
  moxa: {
    id: 'moxa7',
    tell: (values) =>
      values.map((value, n) => [
        `moxa7/read/relays@DI-0${n}/diStatus`,
        json({ value: bit(value) }),
      ]),
    will: ['moxa7/read/lastwill', 'moxa7'],
  },
  homie: homie('homie/homie7'),
  homie5: { ...homie('homie/5/homie8'), id: 'homie8' },
};

/** It says `ready` once, and then only what changes. */
function homie(root) {
  return {
    id: 'homie7',
    tell: (values, before) => [
      ...values.flatMap((value, n) =>
        value === before?.[n] ? [] : [[`${root}/inputs/s${n + 1}`, `${value}`]],
      ),
      ...(before ? [] : [[`${root}/$state`, 'ready']]),
    ],
    will: [`${root}/$state`, 'lost'],
  };
}
