export { FindingsPage as default } from '@/components/maintenance/findings-page';
