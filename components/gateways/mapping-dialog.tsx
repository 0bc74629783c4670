import { type ReactNode, useState } from 'react';
import type { MessageView } from '@/domain/api/commissioning';
import {
  type Pointed,
  type Spot,
  topicTemplate,
  withMapping,
} from '@/domain/crossing/gateways/pointing';
import {
  type ContactsProfile,
  MAPPABLE_SIGNALS,
  type MappableSignal,
  type Named,
} from '@/domain/crossing/gateways/profile';
import { signalName } from '@/domain/words/signals';
import { ApiError } from '../data/api';
import { useMay } from '../data/site';
import { ActionDialog, closeDialog } from '../page/action-dialog';
import { Dialog } from '../ui/dialog';
import { Checkbox, SelectField } from '../ui/field';
import { type Phrase, useTranslate } from '../ui/language';
import { Callout } from '../ui/placeholder';
import { cautionsAbout } from './mapping-cautions';
import { MappingPreview } from './mapping-preview';
import { BitField, GoodQualityField } from './profile-fields';
import { afterSaving, fetchProfiles, saveProfile, sharedBy, useUserCount } from './profiles';
import { SpotPicker } from './spot-picker';

interface MappingProps {
  crossing: Named;
  profile: ContactsProfile & { name: string };
  /** As they stood at the click. */
  messages: MessageView[];
  message: MessageView;
  pointed: Pointed;
}

/** Makes a clicked value a signal's place in the crossing's profile. */
export function MappingDialog({
  crossing,
  profile,
  messages,
  message,
  pointed,
}: MappingProps): ReactNode {
  const t = useTranslate();
  const maySave = useMay('administer');
  const users = useUserCount(profile.name);
  const [signal, setSignal] = useState<MappableSignal | ''>('');
  const [spot, setSpot] = useState<Spot>({
    topic: topicTemplate(message.topic, crossing),
    path: pointed.path,
  });
  const [value, setValue] = useState(pointed.value);
  const [inverts, setInverts] = useState<boolean | null>(null);
  const [keeps, setKeeps] = useState(false);
  const change = (part: Partial<Spot>): void => setSpot({ ...spot, ...part });
  const old = signal ? profile.signals[signal] : undefined;
  const keepsOld = keeps && !!old;
  // A signal has one sense, on all its topics. It stays as it is until someone changes it.
  const invert = (keepsOld ? null : inverts) ?? old?.invert ?? false;
  const mapping = signal ? { signal, spot, invert, keepsOld } : null;

  async function send(): Promise<Phrase[]> {
    // Asked anew, so that another admin's change to another signal stands.
    const latest = (await fetchProfiles()).find(({ name }) => name === profile.name);
    if (!mapping || latest?.protocol !== 'contacts') throw new ApiError('not-found', 'Gone');
    return saveProfile(withMapping(latest, mapping), latest);
  }

  const heading = {
    title: t('Knyt værdien til et signal', 'Map the value to a signal'),
    subtitle: t(...sharedBy(profile.name, users)),
    wide: true,
  };
  const body = (
    <div className="grid grid-cols-1 items-start gap-x-6 gap-y-4 sm:grid-cols-[3fr_2fr]">
      <SpotPicker
        {...{ crossing, spot }}
        payload={message.payload ?? ''}
        onChange={change}
        onValue={(picked) => {
          setValue(picked.value);
          change({ path: picked.path, bit: null });
        }}
      />
      <div className="grid grid-cols-1 gap-3">
        <SelectField
          label="Signal"
          value={signal}
          onChange={({ target }) => setSignal(target.value as MappableSignal)}
          required
          autoFocus
        >
          <option value="">{t('Vælg …', 'Choose …')}</option>
          {MAPPABLE_SIGNALS.map((each) => (
            <option key={each} value={each}>
              {signalName(each, t)}
            </option>
          ))}
        </SelectField>
        <div className="grid grid-cols-2 gap-3 empty:hidden">
          {/^(-?\d+|0x[\da-f]+)$/i.test(String(value)) && (
            <BitField spot={spot} onChange={change} />
          )}
          {spot.qualityPath && <GoodQualityField spot={spot} onChange={change} />}
        </div>
        <div>
          <Checkbox
            label={t('Omvendt: 0 betyder ja', 'Inverted: 0 means yes')}
            checked={invert}
            disabled={keepsOld}
            onChange={({ target }) => setInverts(target.checked)}
          />
          {old && (
            <>
              <Checkbox
                label={t(
                  'Læs det også, hvor det læses i dag',
                  'Also read it where it is read today',
                )}
                checked={keeps}
                onChange={({ target }) => setKeeps(target.checked)}
              />
              <code className="block pl-7 text-xs wrap-anywhere text-muted">
                {old.topic}
                <br />
                {old.path}
              </code>
            </>
          )}
        </div>
        {mapping && (
          <>
            {cautionsAbout(mapping, profile, t).map((caution) => (
              <Callout key={caution}>{caution}</Callout>
            ))}
            <MappingPreview
              profile={withMapping(profile, mapping)}
              signal={mapping.signal}
              {...{ crossing, messages }}
            />
          </>
        )}
      </div>
    </div>
  );
  return maySave ? (
    <ActionDialog {...heading} submitLabel={t('Gem', 'Save')} send={send} next={afterSaving}>
      {body}
    </ActionDialog>
  ) : (
    <Dialog {...heading} onClose={closeDialog}>
      <Callout>
        {t(
          'Du kan prøve dig frem, men kun rollen administrator kan gemme.',
          'You can try things out, but only the admin role can save.',
        )}
      </Callout>
      {body}
    </Dialog>
  );
}
