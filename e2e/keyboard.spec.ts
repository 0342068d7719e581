// Nothing here may click, focus or fill: the keyboard is all that this user has.
import { readFileSync } from 'node:fs';
import { expect, test } from './support/test.ts';

const MOST_TABS = 40;

test('a model is built and exported by keyboard alone', async ({ app, page }) => {
  const { keyboard } = page;
  const press = async (...keys) => {
    for (const key of keys) await keyboard.press(key);
  };
  const tabTo = async (control, key = 'Tab') => {
    await expect(control).toBeVisible();
    const hasFocus = () => control.evaluate((element) => element === document.activeElement);
    for (let tabs = 0; tabs < MOST_TABS && !(await hasFocus()); tabs++) await press(key);
    await expect(control).toBeFocused();
  };
  const nameField = app.dialog.getByLabel('Name', { exact: true });
  const startAndCancel = async () => {
    await expect(nameField).toBeFocused();
    await keyboard.type('Pond');
    await expect(nameField).toHaveValue('Pond');
    await press('Escape');
  };

  await tabTo(app.button(/^New model/));
  await press('Enter');
  await expect(nameField).toBeFocused();
  await keyboard.type('Water\n');
  await expect(app.grid('Feature types').element).toBeFocused();

  // A dialog that is cancelled gives the focus back.
  const newFeatureType = app.button(/^New feature type/, page.getByRole('main')).last();
  await tabTo(newFeatureType);
  await press('Enter');
  await startAndCancel();
  await expect(newFeatureType).toBeFocused();

  await press('Enter');
  await expect(nameField).toBeFocused();
  await keyboard.type('Reservoir');
  await press('Tab', 'A', 'Tab');
  await keyboard.type('A store of water.\n');
  const attributes = app.attributesOf('Reservoir');
  await attributes.typeRow('name', 'varchar(40)', '', ' ');
  await attributes.typeRow('lining', 'varchar(8)');

  await press('ArrowUp', 'Tab', 'Tab', 'Tab', 'Tab');
  await keyboard.type('Lining');
  await press('ArrowDown', 'Enter');
  await attributes.expectCell('lining', 'Values', 'Lining');
  await attributes.settled();
  await press('ArrowUp', 'ControlOrMeta+Enter');
  const values = app.grid('Values of Lining');
  await values.typeRow('clay', 'Puddled clay');
  await values.typeRow('concrete', 'Concrete');
  await values.expectCell('concrete', 'Label', 'Concrete');

  // The focus also comes back from a dialog that the palette has opened.
  await press('ControlOrMeta+K');
  await expect(app.dialog.getByRole('combobox')).toBeFocused();
  await keyboard.type('New feature type');
  await expect(app.dialog.getByRole('option', { selected: true })).toContainText('New feature type');
  await press('Enter');
  await startAndCancel();
  await expect(values.element).toBeFocused();

  // Out of the grid, and back to the top bar.
  await press('Escape');
  await tabTo(app.button('Export'), 'Shift+Tab');
  await press('Enter');
  await expect(app.dialog.getByRole('radio', { name: 'PostGIS', exact: true })).toBeFocused();
  await tabTo(app.dialog.getByLabel('Schema', { exact: true }));
  await keyboard.type('water');
  await expect(app.dialog.getByRole('group', { name: 'Schema text' })).toContainText(/water"?\."?reservoir/);
  await tabTo(app.button('Download', app.dialog));
  const sql = readFileSync(await app.download(() => press('Enter')), 'utf8').replaceAll('"', '');
  expect(sql).toContain('CREATE TABLE water.reservoir');
  expect(sql).toContain('name varchar(40) NOT NULL');
  expect(sql).toContain("lining IN ('clay', 'concrete')");
  expect(sql).toMatch(/geometry\(MultiPolygon/i);
  await press('Escape');
  await expect(app.button('Export')).toBeFocused();

  // The dialog opens on the format that was chosen last, from which the arrows choose another.
  await press('ControlOrMeta+E');
  await expect(app.dialog.getByRole('radio', { name: 'PostGIS', exact: true })).toBeFocused();
  await press('ArrowDown');
  const geoPackage = app.dialog.getByRole('radio', { name: 'GeoPackage' });
  await expect(geoPackage).toBeChecked();
  await press('Escape');
  await expect(app.button('Export')).toBeFocused();
  await press('Enter');
  await expect(geoPackage).toBeFocused();
});
