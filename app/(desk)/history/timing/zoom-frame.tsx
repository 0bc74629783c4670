import { type PointerEvent, type ReactNode, useEffect, useState } from 'react';
import { useFormat } from '@/components/data/format';
import { namesWidth } from '@/components/timing/timing-diagram';
import type { Instant } from '@/domain/basics/time';

const LEAST_DRAG_PX = 8;

interface ZoomFrameProps {
  from: Instant;
  to: Instant;
  onZoom: (from: Instant, to: Instant) => void;
  children: (width: number) => ReactNode;
}

/** Tells the time under the pointer. A drag measures a stretch, and zooms to it. */
export function ZoomFrame({ from, to, onZoom, children }: ZoomFrameProps): ReactNode {
  const format = useFormat();
  const [frame, setFrame] = useState<HTMLElement | null>(null);
  const [width, setWidth] = useState(0);
  const [pointer, setPointer] = useState<{ x: number; startX?: number } | null>(null);
  useEffect(() => {
    if (!frame) return;
    const observer = new ResizeObserver(() => setWidth(frame.clientWidth));
    observer.observe(frame);
    return () => observer.disconnect();
  }, [frame]);

  const left = namesWidth(width);
  const xOf = ({ clientX, currentTarget }: PointerEvent): number =>
    Math.max(left, Math.min(width, clientX - currentTarget.getBoundingClientRect().left));
  const timeAt = (x: number): Instant =>
    Math.round(from + ((x - left) / (width - left)) * (to - from));
  const { x = 0, startX = x } = pointer ?? {};
  const low = Math.min(x, startX);
  const high = Math.max(x, startX);

  return (
    <div
      ref={setFrame}
      className="relative cursor-crosshair touch-pan-y"
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        setPointer({ x: xOf(event), startX: xOf(event) });
      }}
      onPointerMove={(event) => setPointer({ ...pointer, x: xOf(event) })}
      onPointerUp={() => {
        if (high - low >= LEAST_DRAG_PX) onZoom(timeAt(low), timeAt(high));
        setPointer(null);
      }}
      onPointerLeave={() => setPointer(null)}
    >
      {width > 0 && children(width)}
      {pointer && (
        <div
          aria-hidden
          style={{ left: low, width: high - low }}
          className="pointer-events-none absolute inset-y-0 border-l border-ink bg-ink/10"
        >
          <span className="absolute -top-0.5 -translate-x-1/2 rounded bg-ink px-1.5 py-0.5 text-xs whitespace-nowrap text-surface tabular-nums">
            {high > low
              ? format.seconds(timeAt(high) - timeAt(low))
              : `${format.time(timeAt(x))}.${Math.floor((timeAt(x) % 1000) / 100)}`}
          </span>
        </div>
      )}
    </div>
  );
}
