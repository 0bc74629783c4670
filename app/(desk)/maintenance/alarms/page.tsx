export { AlarmFiguresPage as default } from '@/components/maintenance/alarm-figures-page';
