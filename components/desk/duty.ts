/** What this screen was used for. It outlasts the session and a reload, so that its end is noticed. */
import { usePathname } from 'next/navigation';
import { useEffect } from 'react';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { useMay } from '../data/site';

interface Duty {
  /** People rely on it to show the alarms. */
  isDesk: boolean;
  /** If it is signed out, nobody there knows yet. */
  mustSound: boolean;
}

export const useDuty = create<Duty>()(
  persist((): Duty => ({ isDesk: false, mustSound: false }), { name: 'ledvogter-duty' }),
);

export function useRememberDuty(): void {
  const isOnWatch = useMay('operate');
  const isWall = usePathname() === '/wall';
  useEffect(() => {
    useDuty.setState({ isDesk: isOnWatch || isWall, mustSound: isOnWatch });
  }, [isOnWatch, isWall]);
}

export function answerSignOut(): void {
  useDuty.setState({ mustSound: false });
}
