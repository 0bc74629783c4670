import clsx from 'clsx';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

const LOOKS = {
  primary: 'border-ink bg-ink text-surface not-disabled:hover:opacity-85',
  plain: 'border-edge bg-raised not-disabled:hover:bg-sunken',
  quiet: 'border-transparent text-muted not-disabled:hover:bg-sunken not-disabled:hover:text-ink',
};

/** For a link that is to look like a button. */
export function buttonLook(look: keyof typeof LOOKS, hasWords = true): string {
  return clsx(
    'inline-flex h-8 shrink-0 items-center justify-center gap-1.5 rounded-md border font-medium whitespace-nowrap disabled:opacity-45 aria-busy:opacity-45',
    hasWords ? 'px-3' : 'w-8',
    LOOKS[look],
  );
}

type ButtonProps = ComponentProps<'button'> & { look?: keyof typeof LOOKS; icon?: LucideIcon };

export function Button({
  look = 'plain',
  icon: Icon,
  className,
  children,
  ...rest
}: ButtonProps): ReactNode {
  return (
    <button type="button" className={clsx(buttonLook(look, !!children), className)} {...rest}>
      {Icon && <Icon aria-hidden className="size-4 shrink-0" />}
      {children}
      {rest['aria-keyshortcuts']?.length === 1 && <Key name={rest['aria-keyshortcuts']} />}
    </button>
  );
}

/** The key that reaches what it stands beside. A phone has no keys. */
export function Key({ name }: { name: string }): ReactNode {
  return (
    <kbd
      aria-hidden
      data-key={name}
      className="ml-auto rounded-sm border px-1 font-sans text-[0.6875rem] leading-4 font-normal text-muted after:content-[attr(data-key)] max-sm:hidden print:hidden"
    />
  );
}

export function IconButton({
  label,
  ...rest
}: ButtonProps & { label: string; icon: LucideIcon }): ReactNode {
  return <Button look="quiet" aria-label={label} title={label} {...rest} />;
}
