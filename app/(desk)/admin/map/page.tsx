export { MapPage as default } from '@/components/admin/map-page';
