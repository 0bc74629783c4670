import clsx from 'clsx';
import { type ReactNode, useEffect, useRef } from 'react';
import type { TrainView } from '@/domain/api/trains';
import { useFormat } from '../data/format';
import { useTranslate } from '../ui/language';
import { CrossingTag } from './crossing-tag';
import { TrainEstimate, TrainLegend, TrainMark, useDueTrains } from './due-trains';
import type { MarkersProps } from './markers';
import { columnsOf, goesDown, type Stop, type Strip } from './strips';
import { useNetwork } from './use-network';
import type { PlacedTag } from './use-tags';

/** Each line as a strip in km order. Every crossing has a row of its own. */
export function LineDiagram({
  tags,
  selected,
  onSelect,
  fontPx,
  isPacked,
  showsTrains = false,
}: MarkersProps & { isPacked: boolean }): ReactNode {
  const columns = columnsOf(tags, useNetwork().stations.items, isPacked);
  const trains = useDueTrains(showsTrains);
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    frame.current?.querySelector('[aria-pressed=true]')?.scrollIntoView({ block: 'nearest' });
  }, [selected]);

  return (
    <div style={{ fontSize: fontPx }} className="flex size-full flex-col bg-land">
      {' '}
      <div
        ref={frame}
        className={clsx(
          'grid min-h-0 flex-1 grid-cols-[repeat(auto-fit,minmax(16.5em,1fr))] content-start gap-x-[0.5em] gap-y-[2em] overflow-y-auto p-[1em]',
          onSelect && 'pt-15',
        )}
      >
        {columns.map((strips, index) => (
          <div
            key={index}
            className="grid grid-cols-1 content-start gap-[1em] [contain-intrinsic-size:auto_60em] [content-visibility:auto]"
          >
            {strips.map((strip) => (
              <LineStrip key={strip.line} {...{ strip, trains, selected, onSelect }} />
            ))}
          </div>
        ))}
      </div>
      {!!trains?.size && <TrainLegend />}
    </div>
  );
}

function LineStrip({
  strip: { line, isContinuation, stops },
  trains,
  selected,
  onSelect,
}: { strip: Strip; trains?: Map<string, TrainView[]> } & Pick<
  MarkersProps,
  'selected' | 'onSelect'
>): ReactNode {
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
        {stops.map((stop, row) => {
          const due = ('tag' in stop && trains?.get(stop.tag.id)) || [];
          const directions = new Set(due.map(({ bearing }) => goesDown(stops, row, bearing)));
          return (
            <li
              key={'tag' in stop ? stop.tag.id : row}
              className={clsx(
                'flex items-center gap-[0.5em]',
                'tag' in stop ? 'min-h-[2.45em]' : 'h-[1.5em]',
              )}
            >
              <span className="w-[2.6em] shrink-0 text-right text-muted tabular-nums">
                {stop.km !== null && format.number(stop.km, 1)}
              </span>
              <span className="relative grid w-[0.9em] shrink-0 place-items-center self-stretch *:[grid-area:1/1]">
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
                {[...directions].map((isDown) => (
                  <TrainMark
                    key={String(isDown)}
                    goesDown={isDown}
                    className={clsx('absolute', isDown ? 'bottom-1/2' : 'top-1/2')}
                  />
                ))}
              </span>
              {'tag' in stop ? (
                <CrossingRow tag={stop.tag} train={due[0]} {...{ selected, onSelect }} />
              ) : (
                <span className="truncate text-muted">{stop.station}</span>
              )}
            </li>
          );
        })}
      </ol>
    </div>
  );
}

/** A train never changes the row's height, so the strip keeps still. */
function CrossingRow({
  tag,
  train,
  selected,
  onSelect,
}: { tag: PlacedTag; train?: TrainView } & Pick<MarkersProps, 'selected' | 'onSelect'>): ReactNode {
  // Beside words there may be no room for the name, which then has a line of its own.
  const hasWords = tag.alarm !== '' || tag.standing !== '';
  return (
    <div
      className={clsx(
        'flex min-w-0 flex-1 gap-x-[0.5em] py-[0.2em] leading-none',
        hasWords ? 'flex-col items-start' : 'items-center',
      )}
    >
      <CrossingTag
        {...tag}
        stretch={undefined}
        wraps={hasWords}
        selected={tag.id === selected}
        onSelect={onSelect}
      />
      <span
        className={clsx(
          'flex max-w-full min-w-0 *:leading-[1.2]',
          hasWords ? 'gap-[0.5em] pt-[0.15em]' : '-my-[0.2em] flex-col',
        )}
      >
        <span className="truncate">{tag.name}</span>
        {train && <TrainEstimate {...train} />}
      </span>
    </div>
  );
}
