import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { SetAsideView } from '@/domain/api/set-aside';
import { api } from '../data/api';
import { ActionDialog, openDialog } from '../page/action-dialog';
import { useTranslate } from '../ui/language';
import { Callout } from '../ui/placeholder';

const REFRESH_MS = 10_000;

/** On every page of the administration, while the database has refused an entry. */
export function SetAsideNotice(): ReactNode {
  const t = useTranslate();
  const { data } = useQuery({
    queryKey: ['set-aside'],
    queryFn: () => api.get('/set-aside'),
    refetchInterval: REFRESH_MS,
  });
  if (!data?.total) return null;
  return (
    <Callout>
      {t(
        `Poster, som databasen har afvist: ${data.total}.`,
        `Entries that the database has refused: ${data.total}.`,
      )}{' '}
      <button className="underline" onClick={() => openDialog(<RetryDialog refused={data} />)}>
        {t('Se årsagen, og prøv igen', 'See the cause, and try again')}
      </button>
    </Callout>
  );
}

function RetryDialog({ refused, isRepeat }: { refused: SetAsideView; isRepeat?: true }): ReactNode {
  const t = useTranslate();
  return (
    <ActionDialog
      title={
        isRepeat ? t('Stadig afvist', 'Still refused') : t('Afviste poster', 'Refused entries')
      }
      subtitle={t(
        'De er gemt, men mangler i journalen. Få driften til at fjerne årsagen først.',
        'They are saved, but missing from the journal. Have IT operations remove the cause first.',
      )}
      submitLabel={t('Prøv igen', 'Try again')}
      send={() => api.post('/set-aside/retry')}
      next={(left) => (left.total > 0 ? <RetryDialog refused={left} isRepeat /> : null)}
    >
      <ul className="space-y-3">
        {refused.items.map(({ id, table, crossing, cause, content }) => (
          <li key={id} className="wrap-anywhere">
            <p className="font-medium">{cause}</p>
            <details className="text-muted">
              <summary>{crossing ? `${table} · ${crossing}` : table}</summary>
              <code className="text-xs">{content}</code>
            </details>
          </li>
        ))}
      </ul>
    </ActionDialog>
  );
}
