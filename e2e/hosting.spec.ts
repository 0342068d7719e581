// The built app on a static host: at a sub-path, offline, and while a newer build replaces it.
import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { preview } from 'vite';
import { writeServiceWorker } from '../scripts/build/service-worker.ts';
import { serveFolder } from '../src/cli/commands/serve.ts';
import { MapDriver } from './support/map.ts';
import { Studio } from './support/studio.ts';
import { test as base, expect, watch } from './support/test.ts';

const UPDATE = 'Update and reload';

/** The app as another release: it shares no script with this one. */
async function nextRelease(folder) {
  cpSync('dist/app', folder, { recursive: true });
  const scripts = readdirSync(join(folder, 'assets')).filter((name) => name.endsWith('.js'));
  const anyScript = new RegExp(scripts.join('|').replaceAll('.', '\\.'), 'g');
  for (const name of scripts) renameSync(join(folder, 'assets', name), join(folder, 'assets', `next-${name}`));
  for (const path of ['index.html', ...scripts.map((name) => `assets/next-${name}`)].map((file) => join(folder, file)))
    writeFileSync(path, readFileSync(path, 'utf8').replace(anyScript, 'next-$&'));
  await writeServiceWorker(folder);
  return folder;
}

const test = base.extend({
  /** Opens an address for the first time, and waits until the browser has kept the app. */
  visit: async ({ context, page }, use, testInfo) => {
    const faults = [];
    await use(async (url) => {
      watch(context, new URL(url).origin, faults);
      await page.goto(url);
      await expect(page.getByText('Ready to work offline')).toBeVisible({ timeout: 90_000 });
      return new Studio(page, testInfo);
    });
    expect(faults).toEqual([]);
  },

  /** The server of `pim serve`. After `upgrade`, the same address has only the next release. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  host: async ({}, use, testInfo) => {
    const server = await serveFolder('dist/app', 0);
    const next = await serveFolder(await nextRelease(testInfo.outputPath('next')), 0);
    const upgrade = () => server.removeAllListeners('request').on('request', next.listeners('request')[0]);
    await use({ url: `http://127.0.0.1:${server.address().port}/`, upgrade });
    for (const each of [server, next]) each.close().closeAllConnections();
  },
});

/** So that only the service worker can have what the server lacks. */
async function clearHttpCache(page) {
  await (await page.context().newCDPSession(page)).send('Network.clearBrowserCache');
}

async function returnTo(app) {
  await app.page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
  await expect(app.button(UPDATE)).toBeVisible({ timeout: 90_000 });
}

test('the licences of what is bundled open from the welcome page and the palette', async ({ app, page, context }) => {
  const opened = async (act) => {
    const [tab] = await Promise.all([context.waitForEvent('page'), act()]);
    await tab.waitForURL(/licences\.txt$/);
    const text = await tab.locator('body').textContent();
    await tab.close();
    return text;
  };
  const text = await opened(() => page.getByRole('link', { name: 'Licences and credits' }).click());
  // In the page, only in the Worker, inside MapLibre, in the service worker, and as a data file.
  for (const name of ['react-dom', 'saxes', 'earcut', 'workbox-routing', 'world-atlas'])
    expect(text).toMatch(new RegExp(`^${name} \\d`, 'm'));
  for (const words of ['Natural Earth', 'IOGP', 'Copyright (c) Meta Platforms']) expect(text).toContain(words);
  expect(text).not.toMatch(/^vitest \d/m);

  await app.newModel('Water');
  expect(await opened(() => app.command('Licences and credits'))).toBe(text);
});

test('an address that the browser does not trust is named as the cause', async ({ page, origin }) => {
  await page.addInitScript(() => Object.defineProperty(window, 'isSecureContext', { value: false }));
  await page.goto(origin);
  await expect(page.getByText('It must be served over HTTPS')).toBeVisible();
});

test.describe('with its service worker', () => {
  test.use({ serviceWorkers: 'allow' });

  test('from a sub-path, one visit is enough for every part to work with the server gone', async ({ visit, page }) => {
    const server = await preview({
      configFile: false,
      appType: 'mpa',
      base: '/tools/pim/',
      build: { outDir: 'dist/app' },
      preview: { host: '127.0.0.1', port: 0 },
    });
    const [url] = server.resolvedUrls.local;
    const app = await visit(url).finally(() => server.close());
    await expect(fetch(url)).rejects.toThrow();
    await clearHttpCache(page);

    await app.openExample();
    await app.saved();
    await page.goto(`${url}?from=bookmark`);
    await app.goTo('Diagram');
    await expect(page.locator('.box')).toHaveCount(9);
    expect(readFileSync(await app.export('PostGIS'), 'utf8')).toContain('CREATE TABLE "grave"');

    const map = new MapDriver(app);
    await map.open();
    // Only the EPSG table knows this coordinate system, whose origin is in Amersfoort.
    const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::28992' } };
    const features = [{ type: 'Feature', properties: {}, geometry: { type: 'Point', coordinates: [155000, 463000] } }];
    await map.openDataset({
      name: 'towers.geojson',
      content: JSON.stringify({ type: 'FeatureCollection', crs, features }),
    });
    await map.expectRendered('towers', [{ types: ['Point'] }]);
    await map.ask((shown) => void shown.jumpTo({ zoom: 4 }));
    const countryAtCentre = (shown) =>
      shown.queryRenderedFeatures(shown.project(shown.getCenter())).find(({ source }) => source === 'countries')
        ?.properties.name;
    await expect.poll(() => map.ask(countryAtCentre)).toBe('Netherlands');
    await expect(page.getByText('Natural Earth')).toBeVisible();
  });

  test('a new release is offered, and waits for other tabs, which keep their own', async ({
    visit,
    host,
    page,
    context,
  }, testInfo) => {
    const app = await visit(host.url);
    const other = new Studio(await context.newPage(), testInfo);
    await other.page.goto(host.url);
    await other.openExample();
    await app.newModel('Water');
    await app.grid('Feature types').add('Well');

    host.upgrade();
    await app.reload();
    await app.button(UPDATE).click({ timeout: 90_000 });
    await expect(app.messages).toContainText('open in another tab');
    await app.screenshot('offered');

    await clearHttpCache(page);
    await other.button('Later').click();
    await expect(other.button(UPDATE)).toBeHidden();
    await other.goTo('Diagram');
    await expect(other.page.locator('.box')).toHaveCount(9);
    await other.page.close();

    // The browser forgets a closed tab a moment after it has gone.
    const worker = context.serviceWorkers().at(-1);
    const windows = () => worker.evaluate(async () => (await clients.matchAll({ includeUncontrolled: true })).length);
    await expect.poll(windows).toBe(1);
    await app.grid('Feature types').add('Pump');
    await Promise.all([page.waitForEvent('load'), app.button(UPDATE).click()]);
    await expect(page.locator('script[src*="/next-"]')).toBeAttached();
    await expect(app.grid('Feature types').names).toHaveText(['Pump', 'Well']);
    const kept = await page.evaluate(async () => {
      const cache = await caches.open((await caches.keys()).find((name) => name.includes('precache')));
      return (await cache.keys()).map(({ url }) => url).filter((url) => url.endsWith('.js'));
    });
    expect(new Set(kept.map((url) => url.includes('/next-')))).toEqual(new Set([true]));
  });

  test('an update is refused over a half-drawn shape, and over edits that storage lacks', async ({
    visit,
    host,
    page,
  }) => {
    const app = await visit(host.url);
    await app.openExample();
    const map = new MapDriver(app);
    await map.open('Path');
    await map.useTool(/^Draw a line/);
    await map.click([0.3, 0.3]);
    await expect(page.getByText('Double-click or Enter finishes')).toBeVisible();
    host.upgrade();
    await returnTo(app);
    await app.button(UPDATE).click();
    await expect(app.messages).toContainText('unfinished work');
    await map.click([0.5, 0.3], { clickCount: 2 });
    await expect(map.form).toContainText('Added');
    await app.saved();

    const worker = page.workers().find((each) => each.url().includes('/main-'));
    await worker.evaluate(() => {
      IDBDatabase.prototype.transaction = () => {
        throw new DOMException('Full', 'QuotaExceededError');
      };
    });
    await app.undo();
    await app.button(UPDATE).click();
    await expect(app.messages).toContainText('Save it to a file, then update');

    await app.saveFile('Downloaded');
    await Promise.all([page.waitForEvent('load'), app.button(UPDATE).click()]);
    await expect(page.locator('script[src*="/next-"]')).toBeAttached();
  });
});
