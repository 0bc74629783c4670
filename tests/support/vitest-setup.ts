import { afterEach } from 'vitest';
import { scope } from './scope';

afterEach(() => scope.run());
