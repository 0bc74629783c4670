import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { scope } from './scope';
import { findPymodbus } from './tools.js';

export const MODBUS_PROFILE = {
  name: 'io',
  protocol: 'modbus',
  address: '{gateway_id}',
  signals: {
    noMajorFault: { discreteInput: 0 },
    noMinorFault: { discreteInput: 1 },
    outOfNormal: { discreteInput: 2 },
  },
};

const FUNCTIONS = { coil: 1, discreteInput: 2, holdingRegister: 3, inputRegister: 4 };

/** `values` are set before it is asked, as lists of kind, address and value. */
export async function startPymodbus(port, values, onCoil = () => {}) {
  const child = spawn(findPymodbus(), [join(import.meta.dirname, 'pymodbus_server.py'), port], {
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const ended = once(child, 'close');
  const kill = () => (child.kill('SIGKILL'), ended);
  scope.add(kill);
  const set = (kind, address, value) =>
    child.stdin.write(`${FUNCTIONS[kind]} ${address} ${value}\n`);
  for (const each of values) set(...each);
  const lines = createInterface(child.stdout);
  await once(lines, 'line');
  lines.on('line', (line) => onCoil(parseInt(line), line.endsWith(' 1')));
  return { set, kill };
}

/** A serial gateway that takes one connection. `answer` may give `{ exception, afterMs }` for a unit. */
export async function startSerialGateway(answer) {
  const gateway = await startModule();
  gateway.server.maxConnections = 1;
  gateway.send = (reply, socket) => {
    const { exception, afterMs } = answer(reply[6]) ?? {};
    if (!exception) return socket.write(reply);
    const refusal = Buffer.from([...reply.subarray(0, 5), 3, reply[6], 0x82, exception]);
    setTimeout(() => socket.write(refusal), afterMs);
  };
  return gateway;
}

/** A module with 16 discrete inputs. `send` may be replaced, to spoil, hold back or drop its replies. */
export async function startModule(inputs = 0b011) {
  const sockets = new Set();
  const module = {
    inputs,
    requests: 0,
    connections: 0,
    functions: new Set(),
    send: (reply, socket) => socket.write(reply),
  };
  const server = createServer({ noDelay: true }, (socket) => {
    module.connections++;
    sockets.add(socket.on('close', () => sockets.delete(socket)).on('error', () => {}));
    socket.on('data', (request) => {
      module.requests++;
      module.functions.add(request[7]);
      const [address, count] = [request.readUInt16BE(8), request.readUInt16BE(10)];
      const bits = (module.inputs >> address) & (2 ** count - 1);
      const data = [bits & 0xff, bits >> 8].slice(0, Math.ceil(count / 8));
      const head = [...request.subarray(0, 5), 3 + data.length, request[6], 2, data.length];
      module.send(Buffer.from([...head, ...data]), socket);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  scope.add(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(module, { server, sockets, address: `127.0.0.1:${server.address().port}` });
}
