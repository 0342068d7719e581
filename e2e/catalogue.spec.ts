import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { AxeBuilder } from '@axe-core/playwright';
import { awkwardModel, HOSTILE_TEXT, parkModel } from '../src/testing/models.ts';
import { Workspace } from '../src/workspace/workspace.ts';
import { expect, PIM, test } from './support/test.ts';

async function openCatalogue(page, { model }, testInfo) {
  const [project, catalogue] = [testInfo.outputPath('model.pim'), testInfo.outputPath('catalogue.html')];
  writeFileSync(project, (await Workspace.of(model)).save());
  expect(spawnSync(process.execPath, [PIM, 'export', project, '--format', 'html', '-o', catalogue]).status).toBe(0);
  await page.goto(pathToFileURL(catalogue).href);
}

test('the catalogue stands alone, and can be searched, followed from its diagram and printed', async ({
  page,
  faults: _,
}, testInfo) => {
  await openCatalogue(page, parkModel(), testInfo);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await page
    .getByRole('figure')
    .getByRole('link', { name: /^Bench/ })
    .click();
  await expect(page.getByRole('heading', { name: 'Bench' })).toBeInViewport();

  const search = page.getByRole('searchbox', { name: 'Search the catalogue' });
  await search.fill('loose STONE');
  await expect(page.getByRole('heading', { level: 3 })).toHaveText(['Surface']);
  await expect(page.getByRole('rowheader')).toHaveText(['GR']);
  await expect(page.getByRole('status')).toHaveText('1 of 16 entries match');
  await search.fill('');

  await page.emulateMedia({ media: 'print' });
  await expect(search).toBeHidden();
  await expect(page.getByRole('figure')).toBeVisible();
  await expect(page.getByRole('article')).toHaveCount(16);
});

test('the catalogue shows a user’s markup as text', async ({ page, faults: _ }, testInfo) => {
  await openCatalogue(page, awkwardModel(), testInfo);
  await expect(page).toHaveTitle("../O'Neil's <model> */ -- 1.0");
  await expect(page.getByRole('article').filter({ hasText: '<i>Order</i>' })).toContainText(HOSTILE_TEXT);
  await expect(page.locator('b, i')).toHaveCount(0);
  await expect(page.locator('script')).toHaveCount(1);
});
