import type { Phrase } from '@/components/ui/language';
import { type Crossing, CROSSING_DEFAULTS } from '@/domain/crossing/crossing';
import { BARRIER_NAMES, CONTROLLER_NAMES } from '@/domain/words/crossing';

export type Group = 'place' | 'installation' | 'watch' | 'design' | 'falling';

export const GROUP_NAMES: Record<Group, Phrase> = {
  place: ['Sted', 'Place'],
  installation: ['Anlæg', 'Installation'],
  watch: ['Overvågning', 'Monitoring'],
  design: ['Til databladet', 'For the data sheet'],
  falling: ['Mod faldende km, hvis det afviger', 'Towards decreasing km, if that differs'],
};

const NO_OR_YES: Record<string, Phrase> = { no: ['Nej', 'No'], yes: ['Ja', 'Yes'] };
const RULE_BASIS_NAMES: Record<Crossing['ruleBasis'], Phrase> = {
  letbane: ['Aarhus Letbane', 'Aarhus Letbane'],
  banedanmark: ['Banedanmark', 'Banedanmark'],
  atc: ['Norsk ATC', 'Norwegian ATC'],
};

/** The commands and the notes have controls of their own. */
export const FORM_FIELDS: Record<
  Exclude<keyof Crossing, 'commands' | 'notes' | 'writtenId' | 'inService' | 'extra'>,
  [group: Group, label: Phrase, choices?: Record<string, Phrase>]
> = {
  id: ['place', ['Nummer', 'Number']],
  name: ['place', ['Navn', 'Name']],
  line: ['place', ['Strækning', 'Line']],
  km: ['place', ['Km', 'Km']],
  lat: ['place', ['Breddegrad', 'Latitude']],
  lon: ['place', ['Længdegrad', 'Longitude']],
  cameraUrl: ['place', ['Kameraets adresse', 'Camera address']],
  coupledWith: ['place', ['Koblet med', 'Coupled with']],
  barrier: ['installation', ['Bomtype', 'Barrier'], BARRIER_NAMES],
  tracks: ['installation', ['Spor', 'Tracks']],
  controller: ['installation', ['Styring', 'Controller'], CONTROLLER_NAMES],
  releaseDelayS: ['installation', ['Tidsforsinkelse (s)', 'Release delay (s)']],
  signalDependent: ['installation', ['Signalafhængig', 'Interlocked with signals'], NO_OR_YES],
  onStation: ['installation', ['På station', 'On a station'], NO_OR_YES],
  lateActivation: ['installation', ['Sen tænding', 'Late strike-in'], NO_OR_YES],
  ownInterlocks: ['installation', ['Egne spærringer', 'Own interlocks'], NO_OR_YES],
  gateway: ['watch', ['Gatewayprofil', 'Gateway profile']],
  gatewayId: ['watch', ['Gateway-id', 'Gateway id']],
  alarmAfterS: ['watch', ['Lukket for længe (s)', 'Closed too long (s)']],
  staleAfterS: ['watch', ['Ukendt efter (s)', 'Unknown after (s)']],
  ruleBasis: ['design', ['Regelgrundlag', 'Rule basis'], RULE_BASIS_NAMES],
  speedKmh: ['design', ['Hastighed (km/t)', 'Speed (km/h)']],
  gradient: ['design', ['Stigning (‰)', 'Gradient (‰)']],
  securingS: ['installation', ['Sikringstid (s)', 'Securing time (s)']],
  arrowMarkM: ['design', ['Pilmærke (m)', 'Warning board (m)']],
  activationPointM: ['design', ['Tændsted (m)', 'Strike-in point (m)']],
  mainSignalM: ['design', ['Hovedsignal (m)', 'Main signal (m)']],
  timer1S: ['design', ['Tid 1 (s)', 'Timer 1 (s)']],
  haltM: ['design', ['Standsningssted (m)', 'Stopping place (m)']],
  atcBaliseM: ['design', ['ATC-balise (m)', 'ATC balise (m)']],
  gradientFalling: ['falling', ['Stigning, faldende (‰)', 'Gradient, decreasing (‰)']],
  arrowMarkFallingM: ['falling', ['Pilmærke, faldende (m)', 'Warning board, decreasing (m)']],
  activationPointFallingM: ['falling', ['Tændsted, faldende (m)', 'Strike-in, decreasing (m)']],
  mainSignalFallingM: ['falling', ['Hovedsignal, faldende (m)', 'Main signal, decreasing (m)']],
};

export const isRequired = (field: string): boolean => !(field in CROSSING_DEFAULTS);
