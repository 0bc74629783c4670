import type { Phrase } from '../basics/phrase';
import type { Priority } from '../events/alarms';

export const PRIORITY_NAMES: Record<Priority, Phrase> = {
  high: ['Høj', 'High'],
  medium: ['Mellem', 'Medium'],
  low: ['Lav', 'Low'],
};
