export { HistoryPage as default } from '@/components/events/history-page';
