import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/test.ts';

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing serious in any view, in ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    const found = [];
    const check = async (place) => {
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      for (const { id, impact, nodes } of violations) {
        if (impact === 'serious' || impact === 'critical')
          found.push(`${place}: ${id}: ${nodes[0].html.slice(0, 160)}`);
      }
      await app.screenshot(place);
    };

    await expect(app.button(/^Open the example/)).toBeVisible();
    await check('welcome');
    await app.openExample();
    await app.selectConfiguration('Public map');
    await app.openFeatureType('Plot');
    await check('feature-type');
    await app.openConstraint('PlotStatus');
    await check('list');
    const views = await page.getByRole('navigation', { name: 'Views' }).getByRole('link').allTextContents();
    for (const view of views.slice(1)) {
      await app.goTo(view);
      await expect(page.getByRole('main').getByRole('button').first()).toBeVisible();
      await check(view);
    }
    for (const command of ['Export', 'New profile or extension', 'Keyboard shortcuts']) {
      await app.command(command);
      await expect(app.dialog).toBeVisible();
      await check(command);
      await page.keyboard.press('Escape');
    }
    expect(found).toEqual([]);
  });
}
