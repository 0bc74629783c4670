import * as Radix from '@radix-ui/react-dialog';
import clsx from 'clsx';
import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { IconButton } from './button';
import { useTranslate } from './language';

interface DialogProps {
  title: string;
  subtitle: string;
  wide?: boolean;
  onClose: () => void;
  children: ReactNode;
}

/** A field that takes the focus must not scroll the title and its warnings out of sight. */
function showTop(dialog: HTMLElement | null): void {
  dialog?.scrollTo(0, 0);
}

/** It stays in sight at the foot of a dialog that scrolls. */
export function DialogFooter({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="sticky -bottom-6 -mx-6 -mt-2 -mb-6 grid gap-4 bg-surface px-6 pt-2 pb-6">
      {children}
    </div>
  );
}

/** Open for as long as it is rendered. The veil is thin, so that the alarms behind it stay in view. */
export function Dialog({ title, subtitle, wide, onClose, children }: DialogProps): ReactNode {
  const t = useTranslate();
  const [opener] = useState(() => document.activeElement);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-40 bg-[#0003]" />
        <Radix.Content
          onInteractOutside={(event) => event.preventDefault()}
          onEscapeKeyDown={(event) => {
            // A field's open list closes first, or all that was typed would go with it.
            if (document.activeElement?.matches('[aria-expanded=true]:not([cmdk-input])'))
              event.preventDefault();
          }}
          onCloseAutoFocus={() => {
            // What the dialog led to may have taken the focus already.
            if (document.activeElement === document.body && opener instanceof HTMLElement)
              opener.focus();
          }}
          ref={showTop}
          className={clsx(
            'fixed top-2 left-1/2 z-50 grid max-h-[calc(100dvh-1rem)] max-w-[calc(100vw-1rem)] -translate-x-1/2 scroll-pb-24 grid-cols-1 gap-5 overflow-y-auto rounded-xl border border-edge bg-surface p-6 shadow-2xl outline-none sm:top-[10vh] sm:max-h-[85vh]',
            wide ? 'w-[58rem]' : 'w-[34rem]',
          )}
        >
          <div className="min-w-0 pr-8">
            <Radix.Title className="text-lg font-semibold">{title}</Radix.Title>
            <Radix.Description className="text-muted">{subtitle}</Radix.Description>
          </div>
          {children}
          <IconButton
            icon={X}
            label={t('Luk vinduet', 'Close the dialog')}
            onClick={onClose}
            className="absolute top-4 right-4"
          />
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
