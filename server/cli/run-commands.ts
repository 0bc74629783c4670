/** The commands that run until they are stopped. */
import type { Command } from 'commander';
import { MINUTE_MS } from '@/domain/basics/time';
import { type Crossing, normaliseCrossingId } from '@/domain/crossing/crossing';
import type { Active } from '../active';
import type { DemoOptions } from '../demo/demo';
import { demoRegister } from '../demo/register';
import { readLines } from '../files/map/lines';
import { ADD_FIRST_USER, commandFor, plainTextWarnings, type ServerOptions } from '../host/options';
import { useProxy } from '../host/proxy';
import { withoutCredentials } from '../host/urls';
import {
  checkUrl,
  dataCommand,
  dataOption,
  mqttPortOption,
  option,
  portOption,
  seedOption,
  timeZoneOption,
  wholeNumber,
} from './options';
import { createLog, stopSignal, systemClock } from './process';
import { checkServeOptions, serveOptions } from './serve-options';
import { type DataOptions, withStore } from './with-store';

type Given<Options> = Omit<Options, 'clock' | 'log'>;

// The server and the simulator are imported on demand, so that the small commands start quickly.
export function addRunCommands(program: Command): void {
  const serveCommand = dataCommand(program, 'serve', 'watch real crossings').action(serve);
  for (const each of serveOptions()) serveCommand.addOption(each);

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

  dataCommand(
    program,
    'simulate',
    "simulate the register's crossings, or the demo's if it is empty, against a broker",
  )
    .addOption(option('--mqtt-url <url>', 'the broker').makeOptionMandatory())
    .addOption(option('--crossing <id>', 'simulate only this crossing'))
    .addOption(seedOption())
    .action(simulate);
}

async function serve(given: Given<ServerOptions> & { logLevel: string }): Promise<void> {
  checkServeOptions(given);
  await useProxy();
  const stopped = stopSignal();
  const options = { ...given, clock: systemClock, log: createLog(given.logLevel) };
  const server = await (await import('../start')).startServer(options);
  const { url, active, failed, stop } = server;
  // A fault in one request or timer must not end the supervision of every crossing.
  process.on('uncaughtException', server.noteFault);
  for (const warning of plainTextWarnings(options)) console.error(`Warning. ${warning}`);
  console.log(`Ledvogter is running at ${url}`);
  console.log(
    active
      ? `Crossings report to ${active.mqttUrl}`
      : 'Another server is active. This one stands by.',
  );
  if (active) console.log(`Times are shown in ${active.timeZone()}`);
  for (const hint of active ? firstSteps(active, given) : []) console.log(hint);
  await Promise.race([stopped, failed]).finally(stop);
}

function firstSteps(
  { config: { contents }, url }: Active,
  options: Given<ServerOptions>,
): string[] {
  const command = (words: string): string => `  ${commandFor(options, words)}`;
  const hints: string[] = [];
  if (contents.accounts.size === 0 && !options.oidcIssuer) {
    hints.push('\nThere is no account yet. Make the first one in another terminal:');
    hints.push(command(ADD_FIRST_USER));
  }
  if (contents.crossings.length === 0) {
    hints.push(
      `\nThe register is empty. Get started at ${url}/admin/start, or load your crossings with:`,
      command('register import FILE'),
    );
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

async function simulate(
  options: DataOptions & {
    mqttUrl: string;
    crossing?: string;
    seed: number;
  },
): Promise<void> {
  const { mqttUrl: url, seed } = options;
  checkUrl('--mqtt-url', url);
  const stopped = stopSignal();
  const { buildRailway } = await import('@/simulator/railway');
  const { Simulation } = await import('@/simulator/simulation');
  const lines = readLines();
  const register = await withStore(options, (store) => store.listCrossings());
  const crossings = chosenOf(
    register.length > 0 ? register : demoRegister(lines),
    options.crossing,
  );
  const startAt = systemClock.now() - 10 * MINUTE_MS;
  const railway = buildRailway({ crossings, lines, seed, startAt, irregular: true });
  const simulation = new Simulation(railway, systemClock);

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
