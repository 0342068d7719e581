// The stories run unpaced in the tests, so this tries what `npm run demo` adds to them.
import { pace } from './support/pace.ts';
import { CAPTION_HEIGHT, Stage } from './support/stage.ts';
import { expect, test } from './support/test.ts';

test('a paced demo types key by key, and has its caption below the app', async ({ app, page }) => {
  const stage = await Stage.build(page);
  await stage.caption('New <b>model</b>');
  await page.evaluate(() => {
    window.keys = [];
    addEventListener('keydown', ({ key }) => window.keys.push(key), true);
  });
  const restoreSpeed = pace(page, stage);
  await app.newModel('Wells').finally(restoreSpeed);

  expect(await page.evaluate(() => window.keys)).toEqual([...'Wells']);
  const caption = await page.evaluateHandle(() => window.demoStage.caption);
  expect(await caption.textContent()).toBe('New <b>model</b>');
  const { height } = await page.locator('#root').boundingBox();
  expect(height).toBe(page.viewportSize().height - CAPTION_HEIGHT);
  expect((await caption.boundingBox()).y).toBeGreaterThanOrEqual(height);
});
