/** What the administration pages have in common. */
import { Lock, Upload } from 'lucide-react';
import { type ComponentProps, type ReactNode, useRef, useState } from 'react';
import type { Permission } from '@/domain/basics/roles';
import { useMay } from '../data/site';
import { ActionDialog, NoticeDialog } from '../page/action-dialog';
import { Page } from '../page/page';
import { TimetableNotice } from '../trains/timetable-notice';
import { Button } from '../ui/button';
import { TextField } from '../ui/field';
import { useTranslate } from '../ui/language';
import { Empty } from '../ui/placeholder';
import { NoCallsNotice } from './no-calls-notice';
import { SetAsideNotice } from './set-aside-notice';

const MAX_ROWS = 200;

export function AdminPage({
  needs = 'administer',
  children,
  ...page
}: ComponentProps<typeof Page> & { needs?: Permission }): ReactNode {
  const t = useTranslate();
  const isAdmin = useMay('administer');
  if (useMay(needs)) {
    return (
      <Page {...page}>
        {isAdmin && (
          <div className="contents print:hidden">
            <SetAsideNotice />
            <NoCallsNotice />
            <TimetableNotice />
          </div>
        )}
        {children}
      </Page>
    );
  }
  return (
    <Page title={page.title} lead={page.lead}>
      <Empty
        icon={Lock}
        title={t('Din rolle giver ikke adgang til dette', 'Your role does not allow this')}
      />
    </Page>
  );
}

export function Heading({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="mt-2 flex flex-wrap items-end justify-between gap-3">
      <h2 className="text-lg font-semibold">{title}</h2>
      {children}
    </div>
  );
}

export function RowActions({ children }: { children: ReactNode }): ReactNode {
  return (
    <td className="max-sm:ml-auto sm:w-px">
      <div className="-my-1.5 -ml-2 flex gap-1 max-sm:flex-wrap">{children}</div>
    </td>
  );
}

export function FileButton({
  accept,
  onChoose,
  children,
}: {
  accept: string;
  onChoose: (file: File) => void;
  children: string;
}): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button look="primary" icon={Upload} onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        accept={accept}
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          if (file) onChoose(file);
          // So that the same file can be chosen again once it is corrected.
          target.value = '';
        }}
      />
    </>
  );
}

export function NameField(props: ComponentProps<typeof TextField>): ReactNode {
  const t = useTranslate();
  return (
    <TextField
      name="name"
      pattern="[\p{L}\p{N} ._\-]+"
      title={t('Bogstaver, cifre, mellemrum og . _ -', 'Letters, digits, spaces and . _ -')}
      maxLength={40}
      required
      {...props}
    />
  );
}

export function RemoveDialog({
  title,
  name,
  consequence,
  send,
}: {
  title: string;
  name: string;
  consequence: string;
  send: () => Promise<unknown>;
}): ReactNode {
  return (
    <ActionDialog title={title} subtitle={name} submitLabel={title} send={send}>
      <p>{consequence}</p>
    </ActionDialog>
  );
}

export function SecretDialog({
  title,
  subtitle,
  secret,
}: {
  title: string;
  subtitle: string;
  secret: string;
}): ReactNode {
  const t = useTranslate();
  return (
    <NoticeDialog title={title} subtitle={subtitle}>
      <TextField
        label={t('Kopiér den nu', 'Copy it now')}
        hint={t('Den vises kun denne ene gang.', 'It is shown this once only.')}
        value={secret}
        readOnly
        autoFocus
        onFocus={({ target }) => target.select()}
        className="[&_input]:font-mono"
      />
    </NoticeDialog>
  );
}

/** A long list with a field to narrow it by. Only its first rows are drawn. */
export function Searchable<Item>({
  items,
  textOf,
  label,
  children,
}: {
  items: Item[];
  textOf: (item: Item) => string;
  label?: string;
  children: (shown: Item[]) => ReactNode;
}): ReactNode {
  const t = useTranslate();
  const [typed, setTyped] = useState('');
  const matches = items.filter((item) =>
    textOf(item).toLowerCase().includes(typed.trim().toLowerCase()),
  );
  const shown = matches.slice(0, MAX_ROWS);
  return (
    <>
      <div className="flex items-end justify-between gap-3">
        <TextField
          type="search"
          label={label ?? t('Søg', 'Search')}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
          className="w-72 min-w-0"
        />
        <p className="shrink-0 text-muted">
          {t(
            `Viser ${shown.length} af ${items.length}`,
            `Showing ${shown.length} of ${items.length}`,
          )}
        </p>
      </div>
      {children(shown)}
    </>
  );
}
