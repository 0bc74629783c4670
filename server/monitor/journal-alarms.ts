import type { Journal } from '../journal/journal';
import type { Monitor } from './monitor';

/** Puts the journal's trouble on the desk, from now on. */
export function followJournal(monitor: Monitor, journal: Journal): void {
  function noteHealth(): void {
    monitor.setSystemAlarm('journal-failing', journal.failing);
    monitor.setSystemAlarm('disk-failing', journal.isDiskFailing);
  }
  noteHealth();
  journal.on('health', noteHealth);
  journal.on('loss', () => monitor.raiseSystemAlarm('statuses-lost'));
}
