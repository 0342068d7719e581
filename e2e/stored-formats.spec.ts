// What a release stored in a browser must open in every later one.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { MapDriver } from './support/map.ts';
import { dumpStorage, restoreStorage } from './support/storage-dump.ts';
import { expect, test } from './support/test.ts';

const fixtureOf = (version) => `e2e/fixtures/storage-${version}.json.gz`;

/** One of everything that storage holds: a snapshot, model and feature edits in the journal, a dataset, a restore point. */
async function fillStorage(app) {
  await app.openExample();
  await app.attributesOf('Cemetery').set('address', 'Name', 'street');
  await app.import(
    { name: 'taps.csv', content: 'Feature Class,Geometry,Field Name,Type\nTap,Point,flow,Double' },
    { Merged: true },
  );
  const map = new MapDriver(app);
  await map.open('Tap');
  await map.draw('point', [0.1, 0.5]);
  await map.commit();
  await map.fill({ flow: '2.5' });
  await app.saved();
}

test("today's storage format has a fixture", async ({ app, page }) => {
  await app.newModel('Any');
  await app.saved();
  const { version } = JSON.parse(await dumpStorage(page));
  if (existsSync(fixtureOf(version))) return;
  await app.command('Close the model');
  await fillStorage(app);
  writeFileSync(fixtureOf(version), gzipSync(await dumpStorage(page)));
  throw new Error(`${fixtureOf(version)} was missing, and has been written. Commit it, and add its version below.`);
});

for (const version of [1]) {
  test(`storage of format ${version} opens whole`, async ({ app, page, origin }) => {
    await restoreStorage(page, origin, gunzipSync(readFileSync(fixtureOf(version))).toString());
    await page.goto(origin);
    await page.getByRole('link', { name: /^Cemeteries/ }).click();
    await app.openFeatureType('Cemetery');
    await expect(app.attributesOf('Cemetery').row('street')).toBeVisible();

    const map = new MapDriver(app);
    await map.open('Tap');
    await app.grid('Tap features').expectCell('1', 'flow', '2.5');
    await expect(map.pending).toHaveText('1 pending');
    await map.chooseLayer('Grave survey');
    await expect(page.getByText('8 rows')).toBeVisible();

    await app.command('Restore points');
    await app.button('Restore', app.dialog.getByRole('row', { name: /Before importing taps/ })).click();
    await expect(app.button('Model: Cemeteries (restored)')).toBeVisible();
  });
}

test('a spare copy of format 1 opens', async ({ app: _, page }) => {
  const file = readFileSync('src/database/fixtures/format-1.pim').toString('base64');
  await page.evaluate(async (base64) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const cache = await caches.open('pim-studio-spares');
    await cache.put('/spare?id=kept&name=Parks+%26+ponds&changedAt=1750000000000', new Response(bytes));
  }, file);
  await page.reload();
  await page.getByRole('link', { name: /^Parks & ponds/ }).click();
  await expect(page.getByRole('alert')).toContainText(/spare copy from .*2025/);
  await expect(page.getByRole('treeitem').first()).toBeVisible();
});
