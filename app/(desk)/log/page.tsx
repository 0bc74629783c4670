export { LogPage as default } from '@/components/log/log-page';
