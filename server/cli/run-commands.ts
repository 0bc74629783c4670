/** The commands that run until they are stopped. */
import type { Command } from 'commander';
import { normaliseCrossingId, type Crossing } from '@/domain/crossing';
import { MINUTE_MS } from '@/domain/time';
import type { DemoOptions } from '../demo/demo';
import { demoRegister } from '../demo/register';
import { readLines } from '../geo/lines';
import type { RunningServer, ServerOptions } from '../start';
import { withoutCredentials } from '../urls';
import {
  checkMqttUrl,
  dataOption,
  retentionOptions,
  mqttPortOption,
  option,
  portOption,
  seedOption,
  timeZoneOption,
  wholeNumber,
} from './options';
import { createLog, stopSignal, systemClock } from './process';
import { withStore } from './with-store';

type Given<Options> = Omit<Options, 'clock' | 'log'>;

// The server and the simulator are imported on demand, so that the small commands start quickly.
export function addRunCommands(program: Command): void {
  const serveCommand = program
    .command('serve')
    .description('watch real crossings')
    .addOption(dataOption())
    .addOption(option('--host <host>', 'the address to listen on').default('127.0.0.1'))
    .addOption(portOption())
    .addOption(mqttPortOption(1883))
    .addOption(option('--mqtt-url <url>', 'use this broker instead of the embedded one'))
    .addOption(timeZoneOption())
    .action(serve);
  for (const each of retentionOptions()) serveCommand.addOption(each);

  program
    .command('demo')
    .description('run with 51 simulated crossings and demo accounts, on loopback')
    .addOption(dataOption('data-demo'))
    .addOption(portOption())
    .addOption(mqttPortOption(0))
    .addOption(timeZoneOption())
    .addOption(seedOption())
    .addOption(
      option('--history-days <days>', 'how much simulated past a new demo folder gets')
        .default(4)
        .argParser(wholeNumber(60)),
    )
    .action(demo);

  program
    .command('simulate')
    .description(
      "simulate the register's crossings, or the demo's if it is empty, against a broker",
    )
    .addOption(dataOption())
    .addOption(option('--mqtt-url <url>', 'the broker').makeOptionMandatory())
    .addOption(option('--crossing <id>', 'simulate only this crossing'))
    .addOption(seedOption())
    .action(simulate);
}

async function serve(options: Given<ServerOptions>): Promise<void> {
  if (options.mqttUrl) checkMqttUrl(options.mqttUrl);
  const stopped = stopSignal();
  const { startServer } = await import('../start');
  const server = await startServer({ ...options, clock: systemClock, log: createLog() });
  console.log(`Ledvogter is running at ${server.url}`);
  console.log(`Crossings report to ${server.mqttUrl}`);
  for (const hint of firstSteps(server, options.data)) console.log(hint);
  await stopped;
  await server.stop();
}

function firstSteps({ directory }: RunningServer, data: string): string[] {
  const command = (words: string): string =>
    `  npx ledvogter ${words}${data === 'data' ? '' : ` --data ${JSON.stringify(data)}`}`;
  const hints: string[] = [];
  if (!directory.hasUsers) {
    hints.push('\nThere is no account yet. Make the first one in another terminal:');
    hints.push(command('user add NAME --role admin --role supervisor'));
  }
  if (directory.crossings.length === 0) {
    hints.push('\nThe register is empty. Load your crossings:', command('register import FILE'));
  }
  return hints;
}

async function demo(options: Given<DemoOptions>): Promise<void> {
  const stopped = stopSignal();
  const { startDemo } = await import('../demo/demo');
  const server = await startDemo({
    ...options,
    onMakingHistory: () => console.error(`Simulating ${options.historyDays} days of history …`),
    clock: systemClock,
    log: createLog(),
  });
  console.log(`The Ledvogter demo is running at ${server.url}`);
  console.log('Every crossing and train in it is simulated. Stop it with Ctrl-C.');
  await stopped;
  await server.stop();
}

async function simulate(options: {
  data: string;
  mqttUrl: string;
  crossing?: string;
  seed: number;
}): Promise<void> {
  const { data, mqttUrl: url, seed } = options;
  checkMqttUrl(url);
  const stopped = stopSignal();
  const { buildRailway } = await import('@/simulator/railway');
  const { Simulation } = await import('@/simulator/simulation');
  const lines = readLines();
  const register = await withStore(data, (store) => store.listCrossings());
  const crossings = chosenOf(
    register.length > 0 ? register : demoRegister(lines),
    options.crossing,
  );
  const startAt = systemClock.now() - 10 * MINUTE_MS;
  const simulation = new Simulation(buildRailway({ crossings, lines, seed, startAt }), systemClock);

  const reported = new Set<string>();
  const onError = ({ message }: Error): void => {
    if (!reported.has(message))
      console.error(`The broker cannot be used (${message}). Trying again.`);
    reported.add(message);
  };
  simulation.start({ url, onError });
  console.log(`Simulating ${crossings.length} crossings against ${withoutCredentials(url)}`);
  await stopped;
  simulation.abandon();
}

function chosenOf(crossings: Crossing[], only: string | undefined): Crossing[] {
  const chosen = crossings.filter(
    ({ id }) => only === undefined || id === normaliseCrossingId(only),
  );
  if (chosen.length === 0) throw new Error(`Crossing ${only} is not in the register.`);
  return chosen;
}
