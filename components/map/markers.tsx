import clsx from 'clsx';
import type { LeafletMouseEvent } from 'leaflet';
import { type CSSProperties, memo, type ReactNode, useEffect } from 'react';
import { createPortal } from 'react-dom';
import type { NetworkView } from '@/domain/crossing/network';
import { CrossingTag } from './crossing-tag';
import { DotLayer, noDots } from './dots';
import type { Point } from './placement';
import { type Layout, useLayout } from './use-layout';
import type { MapView } from './use-leaflet';
import type { PlacedTag } from './use-tags';

const CLICK_REACH_PX = 12;

export interface MarkersProps {
  tags: PlacedTag[];
  selected: string | null;
  /** Without it, as on the wall, nothing can be pressed. */
  onSelect?: (id: string) => void;
  fontPx: number;
  /** For a small map, on which only the selected crossing has its tag. */
  dotsOnly?: boolean;
  /** On the line view. Not for a view of the past. */
  showsTrains?: boolean;
}

/** From the pixels of the whole world to those of the map's pane. */
const local = ({ x, y }: Point, origin: Point): Point => ({
  x: Math.round(x - origin.x),
  y: Math.round(y - origin.y),
});

function centredOn(point: Point, origin: Point): CSSProperties {
  const { x: left, y: top } = local(point, origin);
  return { left, top };
}

function line(start: Point, end: Point, origin: Point): string {
  const from = local(start, origin);
  const to = local(end, origin);
  return `M${from.x} ${from.y}L${to.x} ${to.y}`;
}

const ring = ({ x, y }: Point): string => `M${x - 3} ${y}a3 3 0 1 0 6 0a3 3 0 1 0 -6 0`;

/** Each crossing is a dot where it lies, with a leader to its tag where there is room. */
export function Markers(
  props: MarkersProps & { view: MapView; network: NetworkView; places: PlacedTag[] },
): ReactNode {
  const { view, tags, places, network, selected, onSelect, fontPx } = props;
  const { map, origin } = view;
  const layout = useLayout(view, tags, places, network, fontPx);

  const dots = noDots();
  let leaders = '';
  let stretches = '';
  const labelled: { tag: PlacedTag; label: Point }[] = [];
  tags.forEach((tag, index) => {
    const dot = layout.dots[index];
    if (!dot) return;
    dots[tag.state].push(dot);
    if (tag.stretch) {
      const { toLat = tag.lat, toLon = tag.lon } = tag.stretch;
      stretches += line(dot, map.project([toLat, toLon], view.zoom), origin);
    }
    const label =
      (props.dotsOnly ? null : layout.labels.get(tag.id)) ??
      (tag.id === selected && { x: dot.x, y: dot.y - 2 * fontPx });
    if (!label) return;
    leaders += line(dot, label, origin);
    labelled.push({ tag, label });
  });

  useEffect(() => {
    function selectNearest({ layerPoint, originalEvent }: LeafletMouseEvent): void {
      if ((originalEvent.target as Element).closest('button')) return;
      const at = layerPoint.add(origin);
      const [nearest] = layout.dots
        .map(({ x, y }, index) => ({ id: places[index]?.id, px: Math.hypot(x - at.x, y - at.y) }))
        .filter(({ px }) => px <= CLICK_REACH_PX)
        .sort((a, b) => a.px - b.px);
      if (nearest?.id) onSelect?.(nearest.id);
    }
    map.on('click', selectNearest);
    return () => void map.off('click', selectNearest);
  }, [map, origin, layout, places, onSelect]);

  return createPortal(
    <div style={{ fontSize: fontPx }}>
      <Stations stations={layout.stations} origin={origin} />
      <svg aria-hidden className="absolute -z-10! size-px overflow-visible">
        <path
          data-stretch
          d={stretches}
          strokeWidth={1.2 * fontPx}
          strokeLinecap="round"
          className="stroke-medium opacity-60"
        />
        <path d={leaders} className="stroke-edge" />
      </svg>
      <DotLayer dots={dots} view={view} />
      {labelled.map(({ tag, label }) => (
        <div
          key={tag.id}
          style={centredOn(label, origin)}
          className={clsx('absolute w-max -translate-1/2', tag.priority && 'z-10')}
        >
          <CrossingTag
            {...tag}
            isShort={layout.short.has(tag.id)}
            selected={tag.id === selected}
            onSelect={onSelect}
          />
        </div>
      ))}
    </div>,
    view.pane,
  );
}

const Stations = memo(function Stations({
  stations,
  origin,
}: {
  stations: Layout['stations'];
  origin: Point;
}): ReactNode {
  return (
    <>
      <svg aria-hidden className="absolute -z-20! size-px overflow-visible">
        <path
          d={stations.map(({ dot }) => ring(local(dot, origin))).join('')}
          strokeWidth={1.5}
          className="fill-land stroke-track"
        />
      </svg>
      {stations.map(
        ({ name, label, isMain }, index) =>
          label && (
            <span
              key={index}
              style={centredOn(label, origin)}
              className={clsx(
                'absolute -translate-1/2 leading-none whitespace-nowrap',
                isMain ? 'font-semibold' : 'text-muted',
              )}
            >
              {name}
            </span>
          ),
      )}
    </>
  );
});
