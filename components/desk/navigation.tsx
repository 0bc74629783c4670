import clsx from 'clsx';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';
import { may, type Permission } from '@/domain/basics/roles';
import { hasPart, type Part } from '@/domain/rulebook/rule-set';
import { useRules, useSite } from '../data/site';
import { useFilterLink } from '../filters/filters';
import { type Phrase, useTranslate } from '../ui/language';

interface Destination {
  href: string;
  name: Phrase;
  part?: Part;
  needs?: Permission;
}

const AREAS: (Destination & { needs: Permission; pages: Destination[] })[] = [
  { href: '/', name: ['Overblik', 'Overview'], needs: 'watch', pages: [] },
  {
    href: '/log',
    name: ['Vagt', 'Shift'],
    needs: 'watch',
    pages: [
      { href: '/log', name: ['Log', 'Log'] },
      { href: '/log/commands', name: ['Ordrer', 'Commands'] },
      { href: '/log/gate-a', name: ['Gate A', 'Gate A'], part: 'gate-a' },
      { href: '/log/roster', name: ['Vagtplan', 'Roster'] },
      { href: '/log/work', name: ['Planlagt arbejde', 'Planned work'] },
      { href: '/log/review', name: ['Ugerapport', 'Weekly review'], needs: 'supervise' },
      { href: '/log/handover', name: ['Vagtskifte', 'Handover'] },
    ],
  },
  {
    href: '/history',
    name: ['Historik', 'History'],
    needs: 'watch',
    pages: [
      { href: '/history', name: ['Journal', 'Journal'] },
      { href: '/history/alarms', name: ['Alarmer', 'Alarms'] },
      { href: '/history/faults', name: ['Fejlsager', 'Fault records'] },
      { href: '/history/timing', name: ['Tidsdiagram', 'Timing diagram'] },
      { href: '/history/replay', name: ['Afspilning', 'Replay'] },
      { href: '/history/incident', name: ['Undersøgelsespakke', 'Incident package'] },
      { href: '/history/report', name: ['Månedsrapport', 'Monthly report'] },
    ],
  },
  {
    href: '/maintenance',
    name: ['Vedligehold', 'Maintenance'],
    needs: 'seeDetail',
    pages: [
      { href: '/maintenance', name: ['Kræver tilsyn', 'Needs attention'] },
      { href: '/maintenance/faults', name: ['Mine fejl', 'My faults'] },
      { href: '/maintenance/inspections', name: ['Eftersyn', 'Inspections'] },
      { href: '/maintenance/crossing', name: ['Overkørsel', 'Crossing'] },
      { href: '/maintenance/findings', name: ['Afvigelser', 'Findings'] },
      { href: '/maintenance/alarms', name: ['Alarmtal', 'Alarm figures'] },
      { href: '/maintenance/review', name: ['Ugerapport', 'Weekly review'] },
      { href: '/maintenance/commissioning', name: ['Idriftsættelse', 'Commissioning'] },
    ],
  },
  {
    href: '/admin',
    name: ['Administration', 'Administration'],
    needs: 'administer',
    pages: [
      { href: '/admin/start', name: ['Kom i gang', 'Get started'] },
      { href: '/admin', name: ['Register', 'Register'] },
      { href: '/admin/rules', name: ['Regler', 'Rules'] },
      { href: '/admin/map', name: ['Kort', 'Map'] },
      { href: '/admin/timetable', name: ['Køreplan', 'Timetable'] },
      { href: '/admin/gateways', name: ['Gateways', 'Gateways'] },
      { href: '/admin/devices', name: ['Enheder', 'Devices'] },
      { href: '/admin/commissioning', name: ['Idriftsættelse', 'Commissioning'] },
      { href: '/admin/planning', name: ['Planlægning', 'Planning'] },
      { href: '/admin/users', name: ['Brugere', 'Users'] },
      { href: '/admin/calls', name: ['Tilkald', 'Call-outs'] },
    ],
  },
];

const isWithin = (pathname: string, href: string): boolean =>
  pathname === href || pathname.startsWith(`${href}/`);

export function Navigation(): ReactNode {
  const t = useTranslate();
  const { user } = useSite();
  const pathname = usePathname();
  return (
    <nav aria-label={t('Sider', 'Pages')} className="flex flex-wrap gap-1">
      {AREAS.filter(({ needs }) => user && may(user, needs)).map(({ href, name }) => (
        <Link
          key={href}
          href={href}
          aria-current={isWithin(pathname, href) ? 'page' : undefined}
          className="rounded-md px-2.5 py-1.5 font-medium text-muted hover:text-ink aria-[current]:bg-sunken aria-[current]:text-ink"
        >
          {t(...name)}
        </Link>
      ))}
    </nav>
  );
}

/** The pages of the present area. The chosen crossing and period go along. */
export function AreaNavigation(): ReactNode {
  const t = useTranslate();
  const pathname = usePathname();
  const linkTo = useFilterLink();
  const rules = useRules();
  const { user } = useSite();
  const area = AREAS.find(({ href }) => isWithin(pathname, href));
  if (!area || area.pages.length === 0) return null;
  const permitted = AREAS.filter(({ needs }) => user && may(user, needs))
    .flatMap(({ pages }) => pages)
    .filter(
      ({ part, needs }) =>
        (!part || hasPart(rules, part)) && (!needs || (user && may(user, needs))),
    );
  // A page that suits two areas is named only in the first that the user has.
  const pages = area.pages.filter(
    (page) => permitted.find(({ name }) => name[0] === page.name[0]) === page,
  );
  return (
    <nav
      aria-label={t(...area.name)}
      className="flex shrink-0 flex-wrap justify-center gap-x-6 border-b bg-surface px-4 print:hidden"
    >
      {pages.map(({ href, name }) => (
        <Link
          key={href}
          href={linkTo(href)}
          prefetch={false}
          aria-current={pathname === href ? 'page' : undefined}
          className={clsx(
            'border-b-2 py-2.5 font-medium whitespace-nowrap -outline-offset-2',
            pathname === href ? 'border-ink' : 'border-transparent text-muted hover:text-ink',
          )}
        >
          {t(...name)}
        </Link>
      ))}
    </nav>
  );
}
