import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { CrossingView } from '@/domain/api/crossings';
import { areCoupled } from '@/domain/crossing/crossing-signals';
import { useLive } from '../data/live-store';
import { useTranslate } from '../ui/language';

export function useCoupled(id: string): CrossingView[] {
  return useLive(
    useShallow(({ crossings }) => {
      const crossing = crossings.get(id);
      return crossing ? [...crossings.values()].filter((other) => areCoupled(crossing, other)) : [];
    }),
  );
}

/** §3.7.2: trouble at one crossing stops trains at the signal that it shares. */
export function CoupledNote({ id }: { id: string }): ReactNode {
  const t = useTranslate();
  const ids = useCoupled(id)
    .map((other) => other.id)
    .join(', ');
  if (!ids) return null;
  return (
    <p className="text-xs leading-5">
      <strong className="font-semibold">{t(`Koblet med ${ids}.`, `Coupled with ${ids}.`)}</strong>{' '}
      {t(
        'Det fælles signal viser kun sikret, når alle er det (§3.7.2).',
        'The shared signal shows secured only when all of them are (§3.7.2).',
      )}
    </p>
  );
}
