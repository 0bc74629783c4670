import type { ReactNode } from 'react';
import { useSite } from '../data/site';
import { useTranslate } from '../ui/language';
import { Brand } from './brand';

interface PageProps {
  title: string;
  lead: string;
  actions?: ReactNode;
  children: ReactNode;
}

/** On paper it is no grid, whose rows would not grow with a table's repeated headings. */
export function Page({ title, lead, actions, children }: PageProps): ReactNode {
  const t = useTranslate();
  const { timeZone } = useSite();
  return (
    <div className="mx-auto grid max-w-6xl grid-cols-1 gap-5 px-4 py-6 sm:px-6 sm:py-8 print:block print:space-y-4 print:p-0">
      <div className="hidden items-center justify-between print:flex">
        <Brand />
        <p className="text-muted">{t(`Tider i ${timeZone}`, `Times in ${timeZone}`)}</p>
      </div>
      <div className="flex flex-wrap items-end justify-between gap-3">
        <div>
          <h1 className="text-2xl font-semibold tracking-tight">{title}</h1>
          <p className="text-muted">{lead}</p>
        </div>
        {actions && <div className="flex flex-wrap gap-2 print:hidden">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

export function Card({ children }: { children: ReactNode }): ReactNode {
  return <div className="min-w-0 rounded-lg border bg-surface *:first:border-t-0">{children}</div>;
}
