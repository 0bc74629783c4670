import clsx from 'clsx';
import type { CSSProperties, ReactNode } from 'react';
import { createPortal } from 'react-dom';
import type { Line } from '@/domain/network';
import { CrossingTag } from '../crossing/crossing-tag';
import type { PlacedTag } from '../crossing/use-tags';
import type { Point } from './placement';
import { useLayout } from './use-layout';
import type { MapView } from './use-leaflet';

export interface MarkersProps {
  tags: PlacedTag[];
  selected: string | null;
  onSelect: (id: string) => void;
  fontPx: number;
}

/** Each crossing is a dot where it lies, with a leader to its tag where there is room. */
export function Markers(props: MarkersProps & { view: MapView; lines: Line[] }): ReactNode {
  const { view, tags, lines, selected, onSelect, fontPx } = props;
  const layout = useLayout(view.map, view.zoom, tags, lines, fontPx);
  const nearby = view.sight.pad(0.25);
  const isNearby = ({ x, y }: Point): boolean => nearby.contains([x, y]);
  const local = ({ x, y }: Point): Point => ({
    x: Math.round(x - view.origin.x),
    y: Math.round(y - view.origin.y),
  });
  const centredOn = (point: Point): CSSProperties => ({
    left: local(point).x,
    top: local(point).y,
  });

  const stations = layout.stations.filter(({ dot }) => isNearby(dot));
  const crossings = tags.flatMap((tag) => {
    const spot = layout.crossings.get(tag.id);
    if (!spot || !isNearby(spot.dot)) return [];
    const overlaid = { x: spot.dot.x, y: spot.dot.y - 2 * fontPx };
    return {
      tag,
      dot: spot.dot,
      label: spot.label ?? (tag.id === selected ? overlaid : undefined),
    };
  });

  return createPortal(
    <div style={{ fontSize: fontPx }}>
      <svg aria-hidden className="absolute -z-10! size-px overflow-visible">
        {stations.map(({ name, dot }) => (
          <circle
            key={name}
            cx={local(dot).x}
            cy={local(dot).y}
            r={3}
            strokeWidth={1.5}
            className="fill-land stroke-track"
          />
        ))}
        {crossings.map(({ tag, dot, label = dot }) => {
          const [from, to] = [local(dot), local(label)];
          return (
            <g key={tag.id} onClick={() => onSelect(tag.id)} className="cursor-pointer">
              <line x1={from.x} y1={from.y} x2={to.x} y2={to.y} className="stroke-edge" />
              <circle
                cx={from.x}
                cy={from.y}
                r={tag.state === 'normal' ? 3 : 4}
                strokeDasharray="2 1.5"
                className={
                  {
                    unknown: 'fill-land stroke-ink',
                    normal: 'fill-muted',
                    'out-of-normal': 'fill-ink',
                    secured: 'fill-ink',
                  }[tag.state]
                }
              />
            </g>
          );
        })}
      </svg>
      {stations.map(
        ({ name, label, isMain }) =>
          label && (
            <span
              key={name}
              style={centredOn(label)}
              className={clsx(
                'absolute -translate-1/2 leading-none whitespace-nowrap',
                isMain ? 'font-semibold' : 'text-muted',
              )}
            >
              {name}
            </span>
          ),
      )}
      {crossings.map(
        ({ tag, label }) =>
          label && (
            <div
              key={tag.id}
              style={centredOn(label)}
              className={clsx('absolute w-max -translate-1/2', tag.priority && 'z-10')}
            >
              <CrossingTag {...tag} selected={tag.id === selected} onSelect={onSelect} />
            </div>
          ),
      )}
    </div>,
    view.pane,
  );
}
