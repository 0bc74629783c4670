/** `npm run bench`, or `npm run bench -- relays scale` for some of it. All of it runs on loopback. */
import { cpus } from 'node:os';
import { scope } from '../support/scope';
import { faults } from './faults';
import { history } from './history';
import { iec104 } from './iec104';
import { failover, nuisances, relays, scale } from './intake';
import { modbus } from './modbus';
import { silence } from './nation';
import { orders } from './orders';
import { outage } from './outage';
import { protocols } from './protocols';
import { register } from './register';
import { blackout, largeMap, paint, soak } from './screen';
import { timetable } from './timetable';

const BENCHMARKS = {
  relays,
  scale,
  silence,
  protocols,
  nuisances,
  failover,
  outage,
  modbus,
  orders,
  iec104,
  paint,
  largeMap,
  blackout,
  soak,
  history,
  faults,
  timetable,
  register,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = chosen.find((name) => !Object.hasOwn(BENCHMARKS, name));
if (unknown) {
  console.error(
    `There is no benchmark "${unknown}". There are: ${Object.keys(BENCHMARKS).join(', ')}.`,
  );
  process.exit(1);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  console.table(await BENCHMARKS[name]().finally(() => scope.run()));
}
process.exit();
