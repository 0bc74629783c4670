import type { ReactNode } from 'react';
import type { UserView } from '@/domain/api/users';
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '@/domain/basics/accounts';
import { ROLES } from '@/domain/basics/roles';
import { isOutsideUser } from '@/domain/basics/sign-on';
import { ROLE_NAMES } from '@/domain/words/roles';
import { api, ApiError } from '../data/api';
import { ActionDialog } from '../page/action-dialog';
import { Checkbox, TextField } from '../ui/field';
import { FieldGroup } from '../ui/form';
import { useTranslate } from '../ui/language';

function NewPassword(): ReactNode {
  const t = useTranslate();
  const common = {
    type: 'password',
    autoComplete: 'new-password',
    minLength: MIN_PASSWORD_LENGTH,
    maxLength: MAX_PASSWORD_LENGTH,
    required: true,
  };
  return (
    <>
      <TextField
        name="password"
        label={t('Ny adgangskode', 'New password')}
        hint={t(
          `Mindst ${MIN_PASSWORD_LENGTH} tegn.`,
          `At least ${MIN_PASSWORD_LENGTH} characters.`,
        )}
        {...common}
      />
      <TextField name="repeated" label={t('Gentag den', 'Repeat it')} {...common} />
    </>
  );
}

function newPasswordIn({ password = '', repeated }: Record<string, string>): string {
  if (password !== repeated) throw new ApiError('passwords-differ', 'The two passwords differ.');
  return password;
}

/** Without a user, it adds one. */
export function UserDialog({ user }: { user?: UserView }): ReactNode {
  const t = useTranslate();
  const isOutside = isOutsideUser(user?.name ?? '');
  function send(values: Record<string, string>): Promise<unknown> {
    const roles = ROLES.filter((role) => values[role]);
    return user
      ? api.post('/users/:id', {
          id: user.name,
          ...(!isOutside && { roles }),
          disabled: !!values.disabled,
          expected: user,
        })
      : api.post('/users', { name: values.name ?? '', roles, password: newPasswordIn(values) });
  }
  return (
    <ActionDialog
      title={user?.name ?? t('Ny bruger', 'New user')}
      subtitle={
        isOutside
          ? t(
              'Rollerne kommer fra det fælles login, hver gang brugeren logger ind.',
              'The roles come from single sign-on, each time the user signs in.',
            )
          : t('Ingen rolle indbefatter en anden.', 'No role includes another.')
      }
      submitLabel={t('Gem', 'Save')}
      send={send}
    >
      {!user && (
        <TextField
          name="name"
          label={t('Brugernavn', 'Username')}
          pattern="[\p{L}\p{N}._@\-]+"
          maxLength={64}
          required
          autoFocus
        />
      )}
      <FieldGroup title={t('Roller', 'Roles')} className="grid-cols-2 gap-y-0!">
        {ROLES.map((role) => (
          <Checkbox
            key={role}
            name={role}
            label={t(...ROLE_NAMES[role])}
            defaultChecked={user?.roles.includes(role)}
            disabled={isOutside}
          />
        ))}
      </FieldGroup>
      {user ? (
        <Checkbox
          name="disabled"
          label={t(
            'Spærret – brugerens skærme logges straks ud',
            'Disabled: the user’s screens are signed out at once',
          )}
          defaultChecked={user.disabled}
        />
      ) : (
        <NewPassword />
      )}
    </ActionDialog>
  );
}

export function ResetDialog({ name }: { name: string }): ReactNode {
  const t = useTranslate();
  return (
    <ActionDialog
      title={t(`Ny adgangskode til ${name}`, `New password for ${name}`)}
      subtitle={t('Brugerens skærme logges ud.', 'The user’s screens are signed out.')}
      submitLabel={t('Gem', 'Save')}
      send={(values) =>
        api.post('/users/:id/password', { id: name, password: newPasswordIn(values) })
      }
    >
      <NewPassword />
    </ActionDialog>
  );
}

export function PasswordDialog(): ReactNode {
  const t = useTranslate();
  return (
    <ActionDialog
      title={t('Skift adgangskode', 'Change your password')}
      subtitle={t('Dine andre skærme logges ud.', 'Your other screens are signed out.')}
      submitLabel={t('Gem', 'Save')}
      send={(values) =>
        api.post('/password', { current: values.current ?? '', password: newPasswordIn(values) })
      }
    >
      <TextField
        name="current"
        type="password"
        autoComplete="current-password"
        label={t('Nuværende adgangskode', 'Current password')}
        required
        autoFocus
      />
      <NewPassword />
    </ActionDialog>
  );
}
