import type { Role } from '@/domain/roles';
import type { Phrase } from './language';

export const ROLE_NAMES: Record<Role, Phrase> = {
  operator: ['Trafikoperatør', 'Operator'],
  supervisor: ['Vagtleder', 'Supervisor'],
  maintenance: ['Tekniker', 'Maintenance'],
  admin: ['Administrator', 'Administrator'],
};
