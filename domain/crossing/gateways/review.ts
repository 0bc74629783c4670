/** What is wrong with a profile although it has the right shape. */
import { distance } from 'fastest-levenshtein';
import type { Phrase } from '../../basics/phrase';
import { missingRequests, splitSignals } from './inputs';
import { pathFault, picksByPosition } from './paths';
import {
  type ContactsProfile,
  FIELD_NAMES,
  fillIn,
  type GatewayProfile,
  placesOf,
} from './profile';

/** Misspelt, one of these would silently let a bad value pass for a good one. */
const GUARDS = [
  'qualityPath',
  'goodQuality',
  'timePath',
  'reporting',
  'bit',
  'requests',
  'also',
  'willTopic',
];
/** Fields of the API's request and response that are not part of the profile. */
const AROUND_A_PROFILE = ['name', 'notAfter', 'expected', 'warnings', 'danishWarnings'];
const ANY_CROSSING = { id: 'x', gatewayId: null };

export interface Review {
  faults: Phrase[];
  warnings: Phrase[];
}

/** `given` is the profile as it was sent, with the fields that its schema passes over. */
export function reviewProfile(profile: GatewayProfile, given: unknown): Review {
  const review: Review = { faults: [], warnings: [] };
  const { signals = {}, ...top } = given as { signals?: Record<string, object> };
  const names = FIELD_NAMES[profile.protocol];
  findStrangers(top, [...AROUND_A_PROFILE, ...names.profile], '', review);
  for (const [signal, source] of Object.entries(signals))
    findStrangers(source, names.signal, `signals.${signal}.`, review);
  // Ignoring a field such as `port` or `slaveId` would make Ledvogter read the wrong module.
  if (!['contacts', 'sparkplug'].includes(profile.protocol))
    review.faults.push(...review.warnings.splice(0));
  if (profile.protocol !== 'contacts') return review;

  for (const place of placesOf(profile)) {
    for (const field of ['path', 'qualityPath', 'timePath'] as const) {
      const path = fillIn(place[field] ?? '', ANY_CROSSING);
      const name = `signals.${place.signal}.${field}`;
      const fault = pathFault(path);
      if (fault)
        review.faults.push([
          `${name}: er ikke JSONPath (${fault})`,
          `${name}: is not JSONPath (${fault})`,
        ]);
      else if (field === 'path' && picksByPosition(path))
        review.warnings.push([
          `${name} vælger efter plads i en liste. Har elementerne navne, så vælg efter navn, som i $.values[?@.id=='S1'].v`,
          `${name} picks by position in a list. If its items have names, pick by name, as in $.values[?@.id=='S1'].v`,
        ]);
    }
  }
  review.warnings.push(...inputWarnings(profile));
  if (profile.reporting === 'until-will' && !profile.lifeTopic && !profile.willTopic)
    review.faults.push([
      'reporting: until-will kræver lifeTopic eller willTopic, hvor den sidste vilje kommer',
      'reporting: until-will needs a lifeTopic or a willTopic, where the last will comes',
    ]);
  if (profile.reporting === 'on-change' && !profile.lifeTopic && !profile.requests?.length)
    review.warnings.push([
      'Uden lifeTopic eller requests bliver overkørslen ukendt, når intet ændrer sig',
      'Without lifeTopic or requests, the crossing goes unknown when nothing changes',
    ]);
  return review;
}

/** What has been left behind when a signal was moved to another input. */
function inputWarnings(profile: ContactsProfile): Phrase[] {
  return [
    ...splitSignals(profile).map((signal): Phrase => [
      `signals.${signal} læses på én indgang, og under also på en anden. Er de uenige, er signalet ukendt`,
      `signals.${signal} is read on one input, and under also on another. While they disagree, the signal is unknown`,
    ]),
    ...missingRequests(profile).map(({ payload }): Phrase => [
      `requests spørger ikke om ${payload}, så gatewayen melder den ikke`,
      `requests does not ask for ${payload}, so the gateway will not report it`,
    ]),
  ];
}

function findStrangers(given: object, known: string[], place: string, review: Review): void {
  for (const name of Object.keys(given).filter((each) => !known.includes(each))) {
    const meant = known.find(
      (each) => distance(each.toLowerCase(), name.toLowerCase()) <= (each.length > 4 ? 2 : 1),
    );
    const field = place + name.slice(0, 40);
    const [danish, english] = meant
      ? [`. Mente du ${meant}?`, `. Did you mean ${meant}?`]
      : ['', ''];
    // Release 0.1.0 took any other field, so a script that sends one must go on working.
    (meant && GUARDS.includes(meant) ? review.faults : review.warnings).push([
      `${field} er ikke et felt i en profil${danish}`,
      `${field} is not a field of a profile${english}`,
    ]);
  }
}
