export { default } from '../../maintenance/review/page';
