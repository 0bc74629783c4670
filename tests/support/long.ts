import { test } from 'vitest';
import { isLongRun } from './repeats.js';

/** A slow test, which only `LONG=1` runs. */
export const longTest = test.runIf(isLongRun);

/** The first case alone, unless `LONG=1` asks for all. */
export const firstUnlessLong = (cases) => (isLongRun ? cases : cases.slice(0, 1));
