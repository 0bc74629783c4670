/** The conditions for passing each step of commissioning. The server and the page both use them. */
import type { Phrase } from '../basics/phrase';
import { REQUIRED_FLAGS } from './signals';

interface Progress {
  signals: { name: string; now: boolean | null; seenTrue: boolean }[];
  checklist: {
    signals: { name: string; proved: boolean }[];
    fieldTests: { passed: object | null }[];
    orders: { passed: object | null }[];
  };
}

const s1Of = ({ signals }: Progress): Progress['signals'][number] | undefined =>
  signals.find(({ name }) => name === 'noMajorFault');

const NEVER_HEALTHY: Phrase = [
  'S1 er ikke set uden fejl. Sæt ledningen i. Viser den stadig stor fejl, så er S1 omvendt i profilen',
  'S1 has not been seen without a fault. Put its wire in. If it still shows a major fault, S1 is the wrong way round in the profile',
];

/** Why the test fails, now that the technician says that S1's wire is out. */
export function wireTestFailure(progress: Progress): Phrase | null {
  const s1 = s1Of(progress);
  if (s1?.now === false) return s1.seenTrue ? null : NEVER_HEALTHY;
  if (s1?.now)
    return [
      'S1 melder ingen fejl. Er ledningen ude, så læses S1 omvendt eller på en forkert indgang. Ret profilen',
      'S1 reports no fault. If its wire is out, S1 is read the wrong way round, or on the wrong input. Correct the profile',
    ];
  return ['S1 er ukendt, og det er ikke en stor fejl', 'S1 is unknown, which is not a major fault'];
}

/** Why the test fails, now that the technician says that the gateway's plug is out. */
export function plugTestFailure(progress: Progress, isLost: boolean): Phrase | null {
  if (!s1Of(progress)?.seenTrue) return NEVER_HEALTHY;
  if (isLost) return null;
  return [
    'Gatewayens sidste vilje er ikke kommet. Kommer den ikke inden 30 s, så ret dens will og keep-alive',
    'The gateway’s last will has not come. If it does not within 30 s, mend its will and its keep-alive',
  ];
}

/** What must be done before the record can be signed. */
export function obstaclesToAcceptance(progress: Progress): Phrase[] {
  const { signals, fieldTests, orders } = progress.checklist;
  const isProved = (flag: string): boolean =>
    signals.some(({ name, proved }) => name === flag && proved);
  const obstacles: (Phrase | false)[] = [
    !REQUIRED_FLAGS.every(isProved) && [
      'S1, S2 og S3 skal ses i begge stillinger',
      'S1, S2 and S3 must be seen in both states',
    ],
    fieldTests.some(({ passed }) => !passed) && [
      'Brudprøven skal bestås',
      'The break test must be passed',
    ],
    orders.some(({ passed }) => !passed) && [
      'Hver ordre skal prøves',
      'Each command must be tested',
    ],
    !s1Of(progress)?.now && [
      'Overkørslen skal melde, og uden stor fejl',
      'The crossing must be reporting, with no major fault',
    ],
  ];
  return obstacles.filter((obstacle) => obstacle !== false);
}
