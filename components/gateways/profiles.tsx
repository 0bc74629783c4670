/** Fetching and saving gateway profiles, for the dialogs that change them. */
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { ProfileView } from '@/domain/api/devices';
import { api } from '../data/api';
import { useLive } from '../data/live-store';
import { NoticeDialog } from '../page/action-dialog';
import { type Phrase, useTranslate } from '../ui/language';

export async function fetchProfiles(): Promise<ProfileView[]> {
  return (await api.get('/gateways')).items;
}

export function useProfiles(): ProfileView[] | undefined {
  return useQuery({ queryKey: ['profile-list'], queryFn: fetchProfiles }).data;
}

/** How many crossings use a profile. */
export function useUserCount(name: string): number {
  return useLive(
    ({ crossings }) => [...crossings.values()].filter(({ gateway }) => gateway === name).length,
  );
}

export function sharedBy(name: string, count: number): Phrase {
  return count === 1
    ? [`Profilen ${name} bruges af 1 overkørsel.`, `The profile ${name} is used by 1 crossing.`]
    : [
        `Profilen ${name} deles af ${count} overkørsler. Ændringen gælder dem alle.`,
        `The profile ${name} is shared by ${count} crossings. The change holds for them all.`,
      ];
}

/** Answers with the server's warnings. `expected` is the profile that was changed, or null for a new one. */
export async function saveProfile(
  profile: ProfileView,
  expected: ProfileView | null,
): Promise<Phrase[]> {
  const { warnings, danishWarnings } = await api.post('/gateways', { ...profile, expected });
  return warnings.map((english, index) => [danishWarnings[index] ?? english, english]);
}

/** The dialog to follow a save, if there is anything to say. */
export function afterSaving(warnings: Phrase[]): ReactNode {
  return warnings.length > 0 && <Warnings warnings={warnings} />;
}

function Warnings({ warnings }: { warnings: Phrase[] }): ReactNode {
  const t = useTranslate();
  return (
    <NoticeDialog>
      <ul className="grid list-disc gap-1 pl-4 wrap-anywhere">
        {warnings.map((warning, index) => (
          <li key={index}>{t(...warning)}</li>
        ))}
      </ul>
    </NoticeDialog>
  );
}
