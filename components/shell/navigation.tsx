import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { may, type Permission } from '@/domain/roles';
import { useTranslate, type Phrase } from '../site/language';
import { useSite } from '../site/site';

const PAGES: { href: string; name: Phrase; needs: Permission }[] = [
  { href: '/', name: ['Overblik', 'Overview'], needs: 'watch' },
  { href: '/history', name: ['Historik', 'History'], needs: 'watch' },
  { href: '/admin', name: ['Administration', 'Administration'], needs: 'administer' },
];

export function Navigation(): ReactNode {
  const t = useTranslate();
  const { user } = useSite();
  const pathname = usePathname();
  const isCurrent = (href: string): boolean => pathname === href || pathname.startsWith(`${href}/`);
  return (
    <nav aria-label={t('Sider', 'Pages')} className="flex flex-wrap gap-1">
      {PAGES.filter(({ needs }) => user && may(user, needs)).map(({ href, name }) => (
        <Link
          key={href}
          href={href}
          aria-current={isCurrent(href) ? 'page' : undefined}
          className="rounded-md px-2.5 py-1.5 font-medium text-muted hover:text-ink aria-[current]:bg-sunken aria-[current]:text-ink"
        >
          {t(...name)}
        </Link>
      ))}
    </nav>
  );
}
