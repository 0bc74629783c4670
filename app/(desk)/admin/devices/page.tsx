export { DevicesPage as default } from '@/components/admin/devices-page';
