'use client';

import { Archive, Download, FileSpreadsheet, Pencil, Play, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { AdminPage, RemoveDialog, RowActions, Searchable } from '@/components/admin/parts';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { api } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useLive } from '@/components/data/live-store';
import { openDialog } from '@/components/page/action-dialog';
import { Card } from '@/components/page/page';
import { Button, buttonLook, IconButton } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import { Empty, Loading } from '@/components/ui/placeholder';
import { Table } from '@/components/ui/table';
import type { CrossingView } from '@/domain/api/crossings';
import { titleOf } from '@/domain/crossing/crossing';
import { BARRIER_NAMES, CONTROLLER_NAMES, STATE_NAMES } from '@/domain/words/crossing';
import { CrossingDialog } from './crossing-dialog';
import { ImportButton } from './import/import-dialog';
import { RetiredCrossings } from './retired';
import { ServiceDialog, WaitingNotice } from './service';

export default function RegisterPage(): ReactNode {
  const t = useTranslate();
  return (
    <AdminPage
      title={t('Register', 'Register')}
      lead={t(
        'Overkørslerne, der overvåges. En ændring gælder straks og skrives i journalen.',
        'The crossings that are monitored. A change takes effect at once, and is journalled.',
      )}
      actions={
        <>
          <a href="/api/v1/register.csv" download className={buttonLook('quiet')}>
            <Download aria-hidden className="size-4" />
            {t('Hent til Excel', 'Download for Excel')}
          </a>
          <Button icon={Plus} onClick={() => openDialog(<CrossingDialog />)}>
            {t('Ny overkørsel', 'New crossing')}
          </Button>
          <ImportButton />
        </>
      }
    >
      <WaitingNotice />
      <Crossings />
      <RetiredCrossings />
    </AdminPage>
  );
}

function Crossings(): ReactNode {
  const t = useTranslate();
  const crossings = [...useLive((live) => live.crossings).values()];
  if (useLive(({ heardAt }) => heardAt === null)) return <Loading />;
  if (crossings.length === 0) {
    return (
      <Card>
        <Empty icon={FileSpreadsheet} title={t('Registeret er tomt', 'The register is empty')}>
          {t(
            'Indlæs et regneark (xlsx eller CSV) eller GeoJSON med en række pr. overkørsel. Den skal have et nummer og en position. Hvilke kolonner det er, vælger du bagefter.',
            'Import a spreadsheet (xlsx or CSV) or GeoJSON with a row for each crossing. It needs a number and a position. You say afterwards which columns those are.',
          )}
        </Empty>
      </Card>
    );
  }
  return (
    <Searchable
      items={crossings}
      textOf={({ id, name, line, gateway, extra = {} }) =>
        [id, name, line, gateway, ...Object.values(extra)].join(' ')
      }
    >
      {(shown) => (
        <Card>
          <Table
            columns={[
              t('Overkørsel', 'Crossing'),
              t('Strækning', 'Line'),
              'Km',
              t('Anlæg', 'Installation'),
              'Gateway',
              t('Ret', 'Edit'),
            ]}
          >
            {shown.map((crossing) => (
              <Row key={crossing.id} crossing={crossing} />
            ))}
          </Table>
        </Card>
      )}
    </Searchable>
  );
}

function Row({ crossing }: { crossing: CrossingView }): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const { id, line, km, barrier, controller, gateway } = crossing;
  const retire = (
    <RemoveDialog
      title={t('Lad udgå', 'Retire')}
      name={titleOf(crossing)}
      consequence={t(
        'Overkørslen overvåges ikke længere. Dens hændelser bliver i journalen, og åbne alarmer skal kvitteres igen.',
        'The crossing is no longer monitored. Its history stays, and its open alarms must be acknowledged again.',
      )}
      send={() => api.delete('/crossings/:id', { id })}
    />
  );
  return (
    <tr>
      <td>
        <CrossingLink id={id} />
        {crossing.extra && (
          <span className="line-clamp-1 text-xs wrap-anywhere text-muted">
            {Object.entries(crossing.extra)
              .map((pair) => pair.join(': '))
              .join(' · ')}
          </span>
        )}
        {!crossing.inService && (
          <span className="block text-xs text-muted">{t(...STATE_NAMES['not-in-service'])}</span>
        )}
      </td>
      <td>{line}</td>
      <td>{km !== null && format.number(km, 3)}</td>
      <td>
        {t(...BARRIER_NAMES[barrier])} · {t(...CONTROLLER_NAMES[controller])}
      </td>
      <td>{gateway ?? <span className="text-muted">–</span>}</td>
      <RowActions>
        <IconButton
          icon={Pencil}
          label={t(`Ret ${id}`, `Edit ${id}`)}
          onClick={() => openDialog(<CrossingDialog crossing={crossing} />)}
        />
        <IconButton
          icon={Archive}
          label={t(`Lad ${id} udgå`, `Retire ${id}`)}
          onClick={() => openDialog(retire)}
        />
        {!crossing.inService && (
          <IconButton
            icon={Play}
            label={t(`Sæt ${id} i drift`, `Put ${id} into service`)}
            onClick={() =>
              openDialog(<ServiceDialog crossings={[id]} subtitle={titleOf(crossing)} />)
            }
          />
        )}
      </RowActions>
    </tr>
  );
}
