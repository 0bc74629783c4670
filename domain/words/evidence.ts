import type { Translate } from '../basics/phrase';
import type { AccessAction, IncidentAction } from '../events/evidence';

export function describeAccess(event: AccessAction & { user: string }, t: Translate): string {
  const { user } = event;
  switch (event.action) {
    case 'signed-in':
      return t(`${user} loggede ind`, `${user} signed in`);
    case 'still-signed-in':
      return t(`${user} er stadig logget ind`, `${user} is still signed in`);
    case 'signed-out':
      return t(`${user} loggede ud`, `${user} signed out`);
    case 'lapsed':
      return t(`${user} blev logget ud`, `${user} was signed out`);
    case 'package-taken':
      return `${t(`${user} hentede en undersøgelsespakke`, `${user} took an incident package`)}: ${event.crossings.join(', ')}`;
  }
}

export function describeIncident(event: IncidentAction, t: Translate): string {
  return event.action === 'incident-registered'
    ? `${t('Undersøgelse oprettet', 'Incident registered')}: ${event.title}`
    : `${t('Undersøgelse frigivet', 'Incident released')}: ${event.title} – ${event.reason}`;
}
