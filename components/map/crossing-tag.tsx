import clsx from 'clsx';
import { Ellipsis } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { type ShownState, STATE_NAMES } from '@/domain/words/crossing';
import { DIM_FILL, FLASHING, PRIORITY_FILL, PriorityShape } from '../alarms/priority-mark';
import { StateGlyph } from '../crossing/state-glyph';
import { useNow } from '../data/server-clock';
import { useTranslate } from '../ui/language';
import type { Tag } from './use-tags';

/** A passing train changes a tag's shape and weight, never its colour. */
export const STATE_LOOKS: Record<ShownState, string> = {
  normal: 'rounded-full border-track bg-surface text-muted',
  'out-of-normal': 'rounded-xs border-muted bg-raised text-ink',
  secured: 'rounded-xs border-muted bg-muted text-surface',
  unknown: 'rounded-md border-dashed border-muted bg-surface hatched text-ink',
  'not-in-service': 'rounded-md border-dotted border-edge bg-land font-normal text-muted italic',
};

type CrossingTagProps = Tag & {
  /** For a narrow column: its words go on to further lines, and none is cut off. */
  wraps?: boolean;
  /** For a crowded map: a shape and a mark stand for its words. */
  isShort?: boolean;
  selected: boolean;
  onSelect?: (id: string) => void;
};

/** Sized in em, so that it grows with whatever holds it. */
export const CrossingTag = memo(function CrossingTag(props: CrossingTagProps): ReactNode {
  const {
    id,
    number,
    name,
    state,
    priority,
    flashing,
    alarm,
    standing,
    lastHeardAt,
    selected,
    onSelect,
  } = props;
  const t = useTranslate();
  const words = props.isShort ? '' : props.stretch?.words;
  const label = [`${number} ${name}`, t(...STATE_NAMES[state]), alarm, standing]
    .filter(Boolean)
    .join(', ');
  const Frame = onSelect ? 'button' : 'span';
  return (
    <Frame
      title={label}
      aria-pressed={onSelect && selected}
      onClick={() => onSelect?.(id)}
      className={clsx(
        'relative flex max-w-full rounded-md text-left leading-[1.15] font-semibold *:min-h-[2em]',
        props.wraps ? 'flex-wrap' : 'whitespace-nowrap',
        selected && 'ring-2 ring-ink ring-offset-2 ring-offset-land',
      )}
    >
      <span
        className={clsx(
          'flex shrink-0 items-center gap-[0.2em] border pr-[0.55em] pl-[0.45em]',
          STATE_LOOKS[state],
          (alarm || standing) && 'rounded-r-none',
        )}
      >
        <StateGlyph state={state} />
        {number}
        <span className="sr-only">{` ${name}, ${t(...STATE_NAMES[state])}`}</span>
        {lastHeardAt && words !== '' && <Age since={lastHeardAt} />}
      </span>
      {priority && (
        <span
          className={clsx(
            'z-1 flex flex-1 items-center gap-[0.35em] px-[0.55em] py-[0.2em] last:rounded-r-sm',
            props.isOver ? DIM_FILL : PRIORITY_FILL[priority],
            flashing && FLASHING,
          )}
        >
          <PriorityShape priority={priority} />
          <span className={clsx(words === '' && 'sr-only')}>{words || alarm}</span>
        </span>
      )}
      {standing && (
        <span className="flex grow items-center rounded-r-sm border border-ink bg-raised px-[0.55em]">
          {props.isShort && <Ellipsis aria-hidden className="size-[1em]" />}
          <span className={clsx(props.isShort && 'sr-only')}>{standing}</span>
        </span>
      )}
    </Frame>
  );
});

function Age({ since }: { since: string }): ReactNode {
  const t = useTranslate();
  const seconds = Math.max(0, (useNow() - Date.parse(since)) / 1000);
  const units = [
    [86_400, 'd'],
    [3600, t('t', 'h')],
    [60, 'm'],
  ] as const;
  const [size, unit] = units.find(([each]) => seconds >= each) ?? [1, 's'];
  return (
    <span className="w-[2.1em] text-right font-normal tabular-nums">
      {Math.floor(seconds / size) + unit}
    </span>
  );
}
