import clsx from 'clsx';
import { memo, type ReactNode } from 'react';
import { PRIORITY_FILL, PriorityShape } from '@/components/alarms/priority-mark';
import { StateGlyph } from '@/components/crossing/state-glyph';
import { useCrossingNumber, useLive } from '@/components/data/live-store';
import { Remaining } from '@/components/data/times';
import { useUrlState } from '@/components/data/use-url-state';
import { Network } from '@/components/desk/network';
import { STATE_LOOKS } from '@/components/map/crossing-tag';
import { type Tag, useTags } from '@/components/map/use-tags';
import { useTranslate } from '@/components/ui/language';
import type { CommandView } from '@/domain/api/commands';
import { groupBy } from '@/domain/basics/grouping';
import { isRunning } from '@/domain/events/commands';
import { COMMAND_NAMES } from '@/domain/words/commands';
import { STATE_NAMES } from '@/domain/words/crossing';

const COLUMNS = 6;
/** Rows of tiles and headings. A railway that needs more is shown as a map. */
const MAX_ROWS = 14;
const MAX_COMMANDS = 2;

/** Every crossing as a large tile, line by line in km order, and below them the orders under way. */
export function WallBoard({ scale }: { scale: number }): ReactNode {
  const t = useTranslate();
  const [url] = useUrlState();
  const tags = useTags();
  const commands = [...useLive((live) => live.commands).values()].filter(({ state }) =>
    isRunning(state),
  );
  const lines = [...groupBy(tags, ({ line }) => line)];
  const rows = lines.reduce((sum, [, own]) => sum + 1 + Math.ceil(own.length / COLUMNS), 0);
  return (
    <div className="flex min-h-0 flex-col">
      <div className="min-h-0 flex-1">
        {url.has('view') || rows === 0 || rows > MAX_ROWS ? (
          <Network tags={tags} selected={null} fontPx={15 * scale} />
        ) : (
          <div className="grid h-full auto-rows-[minmax(0,4.5rem)] grid-cols-6 gap-2 px-8 pt-1 pb-5">
            {lines.map(([line, own]) => [
              <h2 key="" className="col-span-6 self-end text-3xl font-semibold text-muted">
                {line ?? t('Uden strækning', 'On no line')}
              </h2>,
              ...own
                .toSorted((a, b) => (a.km ?? Infinity) - (b.km ?? Infinity))
                .map((tag) => <Tile key={tag.id} tag={tag} />),
            ])}
          </div>
        )}
      </div>
      {commands.slice(0, MAX_COMMANDS).map((command) => (
        <Order key={command.id} command={command} />
      ))}
      {commands.length > MAX_COMMANDS && (
        <p className="bg-raised px-8 pb-3 text-4xl">
          {t('Ordrer i gang i alt', 'Commands under way in all')}: {commands.length}
        </p>
      )}
    </div>
  );
}

const Tile = memo(function Tile({ tag }: { tag: Tag }): ReactNode {
  const t = useTranslate();
  const { number, name, state, alarm, standing } = tag;
  const priority = !tag.isOver && tag.priority;
  return (
    <div
      role="img"
      aria-label={[`${number} ${name}`, t(...STATE_NAMES[state]), alarm].filter(Boolean).join(', ')}
      className={clsx(
        'grid grid-cols-1 content-center border-2 text-center leading-none font-semibold',
        priority ? ['rounded-md border-transparent', PRIORITY_FILL[priority]] : STATE_LOOKS[state],
      )}
    >
      <span className="flex items-center justify-center gap-1 text-[2rem]">
        {priority ? <PriorityShape priority={priority} /> : <StateGlyph state={state} />}
        <span className="truncate">{number}</span>
      </span>
      <span className="truncate px-3 text-base leading-4">{standing}</span>
    </div>
  );
});

function Order({ command: { crossing, type, dueAt } }: { command: CommandView }): ReactNode {
  const t = useTranslate();
  return (
    <p className="flex gap-4 border-t-2 border-ink bg-raised px-8 py-3 text-4xl whitespace-nowrap">
      <strong className="font-bold">{useCrossingNumber(crossing)}</strong>
      <span className="flex-1 truncate">{t(...COMMAND_NAMES[type])}</span>
      {dueAt && <Remaining until={dueAt} />}
    </p>
  );
}
