import { defineConfig } from '@playwright/test';
import { findBrowser } from './tests/support/tools.js';

export default defineConfig({
  testDir: 'tests/browser',
  testMatch: '*.spec.ts',
  timeout: 90_000,
  expect: { timeout: 15_000 },
  workers: 2,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  use: {
    viewport: { width: 1920, height: 1080 },
    actionTimeout: 15_000,
    // Far from Copenhagen, so that a time shown in the browser's own zone is caught.
    timezoneId: 'America/Denver',
    launchOptions: { executablePath: findBrowser() },
  },
});
