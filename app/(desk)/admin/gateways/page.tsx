export { GatewaysPage as default } from '@/components/admin/gateways-page';
