import { useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { useAction } from '../data/use-action';
import { Button } from '../ui/button';
import { Dialog, DialogFooter } from '../ui/dialog';
import { Form, FormButtons } from '../ui/form';
import { useTranslate } from '../ui/language';
import { Problem } from './problem';

const useOpenDialog = create<{ dialog: ReactNode }>(() => ({ dialog: null }));

/** A dialog lives here rather than under its button, whose row may leave the list while someone types. */
export function openDialog(dialog: ReactNode): void {
  useOpenDialog.setState({ dialog });
}

export function closeDialog(): void {
  openDialog(null);
}

export function DialogOutlet(): ReactNode {
  return useOpenDialog().dialog;
}

/** A dialog that only tells something. Without a title, it is about what has just been saved. */
export function NoticeDialog(props: {
  title?: string;
  subtitle?: string;
  children: ReactNode;
}): ReactNode {
  const t = useTranslate();
  const { title = t('Gemt', 'Saved'), subtitle = t('Bemærk dog dette', 'But note this') } = props;
  return (
    <Dialog title={title} subtitle={subtitle} onClose={closeDialog}>
      {props.children}
      <FormButtons>
        <Button look="primary" onClick={closeDialog}>
          {t('Færdig', 'Done')}
        </Button>
      </FormButtons>
    </Dialog>
  );
}

interface ActionDialogProps<Answer> {
  title: string;
  subtitle: string;
  submitLabel: string;
  /** For a form in which something may have been done already. */
  closeLabel?: string;
  wide?: boolean;
  send: (values: Record<string, string>) => Promise<Answer>;
  /** A dialog to follow this one, if the answer calls for it. */
  next?: (answer: Answer) => ReactNode;
  children: ReactNode;
}

/** A form that closes when the server has taken it, and keeps what was typed if it has not. */
export function ActionDialog<Answer>({
  title,
  subtitle,
  submitLabel,
  closeLabel,
  wide,
  send,
  next,
  children,
}: ActionDialogProps<Answer>): ReactNode {
  const t = useTranslate();
  const queryClient = useQueryClient();
  const action = useAction(
    // Also after a refusal, whose cause may be that the page is out of date.
    (values: Record<string, string>) =>
      send(values).finally(() => void queryClient.invalidateQueries()),
    (answer) => openDialog(next?.(answer) ?? null),
  );
  return (
    <Dialog title={title} subtitle={subtitle} wide={wide} onClose={closeDialog}>
      <Form onSubmit={(values) => action.isPending || action.mutate(values)}>
        {children}
        <DialogFooter>
          <Problem error={action.error} />
          <FormButtons>
            <Button onClick={closeDialog}>{closeLabel ?? t('Annullér', 'Cancel')}</Button>
            <Button type="submit" look="primary" aria-busy={action.isPending}>
              {submitLabel}
            </Button>
          </FormButtons>
        </DialogFooter>
      </Form>
    </Dialog>
  );
}
