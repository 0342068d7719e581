import { readFileSync } from 'node:fs';
import { Studio } from './support/studio.ts';
import { expect, test } from './support/test.ts';

test('a project comes back after a reload, on a new visit, and from its file in a clean profile', async ({
  app,
  page,
  origin,
  cleanProfile,
}) => {
  await app.screenshot('welcome');
  await app.openExample();
  await app.attributesOf('Cemetery').set('address', 'Name', 'street');
  await app.attributesOf('Cemetery').set('ownership', 'Name', 'undone');
  await app.undo();
  const expected = ['name', 'status', 'ownership', 'yearOpened', 'street'];
  await app.reload();
  await expect(app.attributesOf('Cemetery').names).toHaveText(expected);

  await page.goto('about:blank');
  await page.goto(origin);
  await expect(app.button('Model: Cemeteries')).toBeVisible();

  const other = await cleanProfile();
  await other.drop(await app.saveFile());
  await other.openFeatureType('Cemetery');
  await expect(other.attributesOf('Cemetery').names).toHaveText(expected);
});

test('recent models are listed, reopened and deleted', async ({ app, page }) => {
  await app.newModel('First');
  await app.grid('Feature types').add('Kept');
  await app.command('New model');
  await app.submit({ Name: 'Second' }, 'Create');
  await expect(app.button('Model: Second')).toBeVisible();
  await app.command('Close the model');
  const recent = page.getByRole('region', { name: 'Recent models' }).getByRole('link');
  await expect(recent).toContainText(['Second', 'First']);
  await app.screenshot('recent');
  await app.button('Delete Second').click();
  await app.submit({}, 'Delete');
  await expect(recent).toHaveCount(1);
  await recent.click();
  await expect(app.grid('Feature types').names).toHaveText(['Kept']);
});

test('a file that is not what it claims to be gets a clear message, and the open project stays', async ({
  app,
  page,
}) => {
  await app.openExample();
  await app.attributesOf('Cemetery').set('address', 'Name', 'street');
  const whole = readFileSync(await app.saveFile());
  for (const [name, content, message] of [
    ['cut.pim', whole.subarray(0, 20_000), /cut\.pim: .*damaged or cut short/],
    ['empty.pim', '', /empty\.pim: .*empty/],
    ['letter.pim', 'Dear modeller,\nhere it is.', /letter\.pim: .*not a/],
    ['picture.xlsx', Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex'), /picture\.xlsx: .*not a/],
  ]) {
    await app.drop({ name, content });
    await expect(page.getByRole('alert').filter({ hasText: message })).toBeVisible();
  }
  await expect(app.attributesOf('Cemetery').row('street')).toBeVisible();
  await app.undo('Rename address to street');
});

test('a second tab does not overwrite the first, and can take over', async ({ app, page, context }, testInfo) => {
  await app.openExample();
  await app.attributesOf('Cemetery').set('address', 'Name', 'street');
  await app.saved();
  const second = new Studio(await context.newPage(), testInfo);
  await second.page.goto(page.url());
  await second.button('Edit it here instead').click();
  await expect(second.attributesOf('Cemetery').row('street')).toBeVisible();
  await expect(page.getByText('This model is open in another tab')).toBeVisible();
});
