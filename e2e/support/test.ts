// Browser tests run against the production build, served by `pim serve`, and fail on any console error.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { test as base, expect } from '@playwright/test';
import { Profile } from './profile.ts';
import { Studio } from './studio.ts';

export { expect };

export const PIM = 'dist/node/pim.js';

export function watch(context, origin, faults) {
  context.on('console', (message) => message.type() === 'error' && faults.push(`console: ${message.text()}`));
  context.on('weberror', (event) => faults.push(`uncaught: ${event.error().stack}`));
  context.on('dialog', (dialog) =>
    dialog.type() === 'beforeunload' ? dialog.accept() : faults.push(`native dialog: ${dialog.message()}`),
  );
  context.on('request', (request) => {
    const url = new URL(request.url());
    if (url.protocol.startsWith('http') && url.origin !== origin) faults.push(`request to another origin: ${url}`);
  });
}

export const test = base.extend({
  origin: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = spawn(process.execPath, [PIM, 'serve', '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
      const { value: line } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
      if (!line) throw new Error('pim serve did not start.');
      await use(new URL(/http\S+/.exec(line)[0]).origin);
      server.kill();
    },
    { scope: 'worker' },
  ],

  /** What has gone wrong in the browser so far. A test that provokes a fault on purpose takes it out. */
  faults: async ({ context, origin }, use) => {
    const faults = [];
    watch(context, origin, faults);
    await use(faults);
    expect(faults).toEqual([]);
  },

  /** The app, on its first visit. */
  app: async ({ page, origin, faults: _ }, use, testInfo) => {
    await page.goto(origin);
    await use(new Studio(page, testInfo));
  },

  // biome-ignore lint/correctness/noEmptyPattern: as above
  profile: async ({}, use, testInfo) => {
    const profile = new Profile(testInfo);
    await use(profile);
    await profile.dispose();
  },

  /** Opens the app in a browser profile that has never seen it. */
  cleanProfile: async ({ browser, origin, faults, viewport }, use, testInfo) => {
    const contexts = [];
    await use(async () => {
      const context = await browser.newContext({ viewport });
      contexts.push(context);
      watch(context, origin, faults);
      const page = await context.newPage();
      await page.goto(origin);
      return new Studio(page, testInfo);
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});

/** `needs(lacksSamples(), lacksTool('ogrinfo', '--version'))`, at the start of a test. */
export function needs(...lacks) {
  const reason = lacks.find(Boolean);
  if (reason) console.warn(`Skipped "${test.info().title}": ${reason}.`);
  test.skip(reason !== undefined, reason);
}
