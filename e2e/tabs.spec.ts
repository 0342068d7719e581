// Two tabs never overwrite each other.
import { MapDriver } from './support/map.ts';
import { dumpStorage, spareCopies } from './support/storage-dump.ts';
import { Studio } from './support/studio.ts';
import { expect, test } from './support/test.ts';
import { refuseWrites, stall, workerOf } from './support/worker.ts';

const FOLLOWING = 'Another tab has this model';

async function secondTab(app) {
  await app.saved();
  const second = new Studio(await app.page.context().newPage(), app.testInfo);
  await second.page.goto(app.page.url());
  await expect(second.page.getByText(FOLLOWING)).toBeVisible();
  return second;
}

test('a second tab is read-only, follows the first, and can take over', async ({ app, page }) => {
  await app.newModel('Shared');
  const second = await secondTab(app);
  const [here, there] = [app, second].map((tab) => tab.grid('Feature types'));

  await page.bringToFront();
  await here.add('One');
  await expect(there.names).toHaveText(['One']);
  await second.page.bringToFront();
  await expect(second.button('Add')).toBeDisabled();
  await there.type('One', 'Name', 'Lost');
  await expect(second.page.getByRole('alert')).toContainText('read-only here');
  await second.screenshot('following');
  await second.page.keyboard.press('Escape');

  await second.button('Edit it here instead').click();
  await expect(page.getByText(FOLLOWING)).toBeVisible();
  await expect(second.page.getByText(FOLLOWING)).toBeHidden();
  await there.add('Two');
  await expect(here.names).toHaveText(['One', 'Two']);
});

test('a following tab knows whether the file is up to date, and when the model is deleted', async ({ app, page }) => {
  await app.newModel('Shared');
  await app.saveFile('Downloaded');
  const second = await secondTab(app);
  const status = second.page.getByRole('status', { name: 'File' });
  await expect(status).toHaveText('As saved to Shared.pim');
  await page.bringToFront();
  await app.grid('Feature types').add('One');
  await expect(status).toHaveText('Changed since it was saved to Shared.pim');
  await app.command('Close the model');
  await app.menu('Actions for Shared', 'Delete');
  await app.submit({}, 'Delete');
  await expect(second.button(/^Open the example/)).toBeVisible();
});

test('a tab that is taken over while storage is full keeps its edits for a file, and stores nothing more', async ({
  app,
  page,
}) => {
  await app.newModel('Shared');
  const second = await secondTab(app);
  for (const tab of [page, second.page]) await refuseWrites(tab, /./);
  await page.bringToFront();
  await app.grid('Feature types').add('OnlyHere');
  await expect(page.getByRole('alert')).toContainText('storage is full');

  await second.page.bringToFront();
  await second.button('Edit it here instead').click();
  await expect(second.page.getByText(FOLLOWING)).toBeHidden();
  await refuseWrites(second.page);
  await second.grid('Feature types').add('There');
  await second.saved();

  await page.bringToFront();
  await refuseWrites(page);
  await app.button('Try again').click();
  await expect(page.getByRole('alert')).toContainText('Another tab has taken this model over');
  const file = await app.savedDatabase();
  expect(file.rows('SELECT featureName FROM pimFeatureType')).toEqual([['OnlyHere']]);
  await expect(page.getByText(FOLLOWING)).toBeVisible();
  await expect(app.grid('Feature types').names).toHaveText(['There']);

  await second.page.bringToFront();
  await second.command('Close the model');
  const spares = async () => (await spareCopies(page)).map((text) => text.includes('OnlyHere'));
  await expect.poll(spares).toEqual([false]);
});

test('a tab that is taken over with a map edit that storage lacks can still commit it and save it', async ({
  app,
  page,
}) => {
  await app.openExample();
  const map = new MapDriver(app);
  await map.open('Grave');
  const second = await secondTab(app);
  await page.bringToFront();
  await refuseWrites(page, /./);
  await app.grid('Grave features').set('1', 'capacity', '4');
  await expect(page.getByRole('alert')).toContainText('storage is full');
  await second.page.bringToFront();
  await second.button('Edit it here instead').click();
  await page.bringToFront();
  await expect(page.getByRole('alert')).toContainText('Another tab has taken this model over');
  await map.commit();
  await app.saveFile();
  await expect(page.getByText(FOLLOWING)).toBeVisible();
});

test('a tab that is taken over while it is still opening follows', async ({ app, page }) => {
  await app.newModel('Shared');
  const second = await secondTab(app);
  const release = await stall(page, 'map-session');
  await page.reload();
  await second.page.bringToFront();
  await expect(page.getByText('Opening…')).toBeVisible();
  await expect.poll(() => dumpStorage(second.page)).toContain('formerWriter');
  await second.button('Edit it here instead').click();
  await expect(second.page.getByText(FOLLOWING)).toBeHidden();
  await second.grid('Feature types').add('There');
  release();
  await expect(page.getByText(FOLLOWING)).toBeVisible();
  await expect(app.grid('Feature types').names).toHaveText(['There']);
});

test('a tab that is reloaded while its Worker is busy does not take that for another tab', async ({ app, page }) => {
  await app.newModel('Alone');
  await app.saved();
  await workerOf(page).evaluate(() => {
    setTimeout(() => {
      for (;;);
    });
  });
  await page.reload();
  await app.grid('Feature types').add('Well');
  await expect(page.getByText(FOLLOWING)).toBeHidden();
});
