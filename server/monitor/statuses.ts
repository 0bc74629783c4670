import type { Phrase } from '@/domain/phrase';
import { type Status, topicFor } from '@/domain/protocol';
import { followRival, isProven, type Rival } from '@/domain/watch/rival';
import type { Position } from '@/domain/watch/sequence';
import { arrivalOf, noteMissed, takeStatus } from '@/domain/watch/status-rules';
import type { Metrics } from '../metrics';
import type { Monitor } from './monitor';
import type { Rejections } from './rejections';

export interface StatusParts {
  monitor: Monitor;
  rejections: Rejections;
  metrics: Metrics;
}

type StatusTaker = (crossing: string, status: Status, retained: boolean) => void;

/** Gives each status of the native protocol its place in the device's sequence. */
export function createStatusTaker({ monitor, rejections, metrics }: StatusParts): StatusTaker {
  const rivals = new Map<string, Rival>();

  return (crossing, status, retained) => {
    const [moment, watch] = [monitor.momentOf(crossing), monitor.watch(crossing)];
    const arrival = arrivalOf(watch, status, retained, moment);
    if (arrival) {
      if (arrival !== 'late') rivals.delete(crossing);
      metrics.countStatus(arrival);
      return void monitor.apply(crossing, takeStatus(status, arrival));
    }
    if (retained) return metrics.countStatus('duplicate');

    const rival = followRival(rivals.get(crossing), status, moment.now);
    if (isProven(rival)) {
      rivals.delete(crossing);
      metrics.countStatus('live');
      return void monitor.apply(crossing, [
        noteMissed(rival.count - 1),
        ...takeStatus(status, 'live'),
      ]);
    }
    rivals.set(crossing, rival);
    metrics.countStatus('duplicate');
    // A repeat is no trouble, unless it is all that a crossing sends.
    if (watch.contact !== 'lost') return;
    const [sent, known] = [inWords(status), inWords(watch.sequence)];
    const problem: Phrase = [
      `${sent} er ikke nyere end ${known}`,
      `${sent} is not newer than ${known}`,
    ];
    rejections.add(topicFor(crossing, 'status'), 'outdated', problem, crossing);
  };
}

function inWords({ boot, seq }: Position): string {
  return `boot ${boot}, seq ${seq ?? '–'}`;
}
