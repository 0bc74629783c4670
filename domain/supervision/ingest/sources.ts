/** Compares the sources of a signal that a profile reads in more than one place. */
import { SECOND_MS } from '../../basics/time';
import type { Reading } from '../../crossing/gateways/contact-message';
import type { CrossingContext } from '../state/context';
import type { Sources } from '../state/link-state';
import { staleMs } from './link';

/** One source may lag this long behind another. */
const LAG_MS = SECOND_MS;
const UNSAFE_VALUES: Record<string, boolean> = {
  noMajorFault: false,
  noMinorFault: false,
  outOfNormal: true,
};

export const NO_SOURCES: Sources = { reports: {}, disputedSince: null, hasDisagreed: false };

interface Compared {
  sources: Sources;
  /** What to take in place of the reading's value. Undefined leaves the signal as it is. */
  value: boolean | null | undefined;
}

/**
 * A source that changes is believed, and supersedes the others. A source that repeats its value
 * against another's starts a dispute. For the first second only an unsafe value is taken from it.
 * After that the signal is unknown.
 */
export function compareSources(
  before: Sources,
  { signal, value, source = 0 }: Reading,
  reportsOnChange: boolean,
  context: CrossingContext,
): Compared {
  const { now } = context;
  const { [source]: own, ...others } = before.reports;
  if (value === null) return { sources: { ...before, reports: others }, value };
  const isRepeat = own?.value === value;
  // The first answer to a request may be from the wrong input, so it leaves a reported change standing.
  const supersedes = !isRepeat && (own !== undefined || source === 0 || !reportsOnChange);
  const reports: Sources['reports'] = { [source]: { value, at: now, isSuperseded: false } };
  for (const [index, report] of Object.entries(others))
    reports[index] = supersedes ? { ...report, isSuperseded: true } : report;

  const isContradicted = Object.values(reports).some(
    (report) =>
      report.value !== value &&
      !report.isSuperseded &&
      (reportsOnChange || now - report.at <= staleMs(context)),
  );
  if (!isRepeat || !isContradicted)
    return { sources: { ...before, reports, disputedSince: null }, value };
  const disputedSince = before.disputedSince ?? now;
  if (now - disputedSince >= LAG_MS)
    return { sources: { reports, disputedSince, hasDisagreed: true }, value: null };
  const sources = { ...before, reports, disputedSince };
  if (!(signal in UNSAFE_VALUES)) return { sources, value: null };
  return { sources, value: value === UNSAFE_VALUES[signal] ? value : undefined };
}
