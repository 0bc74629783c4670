export { GatePage as default } from '@/components/gate/gate-page';
