export { RegisterPage as default } from '@/components/admin/register-page';
