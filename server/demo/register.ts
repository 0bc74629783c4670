/**
 * The demo's 51 crossings. No public register exists. These facts are from the rulebooks: 15 on
 * Odderbanen, one of them at Gunnar Clausens Vej; 215 on double track; 210 and 213 on Lystrup
 * station; 226a a BUES 2000 behind a main signal; 228 and 229 100 m apart in Risskov. All else,
 * every position included, is illustrative.
 */
import { COMMAND_TYPES } from '@/domain/crossing/command-types';
import { type Crossing, CROSSING_DEFAULTS } from '@/domain/crossing/crossing';
import type { Line } from '@/domain/crossing/network';
import { activationPointM, arrowMarkM } from '@/domain/design/distances';
import { securingLimitS } from '@/domain/rulebook/limits';
import { AARHUS } from '@/domain/rulebook/rule-set';
import { positionAt } from '../files/map/lines';

type Traits = Partial<Crossing>;

const relay: Traits = { controller: 'relay' };
const long: Traits = { barrier: 'long', commands: ['activate'] };
const remote: Traits = { commands: ['activate'] };
const behindSignal: Traits = {
  signalDependent: true,
  commands: ['activate', 'deactivate-delayed'],
};
/** Its module has two outputs, and so one order. */
const relayBehindSignal: Traits = {
  ...relay,
  signalDependent: true,
  ownInterlocks: true,
  commands: ['deactivate-delayed'],
};
const station: Traits = {
  barrier: 'full',
  signalDependent: true,
  onStation: true,
  commands: [...COMMAND_TYPES],
};
const lystrup: Traits = {
  ...station,
  controller: 'bues2000',
  notes:
    'Ved "ikke sikret" standser toget helt fremme ved vejkanten, ellers registreres det ikke. ' +
    'Føreren tænder altid fra B1 (hold knappen mindst 1 s) og kører først, når uordenssignalet ' +
    'for eget spor og egen retning viser "betinget sikret" (SIT §2.8).',
};

const CROSSINGS: Record<string, [id: string, km: number, name: string, traits?: Traits][]> = {
  Grenaabanen: [
    ['230', 3.3, 'Riis Skov', long],
    ['229', 4.7, 'Risskov Strandpark syd', { ...long, coupledWith: ['228'] }],
    ['228', 4.8, 'Risskov Strandpark nord', long],
    ['226a', 6.4, 'Vejlby', { ...behindSignal, barrier: 'full', controller: 'bues2000' }],
    ['221', 8.9, 'Egå Engsø', remote],
    ['210', 11.5, 'Lystrup vest', lystrup],
    ['213', 11.8, 'Lystrup øst', lystrup],
    ['207', 14.2, 'Hjortshøj', behindSignal],
    ['205', 15.9, 'Hjortshøj mark', relay],
    ['203', 17.5, 'Skødstrup', { ...station, ruleBasis: 'banedanmark', haltM: 200 }],
    ['201', 19.3, 'Løgten', behindSignal],
    ['198', 21.2, 'Løgten nord', relay],
    ['196', 23.0, 'Hornslet syd', remote],
    ['194', 25.0, 'Hornslet', station],
    ['191', 27.1, 'Hornslet øst', relay],
    ['189', 28.9, 'Mørke vest', remote],
    ['187', 30.8, 'Mørke', station],
    ['184', 33.0, 'Mørke øst', relay],
    ['182', 35.3, 'Thorsager', behindSignal],
    ['179', 37.6, 'Thorsager nord', relay],
    ['177', 39.8, 'Ryomgård', station],
    ['174', 42.0, 'Ryomgård øst', remote],
    ['172', 44.0, 'Kolind vest', long],
    ['170', 46.2, 'Kolind', station],
    ['167', 48.3, 'Kolind øst', remote],
    ['165', 50.4, 'Kolind mark', remote],
    ['163', 52.4, 'Trustrup hede', long],
    ['161', 54.3, 'Trustrup mark', remote],
    ['159', 56.2, 'Trustrup vest', remote],
    ['157', 58.0, 'Trustrup', station],
    ['154', 60.2, 'Trustrup øst', remote],
    ['152', 62.3, 'Hessel mark', long],
    ['150', 64.3, 'Hessel syd', remote],
    ['148', 66.2, 'Hessel', behindSignal],
    ['146', 68.0, 'Grenaa syd', { ...behindSignal, barrier: 'full' }],
  ],
  Odderbanen: [
    ['501', 5.5, 'Rosenhøj', { ...relay, barrier: 'full' }],
    ['502', 7.3, 'Gunnar Clausens Vej', { ...behindSignal, barrier: 'full' }],
    ['503', 9.0, 'Tranbjerg', station],
    ['504', 10.4, 'Nørrevænget', relay],
    ['505', 11.7, 'Mårslet nord', relay],
    ['506', 13.0, 'Mårslet', station],
    ['507', 14.4, 'Vilhelmsborg', relay],
    ['508', 15.9, 'Beder', relayBehindSignal],
    ['509', 17.0, 'Beder syd', relay],
    ['510', 18.2, 'Malling', station],
    ['511', 19.8, 'Malling syd', relay],
    ['512', 21.1, 'Assedrup nord', relay],
    ['513', 22.4, 'Assedrup', relay],
    ['514', 24.0, 'Assedrup syd', relay],
    ['515', 25.4, 'Rude Havvej', relayBehindSignal],
  ],
  'Indre strækning': [['215', 12.4, 'Nye', { tracks: 2, commands: ['activate'] }]],
};

export function demoRegister(lines: Line[]): Crossing[] {
  return lines.flatMap(({ name: line, stations }) =>
    (CROSSINGS[line] ?? []).map(([id, km, name, traits]) => {
      const crossing = {
        ...CROSSING_DEFAULTS,
        id,
        name,
        line,
        km,
        ...positionAt(stations, km),
        ...traits,
      };
      return { ...crossing, ...installedAt(crossing), ...traits };
    }),
  );
}

function installedAt({ line, barrier, signalDependent }: Crossing): Traits {
  const speedKmh = line === 'Grenaabanen' ? 100 : 75;
  const arrowMark = arrowMarkM(speedKmh, 0);
  return {
    speedKmh,
    gradient: 0,
    ...(signalDependent ? { mainSignalM: 50 } : { arrowMarkM: arrowMark }),
    activationPointM: activationPointM(
      arrowMark,
      speedKmh,
      securingLimitS({ barrier }, AARHUS.limits),
      AARHUS.limits.warningS,
    ),
    timer1S: 240,
  };
}
