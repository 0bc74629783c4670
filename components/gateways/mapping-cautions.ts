import { addressOf } from '@/domain/crossing/gateways/inputs';
import { picksByPosition } from '@/domain/crossing/gateways/paths';
import type { Mapping } from '@/domain/crossing/gateways/pointing';
import { type ContactsProfile, placesOf } from '@/domain/crossing/gateways/profile';
import { signalName } from '@/domain/words/signals';
import type { Translate } from '../ui/language';

/** What a preview of one crossing's messages cannot show to be wrong with a mapping. */
export function cautionsAbout(
  { signal, spot, keepsOld }: Mapping,
  profile: ContactsProfile,
  t: Translate,
): string[] {
  const twin = placesOf(profile).find(
    (place) => place.signal !== signal && addressOf(place) === addressOf(spot),
  );
  const twinName = twin && signalName(twin.signal, t);
  return [
    twinName &&
      t(
        `${twinName} læses allerede fra denne værdi.`,
        `${twinName} is already read from this value.`,
      ),
    !keepsOld &&
      profile.signals[signal]?.qualityPath &&
      !spot.qualityPath &&
      t(
        'Signalets kvalitet kontrolleres i dag. Udpeg kvaliteten, ellers ophører det.',
        'The signal’s quality is checked today. Pick the quality, or that will stop.',
      ),
    !/\{(gateway_)?id\}/.test(`${spot.topic} ${spot.path}`) &&
      t(
        'Gatewayens id står hverken i emnet eller stien, så alle overkørsler med profilen læser samme værdi.',
        'The gateway’s id is in neither topic nor path, so every crossing with the profile reads the same value.',
      ),
    picksByPosition(spot.path ?? '') &&
      t(
        'Værdien findes efter sin plads i en liste. Det holder kun, hvis rækkefølgen er fast.',
        'The value is found by its position in a list. That holds only if the order is fixed.',
      ),
  ].filter((caution): caution is string => !!caution);
}
