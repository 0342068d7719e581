// The browser is killed at seeded moments. Each time, the project reopens sound, with every edit that was shown as saved.
import { chromium } from '@playwright/test';
import fc from 'fast-check';
import { findBrowser } from './support/browser.ts';
import { Studio } from './support/studio.ts';
import { expect, test } from './support/test.ts';

const KILLS = 10;
/** Enough changed rows to bring on a snapshot, which follows a pause of three seconds. */
const FIELDS = 1100;

const dictionary = (type) => ({
  name: `${type}.csv`,
  content: [
    'Feature Class,Field Name,Type',
    ...Array.from({ length: FIELDS }, (_, index) => `${type},${type}_${index},Text`),
  ].join('\n'),
});

async function launch(profile, url, testInfo) {
  const context = await chromium.launchPersistentContext(profile, await findBrowser());
  const [page] = context.pages();
  await page.goto(url);
  const session = await context.browser().newBrowserCDPSession();
  const processIDs = async () =>
    (await session.send('SystemInfo.getProcessInfo')).processInfo
      .filter(({ type }) => type === 'browser')
      .map(({ id }) => id);
  const [browserID] = await processIDs();
  const killAfter = async (delay) => {
    await new Promise((resume) => setTimeout(resume, delay));
    const closed = new Promise((resolve) => context.on('close', resolve));
    // Playwright starts the browser as the leader of a group, which has all its processes.
    process.kill(process.platform === 'win32' ? browserID : -browserID, 'SIGKILL');
    await closed;
  };
  return { app: new Studio(page, testInfo), context, killAfter };
}

async function startImport(app, name) {
  await app.drop(dictionary(name));
  await app.fill({ Merged: true });
  await app.button('Import', app.dialog).click();
}

async function untilSaved(app, name, saved) {
  await expect(app.grid('Feature types').row(name)).toBeAttached();
  await app.saved();
  saved.push(name);
}

/** Each starts some work, and returns the rest of it and how long after that the kill may come. */
const ACTIVITIES = {
  async edits(app, round, saved) {
    const add = async (name) => {
      await app.grid('Feature types').add(name);
      await untilSaved(app, name, saved);
    };
    // A slow machine may finish no edit before any of the kills.
    if (round === 0) await add('First');
    const work = async () => {
      for (let edit = 0; ; edit++) await add(`Edit${round}_${edit}`);
    };
    return { rest: work(), from: 100, span: 1200 };
  },
  async 'an import'(app, round, saved) {
    await startImport(app, `Import${round}`);
    return { rest: untilSaved(app, `Import${round}`, saved), from: 0, span: 600 };
  },
  async 'a snapshot'(app, round, saved) {
    await startImport(app, `Import${round}`);
    await untilSaved(app, `Import${round}`, saved);
    return { rest: Promise.resolve(), from: 2700, span: 400 };
  },
};

for (const [seed, [during, activity]] of Object.entries(ACTIVITIES).entries()) {
  test(`killed ${KILLS} times during ${during}`, async ({ origin }, testInfo) => {
    test.slow();
    const profile = testInfo.outputPath('profile');
    const saved = [];
    let { app, context, killAfter } = await launch(profile, origin, testInfo);
    await app.newModel('Durable');
    await app.saved();
    const url = app.page.url();

    for (const [round, thousandths] of fc.sample(fc.noBias(fc.nat(1000)), { seed, numRuns: KILLS }).entries()) {
      const { rest, from, span } = await activity(app, round, saved);
      // What is still under way fails when the browser goes.
      await Promise.all([rest.catch(() => {}), killAfter(from + (span * thousandths) / 1000)]);

      ({ app, context, killAfter } = await launch(profile, url, testInfo));
      // By its text, so that a failure says what was shown instead.
      await expect(app.page.locator('body'), `after kill ${round + 1}`).toContainText(/Durable.*Feature types/);
      await expect(app.button('Model: Durable')).toBeVisible();
      const file = await app.savedDatabase();
      expect([file.rows('PRAGMA integrity_check'), file.rows('PRAGMA foreign_key_check')]).toEqual([[['ok']], []]);
      const types = file.rows(
        'SELECT featureName, (SELECT count(*) FROM pimFeatureAttribute u WHERE u.featureID = f.featureID) FROM pimFeatureType f',
      );
      expect(types.map(([name]) => name)).toEqual(expect.arrayContaining(saved));
      // An import is there whole or not at all.
      expect(types.filter(([name, uses]) => name.startsWith('Import') && uses !== FIELDS)).toEqual([]);
      file.close();
    }
    await context.close();
    if (during !== 'an import') expect(saved.length).toBeGreaterThan(0);
  });
}
