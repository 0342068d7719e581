// Whatever fails, the user is told, and can still take the work away.
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Sqlite } from '../src/database/sqlite.ts';
import { MapDriver } from './support/map.ts';
import { dumpStorage, restoreStorage, spareCopies } from './support/storage-dump.ts';
import { expect, test } from './support/test.ts';

const typesIn = async (path) =>
  (await Sqlite.open(readFileSync(path), path)).rows('SELECT featureName FROM pimFeatureType ORDER BY 1').flat();

async function modelWith(app, ...names) {
  await app.newModel('Water');
  for (const name of names) await app.grid('Feature types').add(name);
}

test('full storage is named, nothing is purged, and saving resumes when there is room', async ({
  app,
  page,
  origin,
}) => {
  const browser = await page.context().newCDPSession(page);
  await page.goto('about:blank');
  await browser.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1_000_000 });
  await page.goto(origin);
  await modelWith(app, 'Well');
  await app.saved();
  await app.grid('Feature types').goToNewRow();
  await app.grid('Feature types').paste([
    ['Name', 'Definition'],
    ['Pump', randomBytes(1_500_000).toString('base64')],
  ]);
  await expect(page.getByRole('alert')).toContainText("This browser's storage is full");
  await expect(page.getByRole('status', { name: 'Save state' })).toHaveText('Not saved');
  await app.screenshot('full');

  await app.command('Close the model');
  await expect(app.messages).toContainText('Save it to a file first');
  // Saving to a file tries storage too. That try must have failed before there is room, or it ends the failure itself.
  expect(await typesIn(await app.saveFile('Downloaded Water.pim'))).toEqual(['Pump', 'Well']);
  await expect(page.getByRole('status', { name: 'Save state' })).toHaveText('Not saved');

  await browser.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1_000_000_000 });
  await app.button('Try again').click();
  await app.reload();
  await expect(app.grid('Feature types').names).toHaveText(['Pump', 'Well']);
});

async function blockStorage(page) {
  await page.route('**/assets/main-*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({
      response,
      body: `indexedDB.open = () => { throw new DOMException('Access is denied.', 'SecurityError'); };${await response.text()}`,
    });
  });
  await page.reload();
}

test('with storage blocked, the app works and says to save to a file', async ({ app, page }) => {
  await blockStorage(page);
  await expect(page.getByText("This browser's storage cannot be used")).toBeVisible();
  await modelWith(app, 'Well');
  await expect(page.getByRole('alert')).toContainText('Access is denied');
  expect(await typesIn(await app.saveFile())).toEqual(['Well']);
});

test('a project in storage that will not open is offered as its spare copy', async ({ app, page }) => {
  await modelWith(app, 'Well');
  await app.command('Close the model');
  await expect.poll(async () => (await spareCopies(page)).map((text) => text.includes('Well'))).toEqual([true]);
  await blockStorage(page);
  await page.getByRole('link', { name: /^Water/ }).click();
  await expect(app.dialog.getByRole('heading')).toHaveText('Water could not be opened');
  const spare = app.dialog.getByRole('row', { name: /Spare copy/ });
  expect(await typesIn(await app.download(() => app.button('Download', spare).click()))).toEqual(['Well']);
  expect(await typesIn(await app.download(() => app.button('Download what can be read').click()))).toEqual(['Well']);
  await app.screenshot('unusable');
});

test('storage that is cleared under an open project is filled again, and a dataset that cannot be is named', async ({
  app,
  page,
  origin,
}) => {
  await modelWith(app, 'Well');
  const map = new MapDriver(app);
  await map.open();
  await map.openDataset({ name: 'taps.geojson', content: '{"type":"Point","coordinates":[9,52]}' });
  await expect(app.grid('taps features').element).toBeVisible();
  await app.saved();
  const browser = await page.context().newCDPSession(page);
  await browser.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb' });

  await app.section('Feature types');
  await app.grid('Feature types').add('Pump');
  await expect(page.getByRole('alert')).toContainText('has been cleared');
  await app.button('Try again').click();
  await expect(page.getByRole('alert')).toContainText('lost its copy of taps.geojson');
  await app.goTo('Map');
  await app.menu('Actions for taps.geojson', 'Close');
  await app.reload();
  await app.section('Feature types');
  await expect(app.grid('Feature types').names).toHaveText(['Pump', 'Well']);
});

test('a damaged journal is named, left as it is, and read as far as it goes', async ({ app, page, origin }) => {
  await modelWith(app, 'Well', 'Pump');
  await app.saved();
  const link = page.url();
  const dump = JSON.parse(await dumpStorage(page));
  const { values: journal } = dump.stores.find(({ name }) => name === 'journal');
  journal[journal.length - 1] = 'rubbish';
  await restoreStorage(page, origin, JSON.stringify(dump));
  await page.goto(link);
  await expect(app.dialog.getByRole('heading')).toHaveText('Water could not be opened');
  await app.screenshot('damaged');
  const salvaged = await app.download(async () => {
    await app.button('Download what can be read').click();
    await expect(app.messages).toContainText('It lacks the last 1 edit');
  });
  expect(await typesIn(salvaged)).toEqual(['Well']);
  expect(await dumpStorage(page)).toContain('"rubbish"');
});

test('when the Worker dies, the model can still be downloaded, and a reload brings it back', async ({ app, page }) => {
  await modelWith(app, 'Well');
  await app.saved();
  await page
    .workers()
    .find((worker) => worker.url().includes('/main-'))
    .evaluate(() => setTimeout(() => close()));
  await expect(page.getByRole('alert')).toContainText('safe to reload');
  await app.screenshot('crashed');
  expect(await typesIn(await app.download(() => app.button('Download the model').click()))).toEqual(['Well']);
  await app.button('Reload').click();
  await expect(app.grid('Feature types').names).toHaveText(['Well']);
});

test('a view that fails to draw says so, and leaves the rest working', async ({ app, page, faults }) => {
  await page.route('**/assets/DiagramView-*.js', (route) =>
    route.fulfill({
      contentType: 'text/javascript',
      body: 'export default () => { throw new Error("A planted fault"); }',
    }),
  );
  await modelWith(app, 'Well');
  await app.goTo('Diagram');
  await expect(page.getByRole('alert')).toHaveText('A planted fault');
  expect(await typesIn(await app.download(() => app.button('Save to a file').click()))).toEqual(['Well']);
  await app.goTo('Model');
  await expect(app.grid('Feature types').names).toHaveText(['Well']);
  expect(faults.splice(0)).toEqual([expect.stringContaining('A planted fault')]);
});

test('the content security policy stops a script that is not the app’s', async ({ app: _, page, faults }) => {
  const ran = await page.evaluate(() => {
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
    return window.ran;
  });
  expect(ran).toBeUndefined();
  await expect.poll(() => faults.join()).toContain('Content Security Policy');
  faults.length = 0;
  await expect(page.locator('meta[http-equiv=Content-Security-Policy]')).toHaveAttribute(
    'content',
    /default-src 'self'/,
  );
});
