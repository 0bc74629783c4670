export { AttentionPage as default } from '@/components/maintenance/attention-page';
