import { readFileSync } from 'node:fs';
import { readLayers } from '../../src/testing/release.ts';
import { expect, test } from '../support/story.ts';

test('Make version 2, compare it with version 1, and migrate the data', async ({ app, page, say, picture }) => {
  // The example comes with a version 2.0 of its own.
  await app.openExample();
  await app.goTo('Versions');
  await app.grid('Versions').select('2.0', 'Version');
  await app.button('Delete version').click();
  await app.submit({}, 'Delete');

  await say('Version 1.0 is approved and in use. Version 2.0 starts as a copy of it.');
  await app.button('New version…', page.getByRole('tabpanel')).click();
  await app.submit({ Comment: 'Simpler upkeep' }, 'Create');
  await expect(app.button('Version: v2.0')).toBeVisible();

  await say('Rename an attribute, and add another.');
  await app.openFeatureType('Cemetery');
  await app.attributesOf('Cemetery').set('established', 'Name', 'yearOpened');
  await app.attributesOf('Cemetery').add('website', 'varchar(200)');

  await say('Then remove a value that the data still uses.');
  await app.openConstraint('Surface');
  const surfaces = app.grid('Values of Surface');
  await surfaces.select('paving', 'Code');
  await page.keyboard.press('ControlOrMeta+Backspace');
  await expect(surfaces.row('paving')).toBeHidden();

  await say('Compare knows a rename from a removal, and says which changes can break data.');
  await app.goTo('Versions');
  await app.tab('Compare');
  await expect(page.getByRole('region', { name: 'Changes' }).getByRole('link')).toHaveText([
    /Renamed.*Cemetery.yearOpened/,
    /Added.*Cemetery.website/,
    /Removed.*Surface.paving.*Breaking/,
  ]);
  await picture('compare');

  await say('Migrate follows the rename by itself. A dry run shows what has nowhere to go.');
  await app.tab('Migrate');
  await app.button('Dry run').click();
  const counts = page.getByRole('status', { name: 'Counts' });
  await expect(counts).toContainText('; 1 orphaned value');
  await picture('migrate');

  await say('Answer its question, and the answer is kept as a rule.');
  const question = page.getByRole('form', { name: 'Path.surface' });
  await app.fill({ Answer: 'Map to "asphalt" (Asphalt)' }, question);
  await app.button('Save', question).click();
  await expect(page.getByRole('region', { name: 'Questions' })).toContainText('Nothing to ask');
  await app.button('Dry run').click();
  await expect(counts).toContainText('+ 0 orphaned; 0 orphaned values');

  await say('Nothing is lost now. The result is a new GeoPackage in the form of version 2.0.');
  const layers = await readLayers(readFileSync(await app.download(() => app.button('Download GeoPackage').click())));
  expect(layers.Cemetery_A).toMatchObject([{ name: 'Hillside Cemetery', yearOpened: 1874, website: null }]);
  expect(layers.Path.filter(({ surface }) => surface === 'asphalt')).toHaveLength(3);
});
