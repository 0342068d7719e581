import { spawnSync } from 'node:child_process';
import { expect, PIM, test } from './support/test.ts';

test.beforeEach(({ app }) => app.openExample());

test('the palette finds a list value by its label and leads to its cell', async ({ app, page }) => {
  await page.keyboard.press('ControlOrMeta+K');
  await app.dialog.getByRole('combobox').fill('mown');
  await expect(app.dialog.getByRole('option')).toHaveText([/Surface › grass/]);
  await page.keyboard.press('Enter');
  await expect(app.grid('Values of Surface').cursor).toHaveText('grass');
  await expect(app.grid('Values of Surface').element).toBeFocused();
});

test('the shortcuts sheet lists keys that work', async ({ app, page }) => {
  await page.keyboard.press('ControlOrMeta+/');
  await expect(app.dialog).toContainText('Next in the sidebar');
  await app.screenshot('shortcuts');
  await page.keyboard.press('Escape');
  await expect(app.dialog).toBeHidden();
  await page.keyboard.press('Alt+J');
  await expect(app.attributesOf('Section').element).toBeVisible();
});

test('the address holds the view, version, configuration and selection', async ({ app, page }) => {
  await app.selectVersion('1.0');
  await app.selectConfiguration('Public map');
  await app.openFeatureType('Plot');
  const link = page.url();
  await app.goTo('Configurations');
  await page.goBack();
  await expect(app.attributesOf('Plot').element).toBeVisible();
  await page.goForward();
  await expect(app.grid('Feature types by configuration').element).toBeVisible();

  await app.saved();
  await page.goto('about:blank');
  await page.goto(link);
  await expect(app.attributesOf('Plot').element).toBeVisible();
  await expect(app.button('Version: v1.0')).toBeVisible();
});

test('the history panel jumps to any step', async ({ app, page }) => {
  const grid = app.attributesOf('Cemetery');
  for (const [from, to] of [
    ['address', 'one'],
    ['one', 'two'],
    ['two', 'three'],
  ])
    await grid.set(from, 'Name', to);
  await app.button(/^History/).click();
  const history = page.getByRole('region', { name: 'History' });
  await app.button('Rename address to one', history).click();
  await expect(grid.row('one')).toBeVisible();
  await app.screenshot('history');
  await app.button(/^Rename two to three/, history).click();
  await expect(grid.row('three')).toBeVisible();
  await app.button('As it was opened', history).click();
  await expect(grid.row('address')).toBeVisible();
});

test('problems are live, lead to their cell, offer fixes, and are what pim check prints', async ({ app, page }) => {
  await app.attributesOf('Cemetery').set('address', 'Name', 'street address');
  await app.attributesOf('Cemetery').set('ownership', 'Type', 'int16');
  await app.openFeatureType('Path');
  await app.button(/^Problems 2/).click();
  const list = page.getByRole('list', { name: 'Problems' });

  const path = await app.saveFile();
  const checked = spawnSync(process.execPath, [PIM, 'check', path, '--json']).stdout;
  await expect(list.getByRole('link')).toHaveText(JSON.parse(checked).problems.map(({ message }) => message));

  await list.getByRole('link', { name: /does not suit Ownership/ }).click();
  await expect(app.attributesOf('Cemetery').cursor).toHaveText('Ownership');
  await app.screenshot('problems');
  await app.button('Rename to street_address').click();
  await expect(app.attributesOf('Cemetery').row('street_address')).toBeVisible();
  await expect(list.getByRole('listitem')).toHaveCount(1);
});
