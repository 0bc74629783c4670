export { CrossingPage as default } from '@/components/maintenance/crossing-page';
