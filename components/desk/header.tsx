import clsx from 'clsx';
import { CircleQuestionMark, Menu, Minimize, Tv } from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { type ReactNode, useEffect, useState } from 'react';
import { may, type User } from '@/domain/basics/roles';
import { isOutsideUser } from '@/domain/basics/sign-on';
import { PasswordDialog } from '../admin/user-dialogs';
import { AlarmBar } from '../alarms/alarm-bar';
import { useSite } from '../data/site';
import { TrainingButton } from '../demo/training-drawer';
import { openDialog } from '../page/action-dialog';
import { Brand } from '../page/brand';
import { Button, buttonLook, IconButton } from '../ui/button';
import { useTranslate } from '../ui/language';
import { Clock } from './clock';
import { Navigation } from './navigation';
import { PreferenceButtons } from './preference-buttons';
import { SearchButton } from './search';
import { SignOutButton } from './sign-out';

const POINTING_MS = 4000;

function usePointing(isFollowed: boolean): boolean {
  const [isPointing, setPointing] = useState(false);
  useEffect(() => {
    if (!isFollowed) return;
    const following = new AbortController();
    let timer: ReturnType<typeof setTimeout>;
    function onPointer(): void {
      setPointing(true);
      clearTimeout(timer);
      timer = setTimeout(() => setPointing(false), POINTING_MS);
    }
    for (const type of ['pointermove', 'pointerdown'])
      addEventListener(type, onPointer, { signal: following.signal });
    return () => following.abort();
  }, [isFollowed]);
  return isPointing;
}

function helpFor(user: User): string {
  if (may(user, 'supervise')) return '/help/supervisor';
  return may(user, 'seeDetail') && !may(user, 'operate') ? '/help/technician' : '/help';
}

export function Header(): ReactNode {
  const t = useTranslate();
  const { user, demo } = useSite();
  const hasPassword = !demo && !isOutsideUser(user?.name ?? '');
  const pathname = usePathname();
  const isWall = pathname === '/wall';
  const isPointing = usePointing(isWall);
  const wallLabel = isWall
    ? t('Forlad storskærm (Esc)', 'Leave the wall display (Esc)')
    : t('Storskærm', 'Wall display');
  // On a phone all but the alarms folds away, and does so again on the next page.
  const [openOn, setOpenOn] = useState<string | null>(null);
  const isOpen = openOn === pathname;
  const folded = clsx('max-md:order-last', !isOpen && 'max-md:hidden');

  return (
    // The wall has no controls until someone moves the pointer. Hidden, the header still sounds.
    <header
      hidden={isWall && !isPointing}
      className={clsx(
        'flex min-h-14 flex-wrap items-center gap-x-2 gap-y-1 border-b bg-surface px-4 py-2 2xl:gap-x-4 print:hidden',
        isWall && 'fixed inset-x-0 top-0 z-30',
      )}
    >
      <Brand isBrief />
      {!isWall && (
        <div
          className={clsx(folded, 'max-md:w-full md:ml-1 2xl:ml-2')}
          onClick={() => setOpenOn(null)}
        >
          <Navigation />
        </div>
      )}
      <div className="ml-auto flex items-center gap-x-2 2xl:gap-x-4">
        <AlarmBar />
        <IconButton
          icon={Menu}
          label={t('Menu', 'Menu')}
          aria-expanded={isOpen}
          className="md:hidden"
          onClick={() => setOpenOn(isOpen ? null : pathname)}
        />
      </div>
      <div className={clsx(folded, 'flex flex-wrap items-center gap-x-2 gap-y-1 2xl:gap-x-4')}>
        {demo && !isWall && <TrainingButton />}
        <Clock />
        <div className="flex items-center">
          <SearchButton />
          <Link
            href={isWall ? '/' : '/wall'}
            aria-label={wallLabel}
            title={wallLabel}
            className={clsx(buttonLook('quiet', false), !isWall && 'max-lg:hidden')}
          >
            {isWall ? <Minimize className="size-4" /> : <Tv className="size-4" />}
          </Link>
          {user && !isWall && (
            <Link
              href={helpFor(user)}
              prefetch={false}
              aria-label={t('Hjælp', 'Help')}
              title={t('Hjælp', 'Help')}
              className={buttonLook('quiet', false)}
              onClick={() => setOpenOn(null)}
            >
              <CircleQuestionMark className="size-4" />
            </Link>
          )}
          <PreferenceButtons />
          <Button
            look="quiet"
            title={hasPassword ? t('Skift adgangskode', 'Change your password') : user?.name}
            disabled={!hasPassword}
            className="text-ink opacity-100!"
            onClick={() => openDialog(<PasswordDialog />)}
          >
            <span className="max-w-24 truncate 2xl:max-w-40">{user?.name}</span>
          </Button>
          <SignOutButton />
        </div>
      </div>
    </header>
  );
}
