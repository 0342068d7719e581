// Apart from the other browser tests, as it installs from the npm registry.
import { defineConfig } from '@playwright/test';
import tests from '../../playwright.config.ts';

export default defineConfig({
  ...tests,
  testDir: '.',
  testMatch: '*.check.ts',
  outputDir: '../../test-results/package',
  timeout: 600_000,
});
