import AxeBuilder from '@axe-core/playwright';
import { MapDriver } from './support/map.ts';
import { expect, test } from './support/test.ts';

async function expectAccessible(page, place, narrow = (axe) => axe) {
  const { violations } = await narrow(new AxeBuilder({ page }).setLegacyMode()).analyze();
  const grave = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  const found = grave.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 160)}`);
  expect.soft(found, place).toEqual([]);
}

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing serious in any view, in ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    const main = page.getByRole('main');
    const map = new MapDriver(app);
    /** `content` is the part of the view that comes last. The themes differ only in colour. */
    const check = async (place, content) => {
      await expect(content).toBeVisible();
      await expectAccessible(page, place, (axe) => (colorScheme === 'dark' ? axe.withRules('color-contrast') : axe));
    };

    await check('welcome', app.button(/^Open the example/));
    await app.openExample();
    await app.selectConfiguration('Public map');
    await app.openFeatureType('Plot');
    await check('feature type', map.field('plotNumber'));
    await app.openConstraint('PlotStatus');
    await app.button(/^History/).click();
    await check('list and history', page.getByText('As it was opened'));
    await app.button(/^History/).click();

    const contents = {
      Diagram: app.button('Cemetery', main),
      Map: app.grid('Plot features').row('1'),
      Configurations: app.grid('Feature types by configuration').row('Path'),
      Validate: main.getByRole('listbox', { name: 'Findings' }),
      Versions: app.grid('Versions').row('1.0'),
    };
    const views = await page.getByRole('navigation', { name: 'Views' }).getByRole('link').allTextContents();
    expect(views.toSorted()).toEqual(['Model', ...Object.keys(contents)].toSorted());
    for (const [view, content] of Object.entries(contents)) {
      await app.goTo(view);
      await check(view, content);
    }
    await app.tab('Compare');
    await check('compare', main.getByRole('region', { name: 'Changes' }).getByRole('link').first());
    await app.tab('Migrate');
    await app.button('Dry run').click();
    await check('migrate', main.getByRole('table', { name: 'Report' }));
  });
}

test('axe finds nothing serious in the main dialogs, in either theme', async ({ app, page }) => {
  const check = async (place, content = app.button('Close', app.dialog)) => {
    await expect(content).toBeVisible();
    await expectAccessible(page, place, (axe) => axe.include('[role=dialog]'));
    await page.emulateMedia({ colorScheme: 'dark' });
    await expectAccessible(page, `${place}, dark`, (axe) => axe.include('[role=dialog]').withRules('color-contrast'));
    await page.emulateMedia({ colorScheme: 'light' });
    await page.keyboard.press('Escape');
    await expect(app.dialog).toBeHidden();
  };
  // Without a map behind the dialogs, a change of theme is quick.
  const wells = { name: 'wells.csv', content: 'Layer,Geometry,Field,Type\nWell,Point,depth,Double' };
  await app.import(wells);

  await app.drop(wells);
  await check('import', app.dialog.getByText('depth'));
  await app.command('Export');
  await check('export', app.dialog.getByText('CREATE').first());
  await app.button(/^Search/).click();
  await check('palette', app.dialog.getByRole('option').first());
  for (const command of [
    'New feature type',
    'New relationship',
    'New profile or extension',
    'New version',
    'Delete feature type',
    'Keyboard shortcuts',
  ]) {
    await app.command(command);
    await check(command);
  }
});
