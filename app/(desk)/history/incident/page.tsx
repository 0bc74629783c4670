export { IncidentPage as default } from '@/components/incident/incident-page';
