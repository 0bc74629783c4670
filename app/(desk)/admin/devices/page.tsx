'use client';

import { useQueryClient } from '@tanstack/react-query';
import { Ban, KeyRound, Router, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  AdminPage,
  RemoveDialog,
  RowActions,
  Searchable,
  SecretDialog,
} from '@/components/admin/parts';
import { CrossingLink } from '@/components/crossing/crossing-link';
import { api } from '@/components/data/api';
import { useFormat } from '@/components/data/format';
import { useCrossing, useCrossingTitle, useLive } from '@/components/data/live-store';
import { useMinute } from '@/components/data/server-clock';
import { Moment } from '@/components/data/times';
import { useAction } from '@/components/data/use-action';
import { ActionDialog, openDialog } from '@/components/page/action-dialog';
import { Fetched } from '@/components/page/fetched';
import { Card } from '@/components/page/page';
import { Problem } from '@/components/page/problem';
import { Button, IconButton } from '@/components/ui/button';
import { SelectField } from '@/components/ui/field';
import { useTranslate } from '@/components/ui/language';
import { Empty } from '@/components/ui/placeholder';
import { Table } from '@/components/ui/table';
import type { DeviceView } from '@/domain/api/devices';
import { AllPasswordsButton } from '../all-passwords';

const DAY_S = 24 * 60 * 60;

export default function DevicesPage(): ReactNode {
  const t = useTranslate();
  const textOf = ({ crossing }: DeviceView): string =>
    `${crossing} ${useLive.getState().crossings.get(crossing)?.name}`;
  return (
    <AdminPage
      title={t('Enheder', 'Devices')}
      lead={t(
        'Overkørslernes adgang til den indbyggede broker. Brugernavnet er overkørslens nummer.',
        'The crossings’ access to the embedded broker. The username is the crossing’s number.',
      )}
      actions={<AllPasswordsButton />}
    >
      <Fetched path="/devices">
        {({ items }) =>
          items.length === 0 ? (
            <Card>
              <Empty icon={Router} title={t('Registeret er tomt', 'The register is empty')} />
            </Card>
          ) : (
            <Searchable items={items} textOf={textOf}>
              {(shown) => (
                <Card>
                  <Table
                    columns={[
                      t('Overkørsel', 'Crossing'),
                      t('Adgang', 'Access'),
                      t('Senest hørt', 'Last heard'),
                      t('Ret', 'Edit'),
                    ]}
                  >
                    {shown.map((device) => (
                      <Row key={device.crossing} device={device} />
                    ))}
                  </Table>
                </Card>
              )}
            </Searchable>
          )
        }
      </Fetched>
    </AdminPage>
  );
}

function Row({ device }: { device: DeviceView }): ReactNode {
  const t = useTranslate();
  const { crossing: id, hasPassword, oldPasswordUntil, disabled } = device;
  const title = useCrossingTitle(id);
  const lastHeardAt = useCrossing(id)?.lastHeardAt;
  const queryClient = useQueryClient();
  const enable = useAction(
    () => api.post('/devices/:id', { id, disabled: false }),
    () => void queryClient.invalidateQueries(),
  );
  const disabling = (
    <RemoveDialog
      title={t('Spær enheden', 'Disable the device')}
      name={title}
      consequence={t(
        'Forbindelsen afbrydes, og overkørslen bliver ukendt med en alarm.',
        'Its connection is cut, and the crossing becomes unknown, with an alarm.',
      )}
      send={() => api.post('/devices/:id', { id, disabled: true })}
    />
  );
  return (
    <tr>
      <td>
        <CrossingLink id={id} />
      </td>
      <td>
        {disabled ? (
          <strong>{t('Spærret', 'Disabled')}</strong>
        ) : hasPassword ? (
          t('Har adgangskode', 'Has a password')
        ) : (
          <span className="text-muted">{t('Ingen adgangskode', 'No password')}</span>
        )}
        {oldPasswordUntil && (
          <span className="block text-xs text-muted">
            {t('Den gamle virker til', 'The old one works until')} <Moment at={oldPasswordUntil} />
          </span>
        )}
        <Problem error={enable.error} />
      </td>
      <td>{lastHeardAt ? <Moment at={lastHeardAt} /> : <span className="text-muted">–</span>}</td>
      <RowActions>
        <Button
          look="quiet"
          icon={KeyRound}
          onClick={() => openDialog(<DevicePasswordDialog device={device} />)}
        >
          {t('Ny adgangskode', 'New password')}
        </Button>
        {disabled ? (
          <IconButton
            icon={Undo2}
            label={t(`Åbn ${id} igen`, `Enable ${id}`)}
            onClick={() => enable.mutate()}
          />
        ) : (
          <IconButton
            icon={Ban}
            label={t(`Spær ${id}`, `Disable ${id}`)}
            onClick={() => openDialog(disabling)}
          />
        )}
      </RowActions>
    </tr>
  );
}

function DevicePasswordDialog({
  device: { crossing, hasPassword, oldPasswordUntil },
}: {
  device: DeviceView;
}): ReactNode {
  const t = useTranslate();
  const format = useFormat();
  const now = useMinute();
  const title = t('Ny adgangskode', 'New password');
  return (
    <ActionDialog
      title={title}
      subtitle={useCrossingTitle(crossing)}
      submitLabel={t('Lav adgangskode', 'Make the password')}
      send={({ keepOldS = '0' }) =>
        api.post('/devices/:id/password', { id: crossing, keepOldS: Number(keepOldS) })
      }
      next={({ password }) => (
        <SecretDialog
          title={title}
          subtitle={`${t('Brugernavn', 'Username')}: ${crossing}`}
          secret={password}
        />
      )}
    >
      {hasPassword && (
        <SelectField
          name="keepOldS"
          label={t('Den gamle virker', 'The old one works')}
          hint={
            oldPasswordUntil
              ? t(
                  `En endnu ældre virker fortsat til ${format.moment(oldPasswordUntil, now)}, medmindre du vælger »Ikke længere«.`,
                  `An even older one goes on working until ${format.moment(oldPasswordUntil, now)}, unless you choose “No longer”.`,
                )
              : undefined
          }
          defaultValue={DAY_S}
        >
          <option value={0}>
            {t('Ikke længere – forbindelsen afbrydes', 'No longer: the connection is cut')}
          </option>
          <option value={DAY_S}>{t('Et døgn endnu', 'For a day more')}</option>
          <option value={7 * DAY_S}>{t('En uge endnu', 'For a week more')}</option>
        </SelectField>
      )}
    </ActionDialog>
  );
}
