export { CallsPage as default } from '@/components/admin/calls-page';
