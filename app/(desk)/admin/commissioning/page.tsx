export { CommissioningPage as default } from '@/components/admin/commissioning-page';
