export { TimingPage as default } from '@/components/timing/timing-page';
