import clsx from 'clsx';
import { type ReactNode, useEffect, useRef } from 'react';
import { useFormat } from '../data/format';
import { useTranslate } from '../ui/language';
import { CrossingTag } from './crossing-tag';
import type { MarkersProps } from './markers';
import { columnsOf, type Stop, type Strip } from './strips';
import { useNetwork } from './use-network';
import type { Tag } from './use-tags';

const isStacked = ({ alarm, standing }: Tag): boolean => alarm !== '' && standing !== '';

/** Each line as a strip in km order. Every crossing has a row of its own. */
export function LineDiagram({
  tags,
  selected,
  onSelect,
  fontPx,
  isPacked,
}: MarkersProps & { isPacked: boolean }): ReactNode {
  const columns = columnsOf(tags, useNetwork().stations.items, isPacked);
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    frame.current?.querySelector('[aria-pressed=true]')?.scrollIntoView({ block: 'nearest' });
  }, [selected]);

  return (
    <div
      ref={frame}
      style={{ fontSize: fontPx }}
      className={clsx(
        'grid size-full grid-cols-[repeat(auto-fit,minmax(16.5em,1fr))] content-start gap-x-[0.5em] gap-y-[2em] overflow-y-auto bg-land p-[1em]',
        onSelect && 'pt-15',
      )}
    >
      {columns.map((strips, index) => (
        <div
          key={index}
          className="grid grid-cols-1 content-start gap-[1em] [contain-intrinsic-size:auto_60em] [content-visibility:auto]"
        >
          {strips.map((strip) => (
            <LineStrip key={strip.line} {...{ strip, selected, onSelect }} />
          ))}
        </div>
      ))}
    </div>
  );
}

function LineStrip({
  strip: { line, isContinuation, stops },
  selected,
  onSelect,
}: { strip: Strip } & Pick<MarkersProps, 'selected' | 'onSelect'>): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const stretchAt = (stop?: Stop): number | undefined =>
    stop && 'tag' in stop ? stop.tag.stretch?.key : undefined;
  // A station is on the stretch if the crossings on both sides of it are.
  const isSilent = stops.map((_, row) => {
    const before = stretchAt(stops.slice(0, row + 1).findLast((stop) => 'tag' in stop));
    return (
      before !== undefined && before === stretchAt(stops.slice(row).find((stop) => 'tag' in stop))
    );
  });
  return (
    <div>
      <h2 className="mb-[0.6em] pl-[0.6em] text-[1.15em] font-semibold">
        {line ?? t('Uden strækning', 'On no line')}
        {isContinuation && (
          <span className="font-normal text-muted"> {t('(fortsat)', '(continued)')}</span>
        )}
      </h2>
      <ol>
        {stops.map((stop, row) => (
          <li
            key={'tag' in stop ? stop.tag.id : row}
            className={clsx(
              'flex items-center gap-[0.5em] whitespace-nowrap',
              'tag' in stop ? (isStacked(stop.tag) ? 'h-[4.45em]' : 'h-[2.45em]') : 'h-[1.5em]',
            )}
          >
            <span className="w-[2.6em] shrink-0 text-right text-muted tabular-nums">
              {stop.km !== null && format.number(stop.km, 1)}
            </span>
            <span className="grid h-full w-[0.9em] shrink-0 place-items-center *:[grid-area:1/1]">
              <span
                className={clsx(
                  'h-full',
                  isSilent[row] ? 'w-[0.5em] bg-medium' : 'w-[3px] bg-track',
                )}
              />
              <span
                className={
                  'tag' in stop
                    ? 'h-[2px] w-full bg-muted'
                    : 'size-[0.8em] rounded-full border-2 border-muted bg-land'
                }
              />
            </span>
            {'tag' in stop ? (
              <>
                <CrossingTag
                  {...stop.tag}
                  stretch={undefined}
                  stacked={isStacked(stop.tag)}
                  selected={stop.tag.id === selected}
                  onSelect={onSelect}
                />
                <span className="min-w-0 flex-1 truncate">{stop.tag.name}</span>
              </>
            ) : (
              <span className="truncate text-muted">{stop.station}</span>
            )}
          </li>
        ))}
      </ol>
    </div>
  );
}
