import { type Format, formatFor } from '@/domain/basics/format';
import { useLanguage } from '../ui/language';
import { useSite } from './site';

export type { Format };

export function useFormat(): Format {
  return formatFor(useLanguage(), useSite().timeZone);
}
