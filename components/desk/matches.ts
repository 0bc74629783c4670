export { matchesOf } from '../filters/matches';
