import { ArchiveRestore } from 'lucide-react';
import type { ReactNode } from 'react';
import { Heading, RowActions, Searchable } from '@/components/admin/parts';
import { api } from '@/components/data/api';
import { Moment } from '@/components/data/times';
import { ActionDialog, openDialog } from '@/components/page/action-dialog';
import { Card } from '@/components/page/page';
import { PagedList } from '@/components/page/paged-list';
import { IconButton } from '@/components/ui/button';
import { Checkbox } from '@/components/ui/field';
import { useTranslate } from '@/components/ui/language';
import { Table } from '@/components/ui/table';
import type { RetiredCrossing } from '@/domain/api/register';
import { titleOf } from '@/domain/crossing/crossing';

export function RetiredCrossings(): ReactNode {
  const t = useTranslate();
  const columns = [
    t('Overkørsel', 'Crossing'),
    t('Udgået', 'Retired'),
    t('Genindsæt', 'Reinstate'),
  ];
  return (
    <PagedList path="/register/retired" empty={null}>
      {(retired) => (
        <>
          <Heading title={t('Udgåede overkørsler', 'Retired crossings')} />
          <Searchable
            items={retired}
            textOf={titleOf}
            label={t('Find en udgået', 'Find a retired one')}
          >
            {(shown) => (
              <Card>
                <Table columns={columns}>
                  {shown.map((crossing) => (
                    <tr key={crossing.id}>
                      <td className="wrap-anywhere">{titleOf(crossing)}</td>
                      <td>
                        <Moment at={crossing.retiredAt} />
                      </td>
                      <RowActions>
                        <IconButton
                          icon={ArchiveRestore}
                          label={t(`Genindsæt ${crossing.id}`, `Reinstate ${crossing.id}`)}
                          onClick={() => openDialog(<ReinstateDialog crossing={crossing} />)}
                        />
                      </RowActions>
                    </tr>
                  ))}
                </Table>
              </Card>
            )}
          </Searchable>
        </>
      )}
    </PagedList>
  );
}

function ReinstateDialog({ crossing }: { crossing: RetiredCrossing }): ReactNode {
  const t = useTranslate();
  return (
    <ActionDialog
      title={titleOf(crossing)}
      subtitle={t(
        'Overvåges igen, med de indstillinger den havde',
        'Monitored again, with the settings that it had',
      )}
      submitLabel={t('Genindsæt', 'Reinstate')}
      send={({ keep }) =>
        api.post('/crossings/:id/reinstate', { id: crossing.id, keepPassword: !!keep })
      }
    >
      <Checkbox
        name="keep"
        label={t(
          'Enheden er den samme: lad dens gamle adgangskode virke igen',
          'The device is the same: let its old password work again',
        )}
      />
    </ActionDialog>
  );
}
