// Reading and importing can be cancelled, and then leave no trace.
import { MapDriver } from './support/map.ts';
import { expect, test } from './support/test.ts';
import { stall } from './support/worker.ts';

const dictionary = (type) => ({
  name: `${type}.csv`,
  content: `Feature Class,Geometry,Field Name,Type,Required\n${type},Point,depth,Double,No\n`,
});
const points = (name) => ({
  name: `${name}.geojson`,
  content: JSON.stringify({ type: 'Feature', properties: {}, geometry: { type: 'Point', coordinates: [5, 45] } }),
});

test('a dataset whose opening is cancelled is not opened', async ({ app, page }) => {
  await app.newModel('Water');
  const map = new MapDriver(app);
  await map.open();
  const release = await stall(page, 'format');
  await map.openDataset(points('Unwanted'));
  await expect(page.getByRole('progressbar')).toHaveAttribute('value', '0.3');
  await app.screenshot('opening');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('progressbar')).toBeHidden();
  release();

  await map.openDataset(points('Wanted'));
  await expect(app.messages).toContainText('Opened Wanted.geojson');
  await expect(map.layers).not.toContainText('Unwanted');
  await expect(app.messages).not.toContainText('ancelled');
});

test('an import that is cancelled while it is read, or after it is accepted, changes nothing', async ({
  app,
  page,
}) => {
  await app.newModel('Water');
  const release = await stall(page, 'detect');
  await app.drop(dictionary('Pump'));
  await app.button('Cancel').click();
  await expect(page.getByRole('progressbar')).toBeHidden();
  release();

  await app.drop(dictionary('Tank'));
  await expect(app.dialog).toHaveAccessibleName('Import Tank.csv');
  await expect(app.button('Import', app.dialog)).toBeEnabled();
  const cancel = await app.button('Cancel', app.dialog).elementHandle();
  await app.button('Import', app.dialog).evaluate((accept, other) => {
    accept.click();
    other.click();
  }, cancel);
  await expect(app.dialog).toBeHidden();

  await app.import(dictionary('Well'), { 'Merged into': true });
  await expect(app.grid('Feature types').names).toHaveText(['Well']);
});
