import { type ReactNode, useState } from 'react';
import type { CrossingView } from '@/domain/api/crossings';
import { COMMAND_TYPES, type CommandType } from '@/domain/crossing/command-types';
import { firstUnmet, isOffered } from '@/domain/crossing/interlocks';
import type { Signals } from '@/domain/crossing/signals';
import { permissionFor } from '@/domain/events/commands';
import { describeCause } from '@/domain/words/causes';
import { nameCommand } from '@/domain/words/commands';
import { useMay } from '../data/site';
import { useTranslate } from '../ui/language';
import { Section } from '../ui/section';
import { CommandDialog } from './command-dialog';
import { CommandCard } from './running-commands';
import { useConditions, useOwnSelection } from './use-conditions';

/** Of a mode's two commands, the one that would change nothing is left out. */
function isInForce(type: CommandType, signals: Signals | null): boolean {
  const { lateActivation, sameClosure } = signals ?? {};
  const mode = type.startsWith('late-activation')
    ? lateActivation
    : type.startsWith('same-closure')
      ? sameClosure
      : undefined;
  return mode === type.endsWith('-on');
}

/** Until an order through a gateway has passed its commissioning test, the test is all that is offered. */
function isUntested({ gatewayOrders }: CrossingView, type: CommandType): boolean {
  return gatewayOrders.some((order) => order.type === type && !order.test);
}

export function CrossingCommands({ crossing }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  const mayOperate = useMay('operate');
  const maySupervise = useMay('supervise');
  const selection = useOwnSelection(crossing);
  const [chosen, setChosen] = useState(selection?.type ?? null);
  const offered = COMMAND_TYPES.filter(
    (type) =>
      (permissionFor(type) === 'operate' ? mayOperate : maySupervise) &&
      isOffered(crossing, type) &&
      !isInForce(type, crossing.signals),
  );
  const mayCommand = maySupervise || offered.length > 0;
  if (!mayCommand && !crossing.command && !chosen) return null;

  return (
    <Section title={t('Ordrer', 'Commands')}>
      {crossing.command && <CommandCard command={crossing.command} />}
      {mayCommand && offered.length === 0 && (
        <p className="text-muted">
          {t(
            'Overkørslen kan ikke betjenes fra OCC.',
            'The crossing cannot be operated from the OCC.',
          )}
        </p>
      )}
      {mayCommand && (
        <div className="grid grid-cols-1 gap-1.5">
          {offered.map((type) => (
            <CommandButton
              key={type}
              crossing={crossing}
              type={type}
              onClick={() => setChosen(type)}
            />
          ))}
        </div>
      )}
      {chosen && (
        <CommandDialog
          crossing={crossing}
          type={chosen}
          commissioning={isUntested(crossing, chosen)}
          onClose={() => setChosen(null)}
        />
      )}
    </Section>
  );
}

/** It opens the dialog also when the command is unavailable, since that shows every condition. */
function CommandButton({
  crossing,
  type,
  onClick,
}: {
  crossing: CrossingView;
  type: CommandType;
  onClick: () => void;
}): ReactNode {
  const t = useTranslate();
  const selection = useOwnSelection(crossing);
  const isTest = isUntested(crossing, type);
  const ownId = selection?.type === type ? selection.id : undefined;
  const unmet = firstUnmet(useConditions(crossing, type, ownId, isTest));
  return (
    <button
      onClick={onClick}
      className={`grid h-10 grid-cols-1 content-center rounded-md border px-3 text-left leading-tight whitespace-nowrap hover:bg-sunken ${unmet ? 'text-muted' : 'border-edge bg-raised'}`}
    >
      <span className="truncate font-medium">
        {nameCommand({ type, commissioning: isTest }, t)}
      </span>
      <span className="truncate text-xs">{unmet && describeCause(unmet, t)}</span>
    </button>
  );
}
