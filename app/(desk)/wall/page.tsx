export { Wall as default } from '@/components/overview/wall';
