import { defineConfig } from 'vitest/config';

const project = (name, include, more = {}) => ({ extends: true, test: { name, include, ...more } });

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    globalSetup: ['tests/support/global-setup.ts'],
    setupFiles: ['tests/support/vitest-setup.ts'],
    testTimeout: 40_000,
    hookTimeout: 40_000,
    expect: { poll: { timeout: 15_000, interval: 25 } },
    maxWorkers: 2,
    // Loading the server anew for each file would take longer than many of them do.
    isolate: false,
    // Optimising Prisma's WebAssembly anew in each short-lived thread is a fifth of a start.
    execArgv: ['--liftoff-only'],
    projects: [
      project('sqlite', ['tests/{cli,rules,server,simulation,simulator}/**/*.test.ts']),
      project('postgresql', ['tests/server/**/*.test.ts'], {
        env: { LEDVOGTER_TEST_DATABASE: 'postgresql' },
      }),
      project('faults', ['tests/faults/**/*.test.ts'], { testTimeout: 150_000 }),
    ],
  },
});
