export { RejectionsPage as default } from '@/components/admin/rejections-page';
