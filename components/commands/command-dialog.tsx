import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { CommandView } from '@/domain/api/commands';
import type { CrossingView } from '@/domain/api/crossings';
import type { CommandType } from '@/domain/crossing/command-types';
import { normaliseCrossingId, titleOf } from '@/domain/crossing/crossing';
import { firstUnmet, restsOnOwnInterlocks } from '@/domain/crossing/interlocks';
import { isRunning } from '@/domain/events/commands';
import { describeCause } from '@/domain/words/causes';
import { COMMAND_EFFECTS, CONDITION_NAMES, howToAbort, nameCommand } from '@/domain/words/commands';
import { api } from '../data/api';
import { useFormat } from '../data/format';
import { useLive } from '../data/live-store';
import { Remaining } from '../data/times';
import { useAction } from '../data/use-action';
import { Problem } from '../page/problem';
import { TrainsDue } from '../trains/next-trains';
import { Button } from '../ui/button';
import { Dialog, DialogFooter } from '../ui/dialog';
import { RequiredText, TextField } from '../ui/field';
import { Form, FormButtons } from '../ui/form';
import { useTranslate } from '../ui/language';
import { Callout } from '../ui/placeholder';
import { CommandProgress, CommandSteps } from './command-progress';
import { ConditionList } from './condition-list';
import { useConditions, useOwnSelection } from './use-conditions';

interface CommandDialogProps {
  crossing: CrossingView;
  type: CommandType;
  /** Makes it the order's commissioning test. */
  commissioning?: boolean;
  onClose: () => void;
}

/** Two steps, as §7.2.1 asks: select with a reason, then confirm with the crossing's number. */
export function CommandDialog(props: CommandDialogProps): ReactNode {
  const { crossing, type, onClose } = props;
  const t = useTranslate();
  const format = useFormat();
  const selection = useOwnSelection(crossing);
  // Both are fixed at the opening: a test that passes is still shown as a test.
  const [resumed] = useState(selection?.type === type ? selection : undefined);
  const [commissioning] = useState((resumed ?? props).commissioning);
  const select = useAction((reason: string) =>
    api.post('/commands', { crossing: crossing.id, type, reason, commissioning }),
  );
  const command = useFollowed(select.data ?? resumed);
  const cancel = useAction((id: string) => api.post('/commands/:id/cancel', { id }));
  // While the select is on its way, the command that the crossing shows is this one.
  const conditions = useConditions(
    crossing,
    type,
    select.isPending ? crossing.command?.id : command?.id,
    commissioning,
  );
  const unmet = firstUnmet(conditions);
  const unchecked = conditions.flatMap(({ code, met }) =>
    met === null ? t(...CONDITION_NAMES[code]) : [],
  );

  function close(): void {
    if (command?.state === 'selected') cancel.mutate(command.id);
    onClose();
  }

  const delayMinutes = crossing.releaseDelayS / 60;
  const verdict = (
    <>
      <p>
        {t(...COMMAND_EFFECTS[type])}{' '}
        {type === 'deactivate-delayed' && (
          <strong className="font-semibold">
            {t('Det varer', 'It takes')}{' '}
            {format.number(delayMinutes, Number.isInteger(delayMinutes) ? 0 : 1)} min.{' '}
            {t(...howToAbort(crossing))}
          </strong>
        )}
      </p>
      {commissioning && (
        <p>
          {t(
            'Afprøvningen er en rigtig ordre. En tekniker skal være ved overkørslen.',
            'The test is a real command. A technician must be at the crossing.',
          )}
        </p>
      )}
      {unmet && (
        <Callout role="alert">
          {t('Ordren afvises: ', 'The command is refused: ')}
          {describeCause(unmet, t)}.
        </Callout>
      )}
      {!unmet && restsOnOwnInterlocks(type, { crossing, signals: crossing.signals }) && (
        <Callout>
          {t('Ledvogter kan ikke kontrollere: ', 'Ledvogter cannot check: ')}
          {unchecked.join(', ').toLowerCase()}.{' '}
          {t(
            'Ifølge registeret spærrer anlægget selv for det (§1.6.3.1).',
            'The register says that the installation checks this itself (§1.6.3.1).',
          )}
        </Callout>
      )}
      <ConditionList conditions={conditions} />
      {type.startsWith('deactivate') && <TrainsDue id={crossing.id} />}
    </>
  );

  return (
    <Dialog
      title={nameCommand({ type, commissioning }, t)}
      subtitle={titleOf(crossing)}
      onClose={close}
    >
      {!command && (
        <Form onSubmit={({ reason = '' }) => select.mutate(reason)}>
          {verdict}
          <DialogFooter>
            <RequiredText
              name="reason"
              label={t('Årsag', 'Reason')}
              hint={t(
                'Trin 1 af 2. Årsagen skrives i journalen.',
                'Step 1 of 2. The reason goes into the journal.',
              )}
              autoFocus
            />
            <Problem error={select.error} />
            <FormButtons>
              <Button onClick={close}>{t('Annullér', 'Cancel')}</Button>
              <Button type="submit" look="primary" disabled={unmet !== null || select.isPending}>
                {t('Vælg', 'Select')}
              </Button>
            </FormButtons>
          </DialogFooter>
        </Form>
      )}
      {command?.state === 'selected' && (
        <ConfirmStep command={command} isRefused={unmet !== null} onCancel={close}>
          {verdict}
        </ConfirmStep>
      )}
      {command && command.state !== 'selected' && (
        <>
          <div className="rounded-lg border bg-raised p-4 text-base font-medium">
            <CommandProgress command={command} />
          </div>
          <CommandSteps command={command} />
          <FormButtons>
            {isRunning(command.state) && (
              <span className="mr-auto self-center text-muted">
                {t(
                  'Ordren fortsætter, når vinduet lukkes.',
                  'The command goes on when this is closed.',
                )}
              </span>
            )}
            <Button autoFocus onClick={close}>
              {t('Luk', 'Close')}
            </Button>
          </FormButtons>
        </>
      )}
    </Dialog>
  );
}

/** The socket tells of each step. A command that ended while it was down has to be asked for. */
function useFollowed(selected: CommandView | undefined): CommandView | undefined {
  const live = useLive(({ commands }) => commands.get(selected?.id ?? ''));
  const asked = useQuery({
    queryKey: ['command', selected?.id],
    queryFn: () => api.get('/commands/:id', { id: selected?.id ?? '' }),
    enabled: selected !== undefined && live === undefined,
  });
  const known = [selected, asked.data, live].filter((each) => each !== undefined);
  return known.sort((a, b) => a.steps.length - b.steps.length).at(-1);
}

/** The second step begins at the crossing's name and the warning, wherever the focus has scrolled to. */
function showTop(field: HTMLElement | null): void {
  field?.closest('[role=dialog]')?.scrollTo(0, 0);
}

interface ConfirmStepProps {
  command: CommandView;
  isRefused: boolean;
  onCancel: () => void;
  children: ReactNode;
}

function ConfirmStep({ command, isRefused, onCancel, children }: ConfirmStepProps): ReactNode {
  const t = useTranslate();
  const [typed, setTyped] = useState('');
  const confirm = useAction(() =>
    api.post('/commands/:id/confirm', { id: command.id, crossing: typed }),
  );
  const matches = normaliseCrossingId(typed) === command.crossing;
  const isWrong = !matches && typed.trim().length >= command.crossing.length;
  return (
    <Form onSubmit={() => confirm.mutate()}>
      {children}
      <DialogFooter>
        <TextField
          label={t('Skriv overkørslens nummer', 'Type the crossing’s number')}
          aria-invalid={isWrong}
          hint={
            isWrong
              ? `${describeCause('wrong-crossing', t)}.`
              : t(
                  'Trin 2 af 2. Intet er sket ved overkørslen endnu.',
                  'Step 2 of 2. Nothing has happened at the crossing yet.',
                )
          }
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
          maxLength={16}
          ref={showTop}
          autoFocus
        />
        <Problem error={confirm.error} />
        <FormButtons>
          <span role="timer" className="mr-auto self-center text-muted max-sm:w-full">
            {t('Valget udløber om ', 'The selection expires in ')}
            <Remaining until={command.confirmBy} />
          </span>
          <Button onClick={onCancel}>{t('Annullér', 'Cancel')}</Button>
          <Button
            type="submit"
            look="primary"
            disabled={!matches || isRefused || confirm.isPending}
          >
            {t('Bekræft', 'Confirm')}
          </Button>
        </FormButtons>
      </DialogFooter>
    </Form>
  );
}
