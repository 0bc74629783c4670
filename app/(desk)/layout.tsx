'use client';

import { useRouter } from 'next/navigation';
import { type ReactNode, useEffect } from 'react';
import { withQuery } from '@/components/data/api';
import { useSite } from '@/components/data/site';
import { useConnection } from '@/components/data/use-connection';
import { TrainingDrawer } from '@/components/demo/training-drawer';
import { BlockedSoundBand, ConnectionBand } from '@/components/desk/bands';
import { useRememberDuty } from '@/components/desk/duty';
import { Header } from '@/components/desk/header';
import { AreaNavigation } from '@/components/desk/navigation';
import { closeDialog, DialogOutlet } from '@/components/page/action-dialog';

/** The frame of every page behind the sign-in. The connection and the alarm sound live here. */
export default function Shell({ children }: { children: ReactNode }): ReactNode {
  const { user } = useSite();
  const router = useRouter();
  useEffect(() => {
    const here = location.pathname + location.search;
    if (!user) router.replace(withQuery('/sign-in', { next: here === '/' ? null : here }));
  }, [user, router]);
  return user && <Desk key={user.name}>{children}</Desk>;
}

function Desk({ children }: { children: ReactNode }): ReactNode {
  useConnection();
  useRememberDuty();
  useEffect(() => closeDialog, []);
  const { demo } = useSite();
  return (
    <div className="flex h-dvh flex-col print:block print:h-auto">
      <Header />
      <ConnectionBand />
      <AreaNavigation />
      <main
        tabIndex={-1}
        className="relative min-h-0 flex-1 overflow-y-auto outline-none print:overflow-visible"
      >
        {children}
      </main>
      {/* At the foot, so that no button moves under the click that ends it. */}
      <BlockedSoundBand />
      {demo && <TrainingDrawer />}
      <DialogOutlet />
    </div>
  );
}
