export { HandoverPage as default } from '@/components/log/handover-page';
