export { CommandsPage as default } from '@/components/commands/commands-page';
