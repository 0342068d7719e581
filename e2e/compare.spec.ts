import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { Release } from '../src/testing/release.ts';
import { expect, test } from './support/test.ts';

const changesOf = (page) => page.getByRole('region', { name: 'Changes' }).getByRole('link');

test('changes are filtered, exported, and lead to their elements', async ({ app, page }) => {
  await app.openExample();
  await app.command('Compare versions');
  const changes = changesOf(page);
  await expect(page.getByRole('status', { name: 'Summary' })).toHaveText('5 changes, none breaking');
  await expect(changes.first()).toHaveText(/Renamed.*Cemetery.yearOpened.*before: established.*after: yearOpened/);
  const notes = await app.download(() => app.button('Release notes').click());
  expect(readFileSync(notes, 'utf8')).toContain('- List value **Ownership.national** (was military)');
  await app.screenshot('versions');

  await app.fill({ From: '1.0 / City parks', To: '2.0 / Public map', 'Breaking only': true }, page);
  await expect(changes).toHaveCount(7);
  expect((await new AxeBuilder({ page }).include('main').analyze()).violations).toEqual([]);
  await page.getByRole('searchbox', { name: 'Filter the changes' }).fill('path.');
  await expect(changes).toHaveText([/Removed.*Path.lit.*Breaking/]);

  await changes.click();
  await expect(app.button('Configuration: City parks')).toBeVisible();
  await expect(app.attributesOf('Path').element).toBeVisible();
  await page.goBack();
  await expect(page.getByLabel('To', { exact: true }).locator(':checked')).toHaveText('2.0 / Public map');
  await changes.first().focus();
  await page.keyboard.press('End');
  await expect(changes.last()).toBeFocused();
});

test('an extension is carried forward with a choice for each conflict, as one step', async ({ app, page }) => {
  const release = new Release();
  release.next.addFeatureType('Tree');
  release.remove('Path');
  await app.drop(await release.toFile());
  await app.command('Compare versions');
  await app.button('Carry forward…').click();
  await app.fill({ Configuration: '2.0 / City parks' });
  await expect(app.dialog.getByRole('rowheader')).toHaveText([
    /^Path/,
    /^TreeThere is already a feature type named Tree/,
  ]);
  await app.screenshot('conflicts');
  await app.submit({ 'Choice for Path': 'Keep it as its own' }, 'Carry forward');
  await expect(app.button('Configuration: City parks')).toBeVisible();
  await expect(changesOf(page)).toHaveText([/Added.*Tree/, /Renamed.*Tree2/]);
  await app.undo('Carry City parks forward to version 3.0');
  await expect(app.button('Configuration: Gold')).toBeVisible();
});
