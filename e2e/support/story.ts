// A story is a browser test with captions. `npm run demo` sets PIM_DEMO to watch it, record it or take its pictures.
import { basename } from 'node:path';
import { MapDriver } from './map.ts';
import { pace } from './pace.ts';
import { record } from './record.ts';
import { CAPTION_HEIGHT, Stage } from './stage.ts';
import { test as base, expect } from './test.ts';

export { expect };

const MODE = process.env.PIM_DEMO;
const IS_PACED = MODE === 'watch' || MODE === 'record';

/** A step's result stays this long under its own caption. */
const LOOKING_MS = 2200;
/** A head start on the step. Reading goes on during it. */
const READING_MS_PER_CHARACTER = 25;

export const test = base.extend({
  viewport: ({ viewport }, use) => use(IS_PACED ? { ...viewport, height: viewport.height + CAPTION_HEIGHT } : viewport),

  map: ({ app }, use) => use(Object.assign(new MapDriver(app), IS_PACED && { travelMs: 2500 })),

  /** Shows a caption until the next. The show begins with the first, so what comes before that is preparation. */
  say: async ({ app: { page } }, use, testInfo) => {
    if (!IS_PACED) return use(async () => {});
    const stage = await Stage.build(page);
    let restoreSpeed: (() => void) | undefined;
    let finishVideo: (() => Promise<string>) | undefined;
    await use(async (caption) => {
      if (!restoreSpeed) {
        restoreSpeed = pace(page, stage);
        await stage.caption(testInfo.title);
        if (MODE === 'record') finishVideo = await record(page, `videos/${basename(testInfo.file, '.spec.ts')}`);
      }
      await page.waitForTimeout(LOOKING_MS);
      await stage.caption(caption);
      await page.waitForTimeout(caption.length * READING_MS_PER_CHARACTER);
    });
    restoreSpeed?.();
    if (!page.isClosed()) await page.waitForTimeout(LOOKING_MS);
    if (finishVideo) console.log(`Recorded ${await finishVideo()}`);
  },

  /** Marks the moment of `docs/images/NAME.webp`, which only `npm run demo -- --pictures` writes. */
  picture: ({ app }, use) =>
    use(async (name) => {
      if (MODE !== 'pictures') return;
      const { page } = app;
      await page.mouse.move(0, 0);
      await expect(page.locator('.toast, [aria-busy=true]')).toHaveCount(0);
      await page.screenshot({ path: `docs/images/${name}.webp`, quality: 85, animations: 'disabled' });
    }),
});
