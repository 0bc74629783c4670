'use client';

import { KeyRound, Pencil, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  AdminPage,
  Heading,
  NameField,
  RemoveDialog,
  RowActions,
  SecretDialog,
} from '@/components/admin/parts';
import { ResetDialog, UserDialog } from '@/components/admin/user-dialogs';
import { api } from '@/components/data/api';
import { Moment } from '@/components/data/times';
import { ActionDialog, openDialog } from '@/components/page/action-dialog';
import { Card } from '@/components/page/page';
import { PagedList, PagedTable } from '@/components/page/paged-list';
import { Button, IconButton } from '@/components/ui/button';
import { Checkbox } from '@/components/ui/field';
import { useTranslate } from '@/components/ui/language';
import { Table } from '@/components/ui/table';
import { TOKEN_SCOPES } from '@/domain/basics/roles';
import { isOutsideUser } from '@/domain/basics/sign-on';
import { ROLE_NAMES } from '@/domain/words/roles';

export default function UsersPage(): ReactNode {
  const t = useTranslate();
  return (
    <AdminPage
      title={t('Brugere', 'Users')}
      lead={t(
        'En bruger slettes aldrig, for journalen nævner navnet. Spær den i stedet.',
        'A user is never deleted, since the journal names it. Disable it instead.',
      )}
      actions={
        <Button icon={Plus} onClick={() => openDialog(<UserDialog />)}>
          {t('Ny bruger', 'New user')}
        </Button>
      }
    >
      <Card>
        <PagedList path="/users" empty={null}>
          {(users) => (
            <Table columns={[t('Bruger', 'User'), t('Roller', 'Roles'), t('Ret', 'Edit')]}>
              {users.map((user) => (
                <tr key={user.name}>
                  <td className="font-medium">
                    {user.name}
                    {user.disabled && (
                      <span className="font-normal text-muted"> · {t('spærret', 'disabled')}</span>
                    )}
                  </td>
                  <td>{user.roles.map((role) => t(...ROLE_NAMES[role])).join(', ') || '–'}</td>
                  <RowActions>
                    <IconButton
                      icon={Pencil}
                      label={t(`Ret ${user.name}`, `Edit ${user.name}`)}
                      onClick={() => openDialog(<UserDialog user={user} />)}
                    />
                    <IconButton
                      icon={KeyRound}
                      label={t(`Ny adgangskode til ${user.name}`, `New password for ${user.name}`)}
                      disabled={isOutsideUser(user.name)}
                      onClick={() => openDialog(<ResetDialog name={user.name} />)}
                    />
                  </RowActions>
                </tr>
              ))}
            </Table>
          )}
        </PagedList>
      </Card>
      <Tokens />
    </AdminPage>
  );
}

function Tokens(): ReactNode {
  const t = useTranslate();
  const title = t('Ny API-nøgle', 'New API token');
  const adding = (
    <ActionDialog
      title={title}
      subtitle={t(
        'Den kan læse det, som alle roller kan, og kun gøre det afkrydsede.',
        'It can read what every role can, and do only what is ticked.',
      )}
      submitLabel={t('Lav nøgle', 'Make the token')}
      send={({ name = '', ...ticks }) =>
        api.post('/tokens', { name, scopes: TOKEN_SCOPES.filter((scope) => ticks[scope]) })
      }
      next={({ token }) => (
        <SecretDialog title={title} subtitle="Authorization: Bearer …" secret={token} />
      )}
    >
      <NameField label={t('Systemets navn', 'The system’s name')} autoFocus />
      <Checkbox
        name="maintenance"
        label={t('Må læse vedligeholds detaljer', 'May read maintenance’s detail')}
      />
      <Checkbox name="answer" label={t('Må svare på tilkald', 'May answer calls')} />
    </ActionDialog>
  );
  const revoking = (name: string): ReactNode => (
    <RemoveDialog
      title={t('Tilbagekald', 'Revoke')}
      name={name}
      consequence={t('Systemet mister straks sin adgang.', 'The system loses its access at once.')}
      send={() => api.delete('/tokens/:id', { id: name })}
    />
  );
  return (
    <>
      <Heading title={t('API-nøgler', 'API tokens')}>
        <div className="flex items-center gap-4">
          <a href="/api/v1/openapi.json" target="_blank" className="link">
            OpenAPI
          </a>
          <Button icon={Plus} onClick={() => openDialog(adding)}>
            {title}
          </Button>
        </div>
      </Heading>
      <PagedTable
        path="/tokens"
        emptyIcon={KeyRound}
        empty={t('Ingen andre systemer har adgang', 'No other system has access')}
        columns={[t('System', 'System'), t('Oprettet', 'Created'), t('Fjern', 'Remove')]}
      >
        {({ name, createdAt, createdBy }) => (
          <tr key={name}>
            <td className="font-medium">{name}</td>
            <td>
              <Moment at={createdAt} /> · {createdBy}
            </td>
            <RowActions>
              <IconButton
                icon={Trash2}
                label={t(`Tilbagekald ${name}`, `Revoke ${name}`)}
                onClick={() => openDialog(revoking(name))}
              />
            </RowActions>
          </tr>
        )}
      </PagedTable>
    </>
  );
}
