// Long jobs in the browser: whether the page stays alive, and how they grow with the data.
import { chromium, type Page } from '@playwright/test';
import { findBrowser } from '../e2e/support/browser.ts';
import { MapDriver } from '../e2e/support/map.ts';
import { Studio } from '../e2e/support/studio.ts';
import { expect, needs, test } from '../e2e/support/test.ts';
import { lacksTool } from '../src/testing/outside.ts';
import { medians, recordBeside, recordWithin, timed } from './support/figures.ts';
import { longestTask, openFile } from './support/frames.ts';
import * as inputs from './support/inputs.ts';
import { run } from './support/programs.ts';

test.beforeEach(() => needs(lacksTool('ogr2ogr', '--version')));

async function validated(app: Studio, amount: number): Promise<void> {
  await app.goTo('Validate');
  const verdict = app.page.getByRole('region', { name: 'Result' }).getByRole('heading');
  await verdict.filter({ hasText: `in ${amount.toLocaleString('en')} features` }).waitFor();
}

/** Presses Cancel at the first progress that `start` makes, and gives the time until the bar has gone. */
async function cancelling(page: Page, start: () => Promise<unknown>): Promise<number> {
  const watch = await page.evaluateHandle(() => ({
    elapsed: new Promise<number>((resolve) => {
      let pressed = 0;
      new MutationObserver(() => {
        const bar = document.querySelector('progress[value]');
        if (pressed && !bar) resolve(performance.now() - pressed);
        if (pressed || !bar) return;
        pressed = performance.now();
        bar.parentElement?.querySelector('button')?.click();
      }).observe(document.body, { subtree: true, childList: true, attributes: true });
    }),
  }));
  await start();
  return watch.evaluate(({ elapsed }) => elapsed);
}

test('the main thread in a validation and a migration', async ({ app, page }) => {
  await openFile(app, inputs.parcelsModel());
  await app.command('New version');
  await app.submit({}, /^Create/);
  await app.goTo('Validate');
  const validating = await longestTask(page, async () => {
    await app.choose(() => app.button(/^Open/).first().click(), inputs.parcelsGeoPackage());
    await validated(app, inputs.PARCELS);
    await app.saved();
  });
  recordWithin('Longest task while Parcels is opened, saved and validated', validating, 100);

  await app.command('Migrate data');
  await app.fill({ 'Data to migrate': `parcels-${inputs.PARCELS}.gpkg` }, page);
  const migrating = await longestTask(page, async () => {
    await app.button('Dry run').click();
    await page.getByRole('status', { name: 'Counts' }).waitFor();
    await app.download(() => app.button('Download GeoPackage').click());
  });
  recordWithin('Longest task while Parcels is migrated', migrating, 100);
  const [cancelled] = await medians(() => cancelling(page, () => app.button('Download GeoPackage').click()));
  recordWithin('Cancel a migration', cancelled, 500);
});

/** Opens, pans, filters and validates, in a browser of its own with storage on disk. Gives the time and the memory. */
async function workThrough(origin: string, amount: number): Promise<[ms: number, megabytes: number]> {
  const [model, path] = [inputs.parcelsModel(), inputs.parcelsGeoPackage(amount)];
  const profile = test.info().outputPath(`profile-${amount}`);
  const context = await chromium.launchPersistentContext(profile, await findBrowser());
  try {
    const app = new Studio(await context.newPage(), test.info());
    const map = new MapDriver(app);
    await app.page.goto(origin);
    await openFile(app, model);
    await map.open();
    const time = await timed(async () => {
      await map.openDataset(path);
      await app.page.getByRole('gridcell', { name: 'P-0000000' }).waitFor();
      await map.drag([0.5, 0.5], [0.3, 0.5]);
      await app.page.getByRole('combobox', { name: /^Filter/ }).fill("number >= 'P-0000100' AND house > 0");
      await app.page.keyboard.press('Enter');
      await app.page.getByRole('gridcell', { name: 'P-0000100' }).waitFor();
      await validated(app, amount);
    });
    await expect(app.page.getByRole('status', { name: 'Save state' })).toHaveText('Saved');
    const processes = run('ps', '-ww', '-A', '-o', 'rss=,command=').split('\n');
    const own = processes.filter((line) => line.includes(profile) && line.includes('--type=renderer'));
    return [time, Math.max(...own.map((line) => Number.parseInt(line, 10))) / 1000];
  } finally {
    await context.close();
  }
}

test('a million features', async ({ origin }) => {
  const [time, memory] = await workThrough(origin, inputs.PARCELS);
  const [longer, more] = await workThrough(origin, 1_000_000);
  recordBeside('Open, pan, filter and validate 1,000,000', longer, ['Parcels', time], 12);
  recordBeside('The tab’s memory after that', more, ['Parcels', memory], 10, 'MB');
});
