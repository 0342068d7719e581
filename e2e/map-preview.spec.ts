// Preview features: drawing them, their forms, and how they follow the model.
import { AxeBuilder } from '@axe-core/playwright';
import { MapDriver } from './support/map.ts';
import { Studio } from './support/studio.ts';
import { expect, test } from './support/test.ts';

/** Left of the example's cemetery, where nothing else is. */
const WEST = [
  [0.05, 0.3],
  [0.16, 0.3],
  [0.16, 0.8],
];

let map: MapDriver;
test.beforeEach(async ({ app }) => {
  map = new MapDriver(app);
  await app.openExample();
});

test('a feature is drawn beside the model, undone, kept through a reload, committed and saved', async ({
  app,
  cleanProfile,
}) => {
  await map.expectRendered('Cemetery', [{ id: 1, label: 'Hillside Cemetery', isSelected: true }]);
  await expect.poll(() => map.rendered('Grave')).toHaveLength(156);
  await map.draw('area', ...WEST);
  await map.fill({ name: '<b>West</b> {name}', ownership: 'Private' });
  await map.expectRendered('Cemetery', [
    { id: 1 },
    { id: 2, change: 'added', label: '<b>West</b> {name}', types: ['Polygon'] },
  ]);

  await app.undo('Set ownership of Cemetery 2');
  await expect(map.field('ownership')).toHaveValue('');
  await app.undo('Set name of Cemetery 2');
  await app.undo('Draw Cemetery');
  await map.expectRendered('Cemetery', [{ id: 1 }]);
  for (const step of ['Draw Cemetery', 'Set name', 'Set ownership']) await app.redo(step);
  await expect(map.field('ownership')).toHaveValue('private');

  const early = await app.savedDatabase('It lacks 1 pending change');
  expect(early.value("SELECT count(*) FROM pimPreviewValue WHERE value = 'private'")).toBe(0);

  await app.reload();
  await map.expectRendered('Cemetery', [{ id: 1 }, { id: 2, change: 'added' }]);
  await map.draw('point', [0.93, 0.7]);
  await map.fill({ name: 'East' });
  await map.commit();
  await app.reload();
  await expect(map.pending).toHaveText('None pending');

  const other = await cleanProfile();
  await other.drop(await app.saveFile());
  const elsewhere = new MapDriver(other);
  await elsewhere.open('Cemetery');
  await elsewhere.expectRendered('Cemetery', [
    { id: 1 },
    { label: '<b>West</b> {name}' },
    { label: 'East', types: ['Point'] },
  ]);
  expect((await elsewhere.rendered('Cemetery')).filter(({ change }) => change)).toEqual([]);
});

test('the form refuses illegal values in place, and an unfinished feature is not committed unasked', async ({
  app,
}) => {
  await map.open('Grave');
  await map.draw('point', WEST[0]);
  await expect(map.field('plotNumber')).toHaveAttribute('aria-required', 'true');
  await expect(map.field('capacity')).toHaveAccessibleDescription('1 to 4. How many coffins it was dug for.');
  for (const [name, text, reason] of [
    ['capacity', '9', 'outside the range Capacity (1 to 4)'],
    ['leaseEnds', '2030-02-30', 'is not a date'],
    ['plotNumber', 'A-001', 'Grave 1 already has "A-001"'],
  ]) {
    await map.enter({ [name]: text });
    await expect(map.form.getByRole('alert')).toContainText(reason);
    await expect(map.field(name)).toHaveValue(text);
    await map.field(name).press('Escape');
  }

  await map.chooseLayer('Memorial');
  await app.button('Commit').click();
  await expect(app.dialog).toContainText('Grave 157: plotNumber is required.');
  await app.button('Show it').click();
  // The form that it replaces has a plotNumber too.
  await expect(map.form).toHaveAccessibleName('Grave 157');
  await map.fill({ plotNumber: 'W-001' });
  await map.commit();

  await map.chooseLayer('Memorial');
  await map.draw('point', WEST[2]);
  await expect(map.field('material').getByRole('option')).toHaveText(['', 'Granite', 'Marble', 'Slate']);
  await expect(map.field('material')).toHaveValue('granite');
  await map.fill({ kind: 'Plaque' });
  await expect(map.field('material')).toHaveValue('bronze');
  await expect
    .poll(async () => (await map.rendered('Memorial')).at(-1))
    .toMatchObject({ category: '2', change: 'added' });
  await app.button('Roll back').click();
  await expect.poll(() => map.renderedAt('Memorial', WEST[2])).toEqual([]);
  await app.undo('Roll back 1 change');
  await expect.poll(() => map.renderedAt('Memorial', WEST[2])).toHaveLength(1);
});

test('the form follows each edit of the model, and each configuration', async ({ app }) => {
  await expect(map.field('name')).toHaveValue('Hillside Cemetery');
  await app.attributesOf('Cemetery').set('name', 'Name', 'title');
  await app.attributesOf('Cemetery').set('title', 'Length', '8');
  await expect(map.field('title')).toHaveValue('Hillside Cemetery');
  await expect(map.field('title')).toHaveAccessibleDescription(/is longer than 8 characters/);

  await app.openConstraint('Ownership');
  await app.grid('Values of Ownership').add('trust', 'Charitable trust');
  await app.openFeatureType('Cemetery');
  await map.fill({ ownership: 'Charitable trust' });

  await app.openFeatureType('Plaque');
  await expect(map.field('material')).toHaveValue('bronze');
  await map.draw('point', [0.05, 0.5]);
  await expect(map.field('kind')).toHaveValue('2');

  await map.open('Grave');
  await app.selectConfiguration('Public map');
  await expect(app.grid('Plot features').element.getByRole('columnheader')).toHaveText([
    'Row',
    'ID',
    'plotNumber',
    'plotStatus',
    'capacity',
  ]);
  await expect(map.field('plotStatus').getByRole('option')).toHaveText(['Available', 'Reserved', 'Occupied']);
  await expect(app.button('Interment', map.layers)).toBeHidden();
  await expect.poll(() => map.rendered('Plot')).toHaveLength(156);
});

test('samples fill a new layer in the current view, and a table takes rows', async ({ app }) => {
  await app.selectConfiguration('City parks');
  await map.open('Tree');
  await app.button('Samples').click();
  await map.expectRendered('Tree', Array(20).fill({ change: 'added', types: ['Point'] }));
  await map.commit();

  await map.chooseLayer('Interment');
  await app.button('Add a row').click();
  await expect(map.form).toContainText('Added');
  await map.fill({ registerEntry: '900', buriedOn: '2001-02-03', plotNumber: 'A-001' });
  await app.grid('Interment features').expectCell('106', 'buriedOn', '2001-02-03');
  await app.command('Generate samples for several');
  await app.submit({ 'Features of each type': '3' }, 'Generate');
  await expect(map.pending).toHaveText('22 pending');
  await map.commit();
});

test('a line is drawn by keyboard alone, in a view without accessibility faults', async ({ app, page }) => {
  await map.open('Path');
  await app.command('Draw a line');
  await expect(page.getByRole('region', { name: 'Map canvas' })).toBeFocused();
  for (const key of ['Space', 'ArrowRight', 'Space', 'ArrowDown', 'Space', 'ControlOrMeta+Z', 'Enter']) {
    await page.keyboard.press(key);
    await map.settled();
  }
  await expect(map.form).toContainText('LineString, 2 vertices');
  await expect.poll(async () => (await map.rendered('Path')).at(-1)).toMatchObject({ id: 7, change: 'added' });
  for (const tab of ['Feature', /^Changes/]) {
    await app.tab(tab);
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  }
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(map.pending).toHaveText('None pending');
});

test('a second tab shows what is drawn in the first, and draws once it has taken over', async ({
  app,
  page,
  context,
}, testInfo) => {
  await map.settled();
  await app.saved();
  const second = new Studio(await context.newPage(), testInfo);
  const follower = new MapDriver(second);
  await second.page.goto(page.url());
  await follower.expectRendered('Cemetery', [{ id: 1 }]);
  await map.draw('point', WEST[0]);
  await follower.expectRendered('Cemetery', [{ id: 1 }, { id: 2, change: 'added' }]);
  await second.button('Roll back').click();
  await expect(second.messages).toContainText('read-only here');

  await second.button('Edit it here instead').click();
  await expect(second.button('Edit it here instead')).toBeHidden();
  await follower.draw('point', WEST[2]);
  for (const tab of [follower, map]) await tab.expectRendered('Cemetery', [{ id: 1 }, { id: 2 }, { id: 3 }]);
});
