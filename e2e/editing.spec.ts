import { expect, test } from './support/test.ts';

test('builds the Cemetery model from nothing, and the saved file has its rows', async ({ app }) => {
  await app.newModel('Cemeteries');
  await app.screenshot('empty');

  await app.goTo('Versions');
  await app.grid('Versions').set('1.0', 'Reference', '1-0-0');
  await app.grid('Versions').set('1.0', 'Comment', 'First version');
  await app.goTo('Configurations');
  await app.setField('Name', 'MyMasterModel');
  await app.setField('Description', 'All of version 1');

  await app.command('New feature type');
  await app.submit({ Name: 'Cemetery', Geometry: 'Area', Definition: 'Where people are buried.' }, 'Create');
  await app.setField('Code', 'CEM');
  await app.button('Also Point').click();
  await app.tab('Settings');
  await app.setField('Alias', 'BurialGround');
  await app.screenshot('settings');

  const file = await app.savedDatabase();
  const GOLD = '00000000-0000-0000-0000-000000000000';
  const featureID = file.value('SELECT featureID FROM pimFeatureType');
  const firstColumns = (table, size) => file.rows(`SELECT * FROM ${table}`).map((row) => row.slice(0, size));
  expect(featureID).toMatch(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/);
  expect(firstColumns('pimVersion', 3)).toEqual([[1, '1-0-0', 'First version']]);
  expect(firstColumns('pimFeatureType', 9)).toEqual([
    [1, featureID, 0, 'Cemetery', 'CEM', 'Where people are buried.', 'A', 'A/P', 'BurialGround'],
  ]);
  expect(firstColumns('pimConfiguration', 9)).toEqual([
    [1, GOLD, 'MyMasterModel', 'All of version 1', 'Standard/Model', null, 0, 'Gold', 1],
  ]);
  expect(firstColumns('pimConfigFeature', 9)).toEqual([[1, GOLD, featureID, 0, null, null, null, null, null]]);
});

test('a feature type, its attributes, a list and a range are made by keyboard alone, at any speed', async ({
  app,
  page,
}) => {
  const { keyboard } = page;
  await app.newModel('Water');
  await keyboard.press('Alt+N');
  await expect(app.dialog.getByLabel('Name')).toBeFocused();
  await keyboard.type('Well\n');
  const attributes = app.attributesOf('Well');
  await expect(attributes.element).toBeFocused();

  const typeRow = async (...cells) => {
    for (const [index, text] of cells.entries()) {
      if (index > 0) await keyboard.press('Tab');
      await keyboard.type(text);
    }
    await keyboard.press('Enter');
  };
  await typeRow('ref', 'varchar(12)', '', ' ');
  await typeRow('depth', 'double');
  await typeRow('lining');
  await expect(attributes.names).toHaveText(['ref', 'depth', 'lining']);
  await expect(attributes.row('ref').getByRole('gridcell')).toContainText(['ref', 'text', '12', 'yes']);
  await attributes.expectCell('depth', 'Type', 'float64');

  for (const key of ['ArrowUp', 'Tab', 'Tab', 'Tab', 'Tab']) await keyboard.press(key);
  await keyboard.type('Lining');
  for (const key of ['ArrowDown', 'Enter']) await keyboard.press(key);
  await attributes.expectCell('lining', 'Values', 'Lining');
  await keyboard.press('ArrowUp');
  await keyboard.press('ControlOrMeta+Enter');
  await expect(app.grid('Values of Lining').element).toBeFocused();
  await typeRow('01', 'Brick');
  await typeRow('02', 'Steel');
  await app.grid('Values of Lining').expectCell('02', 'Label', 'Steel');

  await keyboard.press('Alt+L');
  await expect(app.dialog.getByLabel('Name')).toBeFocused();
  await keyboard.type('Depth');
  for (const key of ['Tab', 'ArrowDown']) await keyboard.press(key);
  await expect(app.dialog.getByRole('radio', { name: /^Range/ })).toBeChecked();
  await keyboard.press('Enter');
  await expect(page.getByLabel('Minimum')).toBeFocused();
  await keyboard.type('> 0');
  await keyboard.press('Tab');
  await keyboard.type('300\n');
  await expect(page.getByLabel('Maximum')).toHaveAttribute('data-clean');

  const file = await app.savedDatabase();
  expect(file.rows('SELECT code, label FROM pimValue ORDER BY position')).toEqual([
    ['01', 'Brick'],
    ['02', 'Steel'],
  ]);
  expect(
    file.rows(
      "SELECT minValue, minInclusive, maxValue, maxInclusive FROM pimConstraint WHERE constraintName = 'Depth'",
    ),
  ).toEqual([['0', 0, '300', 1]]);
});

test.describe('in the example', () => {
  test.beforeEach(({ app }) => app.openExample());

  test('a refused edit keeps what was typed and says why, in place', async ({ app, page }) => {
    const grid = app.attributesOf('Cemetery');
    await grid.type('address', 'Name', 'STATUS');
    await expect(page.getByRole('alert')).toHaveText('Cemetery already has an attribute named status.');
    await expect(grid.editor).toHaveValue('STATUS');
    await app.screenshot('refused');
    await grid.select('name', 'Type');
    await expect(grid.editor).toBeFocused();
    await page.keyboard.press('End');
    await page.keyboard.type('_2\n');
    await expect(grid.row('STATUS_2')).toBeVisible();

    await grid.type('yearOpened', 'Default', '999');
    await expect(page.getByRole('alert')).toContainText('outside the range Year (1000 to 2100)');
    await page.keyboard.press('Escape');
    await grid.expectCell('yearOpened', 'Default', '');

    const name = page.getByRole('textbox', { name: 'Name', exact: true });
    await name.fill('grave');
    await name.press('Enter');
    await expect(page.getByRole('alert')).toContainText('already a feature type named');
    await expect(name).toHaveValue('grave');
    await name.press('Escape');

    await grid.select('name', 'Length');
    await page.keyboard.type('long');
    await page.getByRole('treeitem', { name: 'Path' }).click();
    await expect(page.getByRole('alert')).toContainText('"long" is not a length');
  });

  test('rows are sorted, filtered, reordered, filled and copied', async ({ app, page }) => {
    const grid = app.attributesOf('Cemetery');
    const heading = grid.element.getByRole('columnheader', { name: 'Name' }).getByRole('button');
    await heading.click();
    await expect(grid.names).toHaveText(['address', 'name', 'ownership', 'status', 'yearOpened']);
    await heading.click();
    await heading.click();
    await grid.filterBox.fill('burial');
    await expect(grid.names).toHaveText(['status', 'yearOpened']);
    // An edit does not take its row out from under the cursor.
    await grid.set('status', 'Definition', 'Open or not.');
    await expect(grid.names).toHaveText(['status', 'yearOpened']);
    await grid.filterBox.clear();

    await grid.select('address', 'Name');
    for (const key of ['Alt+ArrowUp', 'Alt+ArrowUp']) await page.keyboard.press(key);
    await expect(grid.names).toHaveText(['name', 'status', 'address', 'ownership', 'yearOpened']);
    await grid.row('yearOpened').getByRole('rowheader').click();
    await grid.row('yearOpened').getByRole('rowheader').dragTo(grid.row('name').getByRole('rowheader'));
    await expect(grid.names).toHaveText(['yearOpened', 'name', 'status', 'address', 'ownership']);

    await grid.select('name', 'Length');
    for (const key of ['Shift+ArrowDown', 'Shift+ArrowDown', 'ControlOrMeta+D']) await page.keyboard.press(key);
    await grid.expectCell('address', 'Length', '100');
    for (const key of ['Shift+Home', 'ControlOrMeta+C']) await page.keyboard.press(key);
    await expect
      .poll(() => page.evaluate(() => navigator.clipboard.readText()))
      .toBe('name\ttext\t100\nstatus\ttext\t100\naddress\ttext\t100');
    await app.undo('Fill 3 rows');
    await grid.expectCell('address', 'Length', '200');
  });

  test('pasting 300 rows is one undo step, and says which rows it could not take', async ({ app, page }) => {
    const grid = app.attributesOf('Cemetery');
    const rows = Array.from({ length: 300 }, (_, index) => [
      `field${index + 1}`,
      index % 2 ? 'Long Integer' : 'String',
      '20',
      index % 3 ? 'N' : 'Y',
    ]);
    rows[9][1] = 'wibble';
    rows[99][0] = 'FIELD1';
    rows[198].push('NoSuchList');
    await grid.goToNewRow();
    await grid.paste(rows);
    await expect(app.dialog.getByRole('heading')).toHaveText('Pasted 297 of 300 rows');
    await expect(app.dialog.getByRole('row')).toContainText([
      'Why not',
      '10field10"wibble" is not a data type',
      '100FIELD1Cemetery already has',
      '199field199There is no list',
    ]);
    await app.screenshot('paste-report');
    await app.button('Done').click();
    await expect(page.getByRole('tab', { name: 'Attributes 302' })).toBeVisible();
    await expect(grid.row('field1').getByRole('gridcell')).toContainText(['field1', 'text', '20', 'yes']);
    await grid.goToNewRow();
    await grid.paste([['last', 'text']]);
    await expect(grid.cursor).toHaveText('last');
    await expect(grid.cursor).toBeInViewport({ ratio: 0.9 });
    await app.undo();
    await app.undo('Paste 300 rows');
    await expect(page.getByRole('tab', { name: 'Attributes 5' })).toBeVisible();
  });

  test('a pasted block with headings finds its columns and rows by name', async ({ app }) => {
    const grid = app.attributesOf('Cemetery');
    await grid.select('name', 'Type');
    await grid.paste([
      ['Description', 'Field Name', 'Nullable', 'Data Type', 'Steward'],
      ['Where post goes.', 'address', 'No', 'Text', 'x'],
      ['Its size.', 'hectares', 'Yes', 'NUMBER(6,2)', 'y'],
    ]);
    await expect(app.messages).toContainText('There is no place here for column "Steward".');
    await grid.expectCell('address', 'Required', 'yes');
    await grid.expectCell('address', 'Definition', 'Where post goes.');
    await expect(grid.row('hectares').getByRole('gridcell')).toContainText(['hectares', 'decimal', '6,2', 'no']);
  });

  test('deleting shows what depends on the element, and one undo brings it all back', async ({ app, page }) => {
    await app.openFeatureType('Grave');
    await app.menu('Actions for Grave', 'Delete feature type');
    await expect(app.dialog).toContainText('GraveInterments and GraveMemorials');
    await expect(app.dialog).toContainText('City parks and Public map');
    await app.screenshot('delete');
    await app.submit({}, 'Delete');
    await expect(page.getByRole('link', { name: 'Relationships 1' })).toBeVisible();
    await app.undo('Delete Grave');
    await expect(page.getByRole('link', { name: 'Relationships 3' })).toBeVisible();
    await expect(app.attributesOf('Grave').names).toHaveCount(4);
  });

  test('an attribute is added to many feature types, shown where it is used, and merged', async ({ app, page }) => {
    await app.command('Add an attribute to many');
    await app.fill({
      Name: 'remark',
      Length: '80',
      Definition: 'Anything else.',
      Cemetery: true,
      Grave: true,
      Asset: true,
      Path: true,
    });
    await app.screenshot('add-to-many');
    await app.submit({}, 'Add to 3 feature types');
    await app.attributesOf('Cemetery').select('remark', 'Name');
    await expect(page.getByText('Used by')).toBeVisible();
    await page.getByRole('link', { name: 'Grave', exact: true }).click();
    await expect(app.attributesOf('Grave').cursor).toHaveText('remark');

    await app.openFeatureType('Section');
    await app.attributesOf('Section').add('note');
    await app.section('Attributes');
    await app.grid('Attributes').filterBox.fill('note');
    await app.grid('Attributes').select('note', 'Name');
    await app.menu('More actions for Attributes', 'Merge into another');
    await app.submit({ 'Merge into': 'remark – Anything else.' }, 'Merge');
    await app.grid('Attributes').expectCell('remark', 'Uses', '4');
    await app.openFeatureType('Section');
    await app.attributesOf('Section').expectCell('note', 'Definition', 'Anything else.');
  });

  test('subtypes, relationships, patterns and duplicates are editable', async ({ app, page }) => {
    await app.openFeatureType('Memorial');
    await app.tab('Subtypes');
    await app.grid('Subtypes of Memorial').add('Cross');
    await app.grid('Subtypes of Memorial').expectCell('Cross', 'Feature number', '3');
    await app.screenshot('subtypes');
    await app.openFeatureType('Cross');
    await app.attributesOf('Cross').set('material', 'Default', 'wood');
    await expect(app.button('Reset default')).toBeVisible();

    await app.tab('Relationships');
    await app.button('Add').click();
    await app.submit({ Destination: 'Path' }, 'Create');
    await app.grid('Relationships').set('CrossPath', 'Cardinality', 'm:n');

    await app.openConstraint('PlotNumber');
    await app.setField('Pattern', '[A-Z]-\\d+');
    await page.getByLabel('Try a value').fill('B-7');
    await expect(page.getByText('It matches.')).toBeVisible();
    await app.menu('Actions for PlotNumber', 'Duplicate pattern');
    await expect(page.getByRole('textbox', { name: 'Name' })).toHaveValue('PlotNumberCopy');

    const file = await app.savedDatabase();
    expect(
      file.rows(
        "SELECT featureName, defaultValue FROM pimAttributeView WHERE configurationName = 'Cemeteries' AND versionID = 2 AND attributeName = 'material' ORDER BY 1",
      ),
    ).toEqual([
      ['Cross', 'wood'],
      ['Headstone', 'granite'],
      ['Memorial', null],
      ['Plaque', 'bronze'],
    ]);
    expect(file.value("SELECT cardinality FROM pimRelatedFeature WHERE relationshipName = 'CrossPath'")).toBe('m:n');
  });

  test('versions are created, edited and deleted, and 1.10 is pointed out', async ({ app }) => {
    await app.goTo('Versions');
    await app.button('New version…').click();
    await app.fill({ 'Version number': '2.10' });
    await expect(app.dialog).toContainText('2.10 is 2.1');
    await app.submit({}, 'Create');
    const grid = app.grid('Versions');
    await grid.expectCell('2.1', 'Came from', '2.0');
    await app.screenshot('versions');
    await grid.set('2.1', 'Version', '3');
    await grid.select('3.0', 'Version');
    await app.button('Delete version').click();
    await app.submit({}, 'Delete');
    await expect(grid.row('3.0')).toBeHidden();
    await app.undo('Delete version 3.0');
    await grid.expectCell('3.0', 'Feature types', '9');
  });

  test('what is typed is kept when a key changes the view', async ({ app, page }) => {
    await app.attributesOf('Cemetery').select('address', 'Name');
    await page.keyboard.type('street');
    await page.keyboard.press('Alt+2');
    await expect(app.button('Cemetery')).toContainText('street');
  });

  test("a user's text stays text", async ({ app, page }) => {
    const hostile = '<img src=x onerror=alert(1)>"; DROP TABLE pimAttribute; --';
    await app.attributesOf('Cemetery').set('address', 'Name', hostile);
    await app.setField('Definition', hostile);
    await app.reload();
    await expect(app.attributesOf('Cemetery').row(hostile)).toBeVisible();
    await expect(page.getByRole('textbox', { name: 'Definition' })).toHaveValue(hostile);
  });
});

test("the next feature type has none of the last one's filter, cursor or typing", async ({ app, page }) => {
  await app.newModel('Water');
  for (const type of ['Pump', 'Well']) await app.grid('Feature types').add(type);
  const [pump, well] = [app.attributesOf('Pump'), app.attributesOf('Well')];
  await app.openFeatureType('Well');
  for (const name of ['depth', 'bore']) await well.add(name);
  await app.openFeatureType('Pump');
  for (const name of ['power', 'maker']) await pump.add(name);
  await pump.filterBox.fill('maker');
  await pump.select('maker', 'Definition');
  await page.keyboard.type('Who built it');
  await page.keyboard.press('Alt+J');

  await expect(well.names).toHaveText(['depth', 'bore']);
  await expect(well.filterBox).toHaveValue('');
  await expect(well.cursor).toHaveText('depth');
  await well.expectCell('depth', 'Definition', '');
  await page.keyboard.press('Alt+K');
  await pump.expectCell('maker', 'Definition', 'Who built it');
});
