import type { CommandType } from '@/domain/crossing/command-types';
import type { Translate } from '../ui/language';
import { COMMAND_NAMES } from './commands';

export function describeWiring({ changed }: { changed: CommandType[] }, t: Translate): string {
  const names = changed.map((type) => t(...COMMAND_NAMES[type])).join(', ');
  return `${t('Ny fortrådning, som ikke er afprøvet', 'New wiring, not yet tested')}: ${names}`;
}
