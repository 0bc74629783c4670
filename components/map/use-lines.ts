import { useQuery } from '@tanstack/react-query';
import type { Line } from '@/domain/network';
import type { Page } from '@/domain/views';
import { api } from '../site/api';

const NO_LINES: Line[] = [];

export function useLines(): Line[] {
  const lines = useQuery({
    queryKey: ['lines'],
    queryFn: () => api.get<Page<Line>>('/lines'),
    staleTime: Infinity,
  });
  return lines.data?.items ?? NO_LINES;
}
