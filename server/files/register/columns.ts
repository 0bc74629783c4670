import {
  type Crossing,
  CROSSING_ID_PATTERN,
  GRADIENT_RANGE,
  MAX_SPEED_KMH,
} from '@/domain/crossing/crossing';
import { NAME_PATTERN } from '@/domain/crossing/gateways/profile';
import type { Position } from '@/domain/crossing/network';
import { UTM_32 } from '../map/grids';
import {
  decimal,
  inMetres,
  kilometres,
  KM_IN,
  listOf,
  matching,
  miles,
  oneOf,
  plainWord,
  type Reader,
  text,
  Unreadable,
  whole,
  yesOrNo,
} from '../text/cells';
import { bothInOne, degrees, gridNumber } from './positions';

const DAY_S = 24 * 60 * 60;

const crossingId: Reader<string> = (cell) =>
  matching(
    CROSSING_ID_PATTERN,
    'skal være 1–16 bogstaver (a–z), cifre eller "-"',
    'must be 1–16 letters, digits or "-"',
  )(cell.toLowerCase());

const profileName: Reader<string> = (cell) =>
  matching(
    NAME_PATTERN,
    'skal være 1–40 bogstaver, cifre, mellemrum eller . _ -',
    'must be 1–40 letters, digits, spaces or . _ -',
  )(cell.toLowerCase());

const webAddress: Reader<string> = (cell) => {
  if (/^https?:\/\/\S+$/i.test(text(2000)(cell)) && URL.canParse(cell)) return cell;
  throw new Unreadable(
    'skal være en http- eller https-adresse',
    'must be an http or https address',
  );
};

/** What a list may have in place of `lat` and `lon`, or of `km`. */
export interface OtherForms {
  utmX: number;
  utmY: number;
  position: Position;
  /** Read as km. */
  metres: number;
  /** These three are read as km, and added up. */
  miles: number;
  chains: number;
  yards: number;
}
export type Values = Omit<Crossing, 'inService' | 'extra'> & OtherForms;
export type Field = keyof Values;
/** One that a crossing keeps. */
export type KeptField = Exclude<Field, keyof OtherForms>;

/** Each field: how a cell that is not empty is read, and its other headers. */
type Columns<Kinds> = { [Name in keyof Kinds]: [Reader<Kinds[Name]>, string?] };

const OTHER_FORMS: Columns<OtherForms> = {
  utmX: [
    gridNumber(UTM_32, 'x'),
    'utm_x x easting øst utm-e utm-øst utm32-x x-utm x-utm32 x-koordinat',
  ],
  utmY: [
    gridNumber(UTM_32, 'y'),
    'utm_y y northing nord utm-n utm-nord utm32-y y-utm y-utm32 y-koordinat',
  ],
  position: [bothInOne(UTM_32), 'position koordinater coordinates'],
  metres: [inMetres, 'meter meters'],
  miles: [miles, 'miles mile mileage milepost'],
  chains: [(cell) => decimal(0, 80)(cell) * KM_IN.chains],
  yards: [(cell) => decimal(0, 1760)(cell) * KM_IN.yards],
};

export const COLUMNS: Columns<Values> = {
  id: [crossingId, 'nr nummer overkørselsnr overkørselsnummer ovk-nr'],
  name: [text(200), 'navn vejnavn'],
  line: [text(100), 'strækning bane'],
  km: [kilometres, 'kilometer kilometrering'],
  lat: [degrees('lat'), 'breddegrad latitude'],
  lon: [degrees('lon'), 'længdegrad longitude lng long'],
  barrier: [
    oneOf({
      half: 'halvbom halvbomme halvbomanlæg halvbomsanlæg half-barrier half-barriers',
      full: 'helbom helbomme helbomanlæg helbomsanlæg full-barrier full-barriers',
      long: 'langbom langbomme langbomanlæg langbomsanlæg long-barrier long-barriers',
      none: 'ingen uden-bomme advarselsanlæg advarselssignalanlæg no-barrier no-barriers lights lights-only',
    }),
    'bomtype bomme',
  ],
  tracks: [whole(1, 99), 'spor antal-spor'],
  controller: [
    oneOf({ relay: 'relæ', bues2000: 'bues2000 bues', electronic: 'elektronisk' }),
    'styring styringstype',
  ],
  signalDependent: [yesOrNo, 'signalafhængig signalafhængighed'],
  onStation: [yesOrNo, 'på-station'],
  commands: [
    listOf(
      oneOf({
        activate: '',
        'deactivate-delayed': '',
        deactivate: '',
        'late-activation-on': '',
        'late-activation-off': '',
        'same-closure-on': '',
        'same-closure-off': '',
      }),
    ),
    'ordrer kommandoer',
  ],
  alarmAfterS: [whole(1, DAY_S), 'alarm-efter-s'],
  staleAfterS: [whole(1, DAY_S), 'ukendt-efter-s'],
  releaseDelayS: [whole(180, DAY_S), 'tidsforsinkelse-s'], // §1.6.3.1
  notes: [text(2000), 'noter bemærkninger lokal-instruks'],
  cameraUrl: [webAddress, 'kamera'],
  coupledWith: [listOf(crossingId), 'koblet-med'],
  gateway: [profileName, 'gatewayprofil'],
  gatewayId: [
    matching(
      /^[^+#\p{C}]{1,100}$/u,
      'må højst være 100 tegn og ikke indeholde + eller #',
      'must be at most 100 characters, without + or #',
    ),
  ],
  ruleBasis: [oneOf({ letbane: '', banedanmark: '', atc: '' }), 'regelgrundlag'],
  speedKmh: [whole(1, MAX_SPEED_KMH), 'hastighed'],
  gradient: [decimal(-GRADIENT_RANGE, GRADIENT_RANGE), 'stigning'],
  securingS: [decimal(1, 120), 'sikringstid-s'],
  arrowMarkM: [whole(1, 20_000), 'pilmærke-m'],
  activationPointM: [whole(1, 20_000), 'tændested-m'],
  timer1S: [whole(1, DAY_S), 'tid-1-s'],
  lateActivation: [yesOrNo, 'sen-tænding'],
  haltM: [whole(0, 20_000), 'standsningssted-m'],
  atcBaliseM: [whole(1, 20_000)],
  mainSignalM: [whole(0, 20_000), 'hovedsignal-m'],
  gradientFalling: [decimal(-GRADIENT_RANGE, GRADIENT_RANGE), 'stigning-faldende'],
  arrowMarkFallingM: [whole(1, 20_000), 'pilmærke-faldende-m'],
  activationPointFallingM: [whole(1, 20_000), 'tændested-faldende-m'],
  mainSignalFallingM: [whole(0, 20_000), 'hovedsignal-faldende-m'],
  ownInterlocks: [yesOrNo, 'egne-spærringer'],
  writtenId: [text(16)],
  ...OTHER_FORMS,
};

export const ALL_FIELDS = Object.keys(COLUMNS) as Field[];
/** In the order of an export. */
export const FIELDS = ALL_FIELDS.filter((field): field is KeptField => !(field in OTHER_FORMS));

const FIELD_BY_WORD = new Map(
  ALL_FIELDS.flatMap((field) =>
    [field, ...(COLUMNS[field][1]?.split(' ') ?? [])].map((word) => [plainWord(word), field]),
  ),
);

export function danishHeaderOf(field: Field): string {
  return COLUMNS[field][1]?.split(' ')[0] ?? field;
}

/** A unit in brackets counts if it is the column's own: "Tid 1 (s)" is known, "Tid 1 (min)" is not. */
export function fieldFor(header: string): Field | undefined {
  const bare = header.replace(/\((m|km|km\/[th]|‰|°|grader|wgs ?84|ja\/nej|epsg:\d+)\)/i, '');
  return (
    FIELD_BY_WORD.get(plainWord(header.replace(/[()]/g, ''))) ?? FIELD_BY_WORD.get(plainWord(bare))
  );
}
