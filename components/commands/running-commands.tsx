import type { ReactNode } from 'react';
import type { CommandView } from '@/domain/api/commands';
import { isRunning } from '@/domain/events/commands';
import { nameCommand } from '@/domain/words/commands';
import { CrossingLink } from '../crossing/crossing-link';
import { useLive } from '../data/live-store';
import { useTranslate } from '../ui/language';
import { Section } from '../ui/section';
import { CommandProgress } from './command-progress';

function useRunningCommands(): CommandView[] {
  return [...useLive((live) => live.commands).values()].filter(({ state }) => isRunning(state));
}

export function RunningCommands(): ReactNode {
  const t = useTranslate();
  const commands = useRunningCommands();
  if (commands.length === 0) return null;
  return (
    <Section title={t('Igangværende ordrer', 'Commands under way')}>
      {commands.map((command) => (
        <CommandCard
          key={command.id}
          command={command}
          heading={<CrossingLink id={command.crossing} />}
        />
      ))}
    </Section>
  );
}

export function CommandCard({
  command,
  heading,
}: {
  command: CommandView;
  heading?: ReactNode;
}): ReactNode {
  const t = useTranslate();
  return (
    <div className="grid grid-cols-1 gap-0.5 rounded-lg border border-edge bg-raised px-3 py-2.5">
      {heading}
      <p className="font-semibold">{nameCommand(command, t)}</p>
      <p className="line-clamp-2 wrap-anywhere text-muted">
        {t('Givet af', 'Given by')} {command.user}: {command.reason}
      </p>
      <CommandProgress command={command} />
    </div>
  );
}
