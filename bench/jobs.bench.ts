// Long jobs in the browser: whether the page stays alive, and how they grow with the data.
import { chromium } from '@playwright/test';
import { findBrowser } from '../e2e/support/browser.ts';
import { MapDriver } from '../e2e/support/map.ts';
import { Studio } from '../e2e/support/studio.ts';
import { expect, needs, test } from '../e2e/support/test.ts';
import { lacksTool } from '../src/testing/outside.ts';
import { medians, recordAlone, recordBeside, recordWithin, timed } from './support/figures.ts';
import { cancelling, longestStandstill, longestTask, openFile } from './support/frames.ts';
import * as inputs from './support/inputs.ts';
import { run } from './support/programs.ts';

test.beforeEach(() => needs(lacksTool('ogr2ogr', '--version')));

async function validated(app: Studio, amount: number): Promise<void> {
  await app.goTo('Validate');
  const verdict = app.page.getByRole('region', { name: 'Result' }).getByRole('heading');
  await verdict.filter({ hasText: `in ${amount.toLocaleString('en')} features` }).waitFor();
}

test('the main thread in a validation and a migration', async ({ app, page }) => {
  await openFile(app, inputs.parcelsModel());
  await app.command('New version');
  await app.submit({}, /^Create/);
  await app.goTo('Validate');
  const opening = await longestTask(page, async () => {
    await app.choose(() => app.button(/^Open/).first().click(), inputs.parcelsGeoPackage());
    await validated(app, inputs.PARCELS);
    await app.saved();
  });
  recordWithin('Longest task while Parcels is opened, stored and first drawn', opening, 100);

  // Each step starts the validation again, and is stored.
  let steps = 0;
  const step = (): Promise<void> => page.keyboard.press(steps++ % 2 ? 'ControlOrMeta+Shift+Z' : 'ControlOrMeta+Z');
  await app.command('Rename the model');
  await app.submit({ Name: 'Land' }, 'Rename');
  const untilDone = async (): Promise<void> => {
    await page.locator('progress').waitFor();
    await page.locator('progress').waitFor({ state: 'hidden' });
    await app.saved();
  };
  await untilDone();
  const validateAgain = (): Promise<void> => step().then(untilDone);
  const [validating, standing, stopping] = await medians(
    () => longestTask(page, validateAgain),
    () => longestStandstill(page, validateAgain),
    () => cancelling(page, step),
  );
  recordWithin('Longest task while Parcels is validated', validating, 100);
  recordAlone('Longest standstill of its progress', standing);
  recordWithin('Cancel a validation', stopping, 500);

  await app.command('Migrate data');
  await app.fill({ 'Data to migrate': `parcels-${inputs.PARCELS}.gpkg` }, page);
  const migrating = await longestTask(page, async () => {
    await app.button('Dry run').click();
    await page.getByRole('status', { name: 'Counts' }).waitFor();
    await app.download(() => app.button('Download GeoPackage').click());
  });
  recordWithin('Longest task while Parcels is migrated', migrating, 100);
  const migrate = (): Promise<void> => app.button('Download GeoPackage').click();
  const [still, cancelled] = await medians(
    () => longestStandstill(page, () => app.download(migrate)),
    () => cancelling(page, migrate),
  );
  recordAlone('Longest standstill of its progress', still);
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
