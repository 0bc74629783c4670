import { type ReactNode, useLayoutEffect, useMemo, useRef } from 'react';
import type { ShownState } from '@/domain/words/crossing';
import { type Theme, themeColour, useTheme } from '../ui/theme';
import type { Point } from './placement';
import type { MapView } from './use-leaflet';

export type Dots = Record<ShownState, Point[]>;

/** So that a drag brings no bare edge into sight at once. */
const MARGIN_PX = 200;
const RADIUS_PX = 5;

/** In the order in which they are drawn. A passing train makes a round dot square. */
const LOOKS: [ShownState, { radius: number; isSquare?: true; fill: string; dashes?: string }][] = [
  ['not-in-service', { radius: 3, fill: 'land', dashes: 'muted' }],
  ['normal', { radius: 3, fill: 'muted' }],
  ['out-of-normal', { radius: 3.5, isSquare: true, fill: 'ink' }],
  ['secured', { radius: 3.5, isSquare: true, fill: 'ink' }],
  ['unknown', { radius: 4, fill: 'land', dashes: 'ink' }],
];

export const noDots = (): Dots => ({
  'not-in-service': [],
  normal: [],
  'out-of-normal': [],
  secured: [],
  unknown: [],
});

/** The pixels of one dot, as their places from its centre and their colours. */
function stampOf(
  { radius, isSquare, fill, dashes }: (typeof LOOKS)[number][1],
  theme: Theme,
  scale: number,
): { x: number; y: number; colour: number }[] {
  const half = Math.ceil(RADIUS_PX * scale);
  const pen = new OffscreenCanvas(2 * half, 2 * half).getContext('2d');
  if (!pen) return [];
  pen.setTransform(scale, 0, 0, scale, half, half);
  if (isSquare) pen.rect(-radius, -radius, 2 * radius, 2 * radius);
  else pen.arc(0, 0, radius, 0, 2 * Math.PI);
  pen.fillStyle = themeColour(theme, fill);
  pen.fill();
  if (dashes) {
    pen.strokeStyle = themeColour(theme, dashes);
    pen.setLineDash([2, 1.5]);
    pen.stroke();
  }
  const pixels = [...new Uint32Array(pen.getImageData(0, 0, 2 * half, 2 * half).data.buffer)];
  return pixels.flatMap((colour, index) =>
    colour === 0
      ? []
      : { x: (index % (2 * half)) - half, y: Math.floor(index / (2 * half)) - half, colour },
  );
}

function paint(
  { data, width, height }: ImageData,
  dots: Dots,
  corner: Point,
  theme: Theme,
  scale: number,
): void {
  const pixels = new Uint32Array(data.buffer).fill(0);
  const edge = Math.ceil(RADIUS_PX * scale);
  for (const [state, look] of LOOKS) {
    const stamp = dots[state].length > 0 ? stampOf(look, theme, scale) : [];
    const offsets = Int32Array.from(stamp, ({ x, y }) => y * width + x);
    const colours = Uint32Array.from(stamp, ({ colour }) => colour);
    for (const dot of dots[state]) {
      const left = Math.round((dot.x - corner.x) * scale);
      const top = Math.round((dot.y - corner.y) * scale);
      if (left < edge || top < edge || left > width - edge || top > height - edge) continue;
      for (let index = 0; index < offsets.length; index++) {
        const at = top * width + left + (offsets[index] ?? 0);
        const colour = colours[index] ?? 0;
        // The top byte is how opaque it is. A dot's soft edge must not cut into its neighbour.
        if (colour >>> 24 >= (pixels[at] ?? 0) >>> 24) pixels[at] = colour;
      }
    }
  }
}

/** Pixel by pixel, since a nation's dots would take the browser a second to draw as shapes. */
export function DotLayer({
  dots,
  view: { sight, origin },
}: {
  dots: Dots;
  view: MapView;
}): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme();
  const corner = sight.getTopLeft().round().subtract([MARGIN_PX, MARGIN_PX]);
  const { x: width, y: height } = sight
    .getSize()
    .round()
    .add([2 * MARGIN_PX, 2 * MARGIN_PX]);
  const scale = devicePixelRatio;

  const image = useMemo(
    () => new ImageData(Math.round(width * scale), Math.round(height * scale)),
    [width, height, scale],
  );

  useLayoutEffect(() => {
    paint(image, dots, corner, theme, scale);
    canvas.current?.getContext('2d')?.putImageData(image, 0, 0);
  });

  const { x: left, y: top } = corner.subtract(origin);
  return (
    <canvas
      ref={canvas}
      aria-hidden
      width={image.width}
      height={image.height}
      style={{ left, top, width, height }}
      className="pointer-events-none absolute -z-5! max-w-none"
    />
  );
}
