import { defineConfig } from 'vitest/config';
import { isLongRun } from './tests/support/repeats.js';

/** These need no broker and no PostgreSQL. */
const QUICK = [
  'tests/{domain,components,simulator}/**/*.test.ts',
  'tests/server/http/openapi.test.ts',
  'tests/server/journal/local-log.test.ts',
  'tests/server/field/{fair-queue,parsers,iec104-frames,iec104-link}.test.ts',
];
/** These ask nothing of the database that the others do not, or try both kinds themselves. */
const ONCE = [
  'tests/server/{cli,files}/**',
  'tests/server/field/{field,makes,gateways,modbus,orders,iec104}.test.ts',
  'tests/server/http/rules.test.ts',
  'tests/server/http/sign-on.test.ts',
  'tests/server/trains/telling.test.ts',
  'tests/server/http/desk.test.ts',
  'tests/server/http/report.test.ts',
];
/** Where the two databases differ most. The long run gives PostgreSQL all but `ONCE`. */
const ON_BOTH = [
  'tests/server/journal/*.test.ts',
  'tests/server/housekeeping/retention.test.ts',
  'tests/server/http/{evidence,figures,history,report-month}.test.ts',
  'tests/server/trains/import.test.ts',
];
/** Each takes over ten seconds a test, so they are left to the long run. */
const SLOW_FAULTS = [
  'tests/faults/{backup,calls,hanging,nuisances,outage,retention,sign-on}.test.ts',
];

const project = (name, include, more = {}) => ({
  extends: true,
  test: { name, include, globalSetup: ['tests/support/global-setup.ts'], ...more },
});

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    setupFiles: ['tests/support/vitest-setup.ts'],
    testTimeout: 40_000,
    hookTimeout: 40_000,
    expect: { poll: { timeout: 15_000, interval: 25 } },
    maxWorkers: 2,
    experimental: { fsModuleCache: true },
    teardownTimeout: 2000,
    // Loading the server anew for each file would take longer than many of them do.
    isolate: false,
    // Optimising Prisma's WebAssembly anew in each short-lived thread is a fifth of a start.
    execArgv: ['--liftoff-only'],
    projects: [
      project('quick', QUICK, { globalSetup: [] }),
      project('sqlite', ['tests/{server,simulation}/**/*.test.ts'], { exclude: QUICK }),
      project('postgresql', isLongRun ? ['tests/server/**/*.test.ts'] : ON_BOTH, {
        exclude: [...QUICK, ...ONCE],
        env: { LEDVOGTER_TEST_DATABASE: 'postgresql' },
      }),
      project('faults', ['tests/faults/**/*.test.ts'], {
        testTimeout: 150_000,
        exclude: isLongRun ? [] : SLOW_FAULTS,
      }),
    ],
  },
});
