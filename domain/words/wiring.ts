import type { Translate } from '../basics/phrase';
import type { CommandType } from '../crossing/command-types';
import { COMMAND_NAMES } from './commands';

export function describeWiring({ changed }: { changed: CommandType[] }, t: Translate): string {
  const names = changed.map((type) => t(...COMMAND_NAMES[type])).join(', ');
  return `${t('Ny fortrådning, som ikke er afprøvet', 'New wiring, not yet tested')}: ${names}`;
}
