let ruler: CanvasRenderingContext2D | null = null;
const widths = new Map<string, number>();

/** In pixels, in the page's font. */
export function textWidth(text: string, sizePx: number, weight: number): number {
  const font = `${weight} ${sizePx}px "Inter Variable", system-ui, sans-serif`;
  const known = widths.get(font + text);
  if (known !== undefined) return known;
  ruler ??= document.createElement('canvas').getContext('2d');
  if (!ruler) return text.length * sizePx * 0.65;
  ruler.font = font;
  const { width } = ruler.measureText(text);
  if (document.fonts.status === 'loaded') widths.set(font + text, width);
  return width;
}
