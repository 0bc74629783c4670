import type { ReactNode } from 'react';
import { useFormat } from './format';
import { useMinute, useNow } from './server-clock';

export function Elapsed({ since }: { since: string }): ReactNode {
  return (
    <span className="whitespace-nowrap tabular-nums">
      {useFormat().duration(useNow() - Date.parse(since))}
    </span>
  );
}

export function Remaining({ until }: { until: string }): ReactNode {
  const remainingMs = Math.ceil((Date.parse(until) - useNow()) / 1000) * 1000;
  return (
    <span className="whitespace-nowrap tabular-nums">{useFormat().duration(remainingMs)}</span>
  );
}

export function Moment({ at, className }: { at: string; className?: string }): ReactNode {
  return (
    <time dateTime={at} className={className}>
      {useFormat().moment(at, useMinute())}
    </time>
  );
}
