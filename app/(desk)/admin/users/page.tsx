export { UsersPage as default } from '@/components/admin/users-page';
