import { expect, test } from '../support/story.ts';

test('Build the Cemetery model from nothing, and draw a cemetery', async ({ app, map, page, say, picture }) => {
  await say('A model starts empty. It is kept in this browser, and nothing is uploaded.');
  await app.newModel('Cemeteries');

  await say('A feature type is a kind of thing on the map.');
  await app
    .button(/^New feature type/, page.getByRole('main'))
    .first()
    .click();
  await app.submit({ Name: 'Cemetery', Geometry: 'Area', Definition: 'Land for burying the dead.' }, 'Create');

  await say('Type its attributes as in a spreadsheet. A database’s name for a type is understood.');
  const attributes = app.attributesOf('Cemetery');
  await attributes.typeRow('name', 'varchar(100)', '', ' ');
  await attributes.typeRow('established', 'smallint');
  await attributes.typeRow('status', 'varchar(10)');
  await attributes.expectCell('established', 'Type', 'int16');

  await say('A new name under Values makes a list of the values that are allowed.');
  await attributes.select('status', 'Values');
  await page.keyboard.type('Status');
  for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
  await attributes.expectCell('status', 'Values', 'Status');
  for (const key of ['ArrowUp', 'ControlOrMeta+Enter']) await page.keyboard.press(key);
  const values = app.grid('Values of Status');
  await values.typeRow('open', 'Open for burials');
  await values.typeRow('closed', 'Closed');
  await values.typeRow('historic', 'Historic');
  await app.openFeatureType('Cemetery');
  await expect(map.field('status').getByRole('option')).toHaveText(['', 'Open for burials', 'Closed', 'Historic']);
  await picture('build');

  await say('Try the model at once: zoom in on the map, and draw a cemetery.');
  await map.open();
  await expect(app.grid('Cemetery features').element).toBeVisible();
  await map.lookAt([-1.77, 52.647], 16);
  await map.draw('area', [0.3, 0.3], [0.62, 0.2], [0.72, 0.55], [0.6, 0.8], [0.34, 0.75]);

  await say('The form is made from the model, and refuses what the model does not allow.');
  await map.fill({ name: 'Hillside Cemetery', status: 'Historic' });
  await map.enter({ established: 'long ago' });
  await expect(map.form.getByRole('alert')).toContainText('is not a whole number');

  await say('Put it right, and commit.');
  await map.fill({ established: '1874' });
  await map.commit();
  await map.useTool(/^Select/);
  await map.expectRendered('Cemetery', [{ label: 'Hillside Cemetery', types: ['Polygon'] }]);
  await picture('draw');

  await say('Save puts the model and its features in one .pim file, which is an SQLite database.');
  const file = await app.savedDatabase();
  expect(file.rows('SELECT code FROM pimValue ORDER BY position').flat()).toEqual(['open', 'closed', 'historic']);
  expect(file.rows('SELECT value FROM pimPreviewValue').flat().map(String).sort()).toEqual([
    '1874',
    'Hillside Cemetery',
    'historic',
  ]);
});
