import { expect, test } from './support/test.ts';

test.beforeEach(({ app }) => app.openExample());

test('a profile is made by ticking, and shows where each value comes from', async ({ app, page }) => {
  await app.menu(/^Current user/, 'Parks department');
  await app.command('New profile or extension');
  await app.fill({ Name: 'Village', Path: false, Interment: false });
  await app.screenshot('derive');
  await app.submit({}, 'Create profile');
  await expect(app.button('Configuration: Village')).toBeVisible();
  await expect(page.getByRole('link', { name: 'Feature types 7' })).toBeVisible();

  const grid = app.attributesOf('Cemetery');
  await grid.set('address', 'Length', '80');
  await grid.toggle('ownership', 'Keep');
  await expect(grid.row('ownership').getByRole('img', { name: 'Left out' })).toBeVisible();
  await expect(grid.row('name').getByRole('img', { name: 'Inherited' })).toBeVisible();
  await expect(app.button('Reset length')).toHaveAttribute('title', /Gold has 200/);
  await app.screenshot('provenance');

  for (const [act, reason] of [
    [() => grid.type('address', 'Length', '201'), 'can only be shortened'],
    [() => grid.toggle('name', 'Keep'), 'cannot be left out: it is mandatory'],
    [
      () => grid.select('address', 'Type').then(() => page.keyboard.press('Enter')),
      'only Gold can change its data type',
    ],
  ]) {
    await act();
    await expect(page.getByRole('alert')).toContainText(reason);
    await page.keyboard.press('Escape');
  }

  await app.button('Reset length').click();
  await grid.expectCell('address', 'Length', '200');
  await app.openFeatureType('Path');
  await app.button('Restore').click();
  await expect(page.getByRole('link', { name: 'Feature types 8' })).toBeVisible();
  await app.goTo('Configurations');
  await expect(page.getByRole('link', { name: /^Village/ })).toContainText('Profile · Parks department');
});

test("a parent's edit says which configurations it repaired, and its new feature type is offered", async ({
  app,
  page,
}) => {
  await app.openFeatureType('Grave');
  await app.attributesOf('Grave').toggle('leaseEnds', 'Required');
  await expect(app.messages).toContainText('In Public map, Plot.leaseEnds was restored');

  await app.section('Feature types');
  await app.grid('Feature types').add('Chapel');
  await app.goTo('Configurations');
  const matrix = app.grid('Feature types by configuration');
  await matrix.expectCell('Chapel', 'City parks', 'yes');
  await matrix.expectCell('Chapel', 'Public map', /on offer/);
  await app.screenshot('matrix');
  await matrix.toggle('Chapel', 'Public map');
  await matrix.expectCell('Chapel', 'Public map', 'yes');
  await matrix.toggle('Memorial', 'City parks');
  await matrix.expectCell('Headstone', 'City parks', /left out/);
  await expect(page.getByRole('link', { name: /^City parks/ })).toContainText('8 types');
});

test('submit, withdraw, reject and approve, with the locks that follow', async ({ app, page }) => {
  await app.goTo('Configurations');
  await page.getByRole('link', { name: /^Public map/ }).click();
  await expect(app.button('Submit')).toHaveAttribute(
    'title',
    'Gold must be approved before Public map can be submitted.',
  );

  await page.getByRole('link', { name: /^Gold/ }).click();
  const status = page.getByRole('banner').first();
  for (const [button, expected] of [
    ['Submit', 'Submitted'],
    ['Withdraw', 'Under construction'],
    ['Submit', 'Submitted'],
    ['Reject', 'Rejected'],
    ['Submit', 'Submitted'],
  ]) {
    await app.button(button).click();
    await expect(status).toContainText(expected);
  }
  await app.button('Approve').click();
  await app.submit({}, 'Approve');

  await app.openFeatureType('Cemetery');
  await app.attributesOf('Cemetery').select('address', 'Name');
  await page.keyboard.press('x');
  await expect(page.getByRole('alert')).toHaveText('Gold is approved, which is final. Change it in a new version.');
  await app.screenshot('locked');
  await app.button('New version…').click();
  await app.submit({}, 'Create');
  await app.attributesOf('Cemetery').set('address', 'Name', 'street');
  await expect(status).toContainText('v3.0');
});

test('users are added, and a configuration is renamed, handed over and deleted', async ({ app, page }) => {
  await app.command('Manage users');
  await app.grid('Users').add('Survey office');
  await page.getByRole('link', { name: /^City parks/ }).click();
  await app.setField('Name', 'Grounds staff');
  await page.getByRole('combobox', { name: 'Owner' }).selectOption({ label: 'Survey office' });
  await expect(page.getByRole('link', { name: /^Grounds staff/ })).toContainText('Survey office');
  await app.menu('Actions for Grounds staff', 'Delete Grounds staff');
  await expect(app.dialog).toContainText('Tree');
  await app.submit({}, 'Delete');
  await expect(app.button('Configuration: Gold')).toBeVisible();
  await app.undo('Delete Grounds staff');
});
