/**
 * A make of gateway may report one input on several topics, and may need a request for it. These
 * functions keep those topics and requests together when a signal is moved to another input.
 */
import { type Input, MAKES } from './makes';
import type { ContactSource, ContactsProfile } from './profile';

type Place = Partial<Pick<ContactSource, 'topic' | 'path' | 'bit'>>;

export const addressOf = ({ topic, path, bit }: Place): string =>
  JSON.stringify([topic, path?.replace(/^\$\./, '') ?? null, bit ?? null]);

/** The input that a place belongs to. */
export function inputAt(inputs: Input[], place: Place): Input | undefined {
  return inputs.find(({ source }) =>
    [source, ...(source.also ?? [])].some((each) => addressOf(each) === addressOf(place)),
  );
}

/** The inputs of the make that a profile was made from. None if it is of no known make. */
export function inputsOf({ signals }: ContactsProfile): Input[] {
  const isOfMake = (inputs: Input[]): boolean =>
    Object.values(signals).some((source) => inputAt(inputs, source));
  return Object.values(MAKES).find(({ inputs }) => isOfMake(inputs))?.inputs ?? [];
}

/**
 * Moves a source to another input, with all that the make sets for it. The admin's own settings
 * stay.
 */
export function movedTo<Source extends Partial<ContactSource>>(
  source: Source,
  inputs: Input[],
  to: Input,
): Source & ContactSource {
  const { also = [], invert = false, ...main } = to.source;
  const given = source.also ?? [];
  const belongs = (field: 'qualityPath' | 'timePath'): boolean =>
    inputs.some((input) => input.source[field] === source[field]);
  const moved = [
    ...also.map((place) => ({ ...given.find(({ topic }) => topic === place.topic), ...place })),
    ...given.filter((place) => !inputAt(inputs, place)),
  ];
  return {
    ...main,
    ...source,
    topic: main.topic,
    path: main.path,
    bit: main.bit,
    ...(belongs('qualityPath') && { qualityPath: main.qualityPath }),
    ...(belongs('timePath') && { timePath: main.timePath }),
    invert: source.invert ?? invert,
    also: moved.length > 0 ? moved : undefined,
  };
}

function isSplit(inputs: Input[], source: Partial<ContactSource>): boolean {
  const own = inputAt(inputs, source);
  return (source.also ?? []).some((place) => (inputAt(inputs, place) ?? own) !== own);
}

/** The signals that are read on two different inputs. */
export function splitSignals(profile: ContactsProfile): string[] {
  const inputs = inputsOf(profile);
  return Object.entries(profile.signals).flatMap(([signal, source]) =>
    isSplit(inputs, source) ? signal : [],
  );
}

/** The inputs that are read, for a signal or for an output's read-back. */
function usedInputs(profile: ContactsProfile): Input[] {
  const inputs = inputsOf(profile);
  const readBacks = Object.values(profile.commands ?? {}).flatMap(({ armed, executing }) => [
    armed,
    executing ?? {},
  ]);
  const sources = [...Object.values(profile.signals), ...readBacks];
  return [...new Set(sources.flatMap((source) => inputAt(inputs, source) ?? []))];
}

/** The requests that a profile's inputs need, and that it lacks. */
export function missingRequests(profile: ContactsProfile): NonNullable<Input['request']>[] {
  return usedInputs(profile)
    .flatMap(({ request }) => request ?? [])
    .filter((request) => !profile.requests?.some(({ payload }) => payload === request.payload));
}

/** Lets a source's other places, and its quality, follow the input of its first place. */
export function followInput<Source extends Partial<ContactSource>>(
  inputs: Input[],
  source: Source,
): Source {
  const input = inputAt(inputs, source);
  const moved = input ? movedTo(source, inputs, input) : source;
  return isSplit(inputs, source) || moved.qualityPath !== source.qualityPath ? moved : source;
}

/** Asks for the inputs that are read, and for no other. */
export function followRequests<Profile extends ContactsProfile>(profile: Profile): Profile {
  const used = usedInputs(profile);
  const unused = inputsOf(profile).filter((input) => !used.includes(input));
  const requests = profile.requests
    ?.filter(({ payload }) => !unused.some(({ request }) => request?.payload === payload))
    .concat(missingRequests(profile));
  return { ...profile, requests };
}
