import type { Phrase } from '../basics/phrase';
import type { Role } from '../basics/roles';

export const ROLE_NAMES: Record<Role, Phrase> = {
  operator: ['Trafikoperatør', 'Operator'],
  supervisor: ['Vagtleder', 'Supervisor'],
  maintenance: ['Tekniker', 'Technician'],
  admin: ['Administrator', 'Administrator'],
};
