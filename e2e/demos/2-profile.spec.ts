import { readFileSync } from 'node:fs';
import { expect, test } from '../support/story.ts';

test('Derive a profile, and export its schemas', async ({ app, map, page, say, picture }) => {
  await app.openExample();
  await map.settled();

  await say('This is a whole standard for cemeteries. Its full form is called Gold.');
  await app.goTo('Diagram');
  await expect(page.getByRole('main')).toContainText('is divided into');
  await picture('diagram');

  await say('A village needs less. It derives a profile, and unticks what it does not keep.');
  await app.goTo('Configurations');
  await app.button(/^Derive/).click();
  await app.submit({ Name: 'Village', Path: false, Interment: false }, 'Create profile');
  await expect(app.button('Configuration: Village')).toBeVisible();
  await picture('configurations');

  await say('A profile may leave out, rename and tighten. Each difference from Gold is marked.');
  await app.openFeatureType('Grave');
  const grave = app.attributesOf('Grave');
  await grave.toggle('leaseEnds', 'Keep');
  await grave.set('capacity', 'Name', 'coffins');
  await expect(grave.row('leaseEnds').getByRole('img', { name: 'Left out' })).toBeVisible();
  await expect(map.field('coffins')).toBeVisible();
  await picture('editor');

  await say('It may not loosen, so the village’s data always fits the standard.');
  await grave.type('plotNumber', 'Length', '20');
  await expect(page.getByRole('alert')).toContainText('can only be shortened');

  await say('Export shows what each target will get, and what it renames or loses.');
  await page.keyboard.press('Escape');
  await app.button('Export').click();
  const preview = app.dialog.getByRole('group', { name: 'Schema text' });
  await expect(preview).toContainText('CREATE TABLE');
  await picture('export');
  const download = async () =>
    readFileSync(await app.download(() => app.button('Download', app.dialog).click()), 'utf8');
  const sql = await download();
  expect(sql).toMatch(/coffins"? smallint/);
  expect(sql).not.toMatch(/lease_?ends|TABLE \S*interment/i);

  await say('The same profile as JSON Schema…');
  await app.fill({ 'JSON Schema': true });
  await expect(preview).toContainText('$schema');
  expect(await download()).toContain('"coffins"');

  await say('…and for ArcGIS. One model keeps them all in step.');
  await app.fill({ 'Esri XML workspace': true });
  await expect(preview).toContainText('esri:Workspace');
  expect(await download()).toContain('<Name>coffins</Name>');
});
