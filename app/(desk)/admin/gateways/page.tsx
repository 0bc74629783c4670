'use client';

import { Pencil, Plug, Plus, Router, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { AdminPage, RemoveDialog, RowActions } from '@/components/admin/parts';
import { api } from '@/components/data/api';
import { useLive } from '@/components/data/live-store';
import { ConnectDialog } from '@/components/gateways/connect-dialog';
import { ProfileDialog } from '@/components/gateways/profile-dialog';
import { useUserCount } from '@/components/gateways/profiles';
import { startingProfile } from '@/components/gateways/starting-profiles';
import { openDialog } from '@/components/page/action-dialog';
import { Card } from '@/components/page/page';
import { PagedList } from '@/components/page/paged-list';
import { Button, IconButton } from '@/components/ui/button';
import { useTranslate } from '@/components/ui/language';
import { Callout, Empty } from '@/components/ui/placeholder';
import { Table } from '@/components/ui/table';
import type { ProfileView } from '@/domain/api/devices';
import type { CommandType } from '@/domain/crossing/command-types';
import { gatewayTrouble } from '@/domain/crossing/gateways/profile';
import { COMMAND_NAMES } from '@/domain/words/commands';
import { PROTOCOL_NAMES } from '@/domain/words/commissioning';

export default function GatewaysPage(): ReactNode {
  const t = useTranslate();
  const add = (protocol: ProfileView['protocol']): void =>
    openDialog(<ProfileDialog profile={startingProfile(protocol)} />);
  return (
    <AdminPage
      title={t('Gateways', 'Gateways')}
      lead={t(
        'En profil siger, hvordan én slags gateway melder, og hvordan den giver ordrer.',
        'A profile says how one kind of gateway reports, and how it gives commands.',
      )}
      actions={
        <>
          <Button icon={Plus} onClick={() => add('contacts')}>
            {t('Profil for kontakter', 'Profile for contacts')}
          </Button>
          <Button icon={Plus} onClick={() => add('sparkplug')}>
            {t('Profil for Sparkplug B', 'Profile for Sparkplug B')}
          </Button>
          <Button icon={Plus} onClick={() => add('modbus')}>
            {t('Profil for Modbus', 'Profile for Modbus')}
          </Button>
          <Button icon={Plus} onClick={() => add('iec104')}>
            {t('Profil for IEC 104', 'Profile for IEC 104')}
          </Button>
          <Button look="primary" icon={Plug} onClick={() => openDialog(<ConnectDialog />)}>
            {t('Tilslut en gateway', 'Connect a gateway')}
          </Button>
        </>
      }
    >
      <Card>
        <PagedList
          path="/gateways"
          empty={
            <Empty icon={Router} title={t('Ingen profiler', 'No profiles')}>
              {t(
                'En overkørsel, der sender Ledvogters JSON, behøver ingen. For de andre: tilslut en gateway, vælg fabrikatet, og skriv dens id.',
                'A crossing that sends Ledvogter’s JSON needs none. For the others, connect a gateway, pick its make, and type its id.',
              )}
            </Empty>
          }
        >
          {(profiles) => (
            <Table
              columns={[
                t('Profil', 'Profile'),
                t('Protokol', 'Protocol'),
                t('Signaler', 'Signals'),
                t('Ordrer', 'Commands'),
                t('Overkørsler', 'Crossings'),
                t('Ret', 'Edit'),
              ]}
            >
              {profiles.map((profile) => (
                <Row key={profile.name} profile={profile} />
              ))}
            </Table>
          )}
        </PagedList>
      </Card>
    </AdminPage>
  );
}

function Row({ profile }: { profile: ProfileView }): ReactNode {
  const t = useTranslate();
  const { name, protocol, signals } = profile;
  const orders = Object.keys(profile.commands ?? {}) as CommandType[];
  const users = useUserCount(name);
  const trouble = useLive(({ crossings }) => {
    const own = [...crossings.values()].filter(({ gateway }) => gateway === name);
    const found = own
      .map((crossing) => gatewayTrouble(crossing, new Map([[name, profile]])))
      .find(Boolean);
    return found && t(...found);
  });
  const removal = (
    <RemoveDialog
      title={t('Fjern profilen', 'Remove the profile')}
      name={name}
      consequence={t('Ingen overkørsel bruger den.', 'No crossing uses it.')}
      send={() => api.delete('/gateways/:id', { id: name })}
    />
  );
  return (
    <tr>
      <td className="font-medium">{name}</td>
      <td>{t(...PROTOCOL_NAMES[protocol])}</td>
      <td>
        {Object.keys(signals).length}
        <span className="sm:hidden"> {t('signaler', 'signals')}</span>
      </td>
      <td>{orders.map((type) => t(...COMMAND_NAMES[type])).join(', ') || '–'}</td>
      <td>
        {users}
        <span className="sm:hidden"> {t('i brug', 'in use')}</span>
        {trouble && <Callout>{trouble}</Callout>}
      </td>
      <RowActions>
        <IconButton
          icon={Pencil}
          label={t(`Ret ${name}`, `Edit ${name}`)}
          onClick={() => openDialog(<ProfileDialog profile={profile} />)}
        />
        <IconButton
          icon={Trash2}
          label={t(`Fjern ${name}`, `Remove ${name}`)}
          disabled={users > 0}
          onClick={() => openDialog(removal)}
        />
      </RowActions>
    </tr>
  );
}
