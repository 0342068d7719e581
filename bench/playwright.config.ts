// Playwright runs the benchmarks for its browser and its fixtures. A missed target is a figure, and fails nothing.
import { defineConfig } from '@playwright/test';
import tests from '../playwright.config.ts';

export default defineConfig({
  ...tests,
  testDir: '.',
  testMatch: '*.bench.ts',
  outputDir: '../test-results/bench',
  workers: 1,
  reporter: [['line'], ['./support/reporter.ts']],
  timeout: 900_000,
  expect: { timeout: 300_000 },
  use: { ...tests.use, actionTimeout: 300_000 },
});
