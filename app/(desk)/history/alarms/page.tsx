export { AlarmHistoryPage as default } from '@/components/alarms/alarm-history-page';
