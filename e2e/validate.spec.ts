import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { lacksSamples, samplePath } from '../src/testing/outside.ts';
import { MapDriver } from './support/map.ts';
import { expect, needs, test } from './support/test.ts';

async function openValidation(app) {
  await app.openExample();
  await app.goTo('Validate');
  const result = app.page.getByRole('region', { name: 'Result' });
  return {
    map: new MapDriver(app),
    result,
    finding: (name) => result.getByRole('option', { name }),
    async expectVerdict(text) {
      await expect(result.getByRole('heading')).toContainText(text);
      await expect(result).toHaveAttribute('aria-busy', 'false');
    },
  };
}

const geoJson = (name, features) => ({
  name,
  content: JSON.stringify({
    type: 'FeatureCollection',
    features: features.map((one) => ({ type: 'Feature', ...one })),
  }),
});

test('the example’s survey is validated in one click, mended by hand and reported', async ({ app, page }) => {
  const { map, result, finding, expectVerdict } = await openValidation(app);
  await expectVerdict('5 errors and 5 warnings in 8 features');
  await expect(result).toContainText('Checked as Grave');

  await app.button('Not in the list in Grave survey: 2 errors').click();
  await expect(result.getByRole('option')).toHaveCount(2);
  await finding(/"sold"/).click();
  await expect(map.form).toHaveAccessibleName('Grave survey 5');
  await map.settled();
  await expect(map.form.locator('.flagged').getByRole('textbox')).toHaveAccessibleName('plotStatus');
  await app.screenshot('finding');
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await map.enter({ plotStatus: 'reserved' });
  await expectVerdict('4 errors');

  await result.getByRole('listbox').press('ArrowDown');
  await app.button('Change to "available"').click();
  await expectVerdict('3 errors');

  const csv = await app.download(() => app.menu('Report', /CSV/));
  expect(readFileSync(csv, 'utf8')).toContain('range,error,Grave survey,Grave survey.6,capacity,6,');
  const html = await app.download(() => app.menu('Report', /HTML/));
  await page.setContent(readFileSync(html, 'utf8').replace(/<style>.*<\/style>| style="[^"]*"/gs, ''));
  await expect(page.getByText('The data does not conform to Cemeteries 2.0')).toBeVisible();
  await expect(page.getByRole('cell', { name: /^capacity "6" is outside/ })).toBeVisible();
});

test('obvious fixes are one step, also beyond the findings that are listed', async ({ app }) => {
  const { map, result, expectVerdict } = await openValidation(app);
  const spellings = ['Available', ' reserved', 'OCCUPIED ', 'sold'];
  const rows = Array.from(
    { length: 800 },
    (_, at) => `A-${String(at).padStart(3, '0')},${spellings[at % 4]},1.${at},2`,
  );
  await app.drop({ name: 'grave.csv', content: ['plot_number,Status,lon,lat', ...rows].join('\n') });
  await expectVerdict('800 errors');
  await expect(result).toContainText('507 of 807 findings');

  await app.button('Fix 600 obvious').click();
  await expectVerdict('200 errors');
  await expect(map.pending).toContainText('600');
  await app.undo('Fix 600 values in grave.csv');
  await expectVerdict('800 errors');
});

test('a click goes to the very spot where a polygon crosses itself', async ({ app, page }) => {
  const { map, finding } = await openValidation(app);
  const ring = [
    [10, 50],
    [10.4, 50.1],
    [10.4, 49.8],
    [10, 50.1],
    [10, 50],
  ];
  await app.drop(
    geoJson('Section.geojson', [{ properties: { letter: 'A' }, geometry: { type: 'Polygon', coordinates: [ring] } }]),
  );
  await finding(/it crosses itself/).click();
  await expect(map.form).toHaveAccessibleName('Section 1');
  await expect(page.getByRole('img', { name: 'The place of the fault' })).toBeInViewport();
  await expect
    .poll(() => map.ask((shown) => shown.getCenter().toArray()))
    .toEqual([10.1, 50.025].map((degrees) => expect.closeTo(degrees, 5)));
  expect(await map.ask((shown) => shown.getBounds().getEast())).toBeLessThan(10.12);
  await map.settled();
  // The two halves of the bow tie wind opposite ways, and both must be drawn.
  const hits = await map.ask((shown) =>
    [10.094, 10.106].map((longitude) =>
      shown.queryRenderedFeatures(shown.project([longitude, 50.025])).map(({ id }) => id),
    ),
  );
  expect(hits).toEqual([[1], [1]]);
  await app.screenshot('spot');
});

test('Washington’s cemeteries are matched to Cemetery, validated and loaded into the preview', async ({ app }) => {
  needs(lacksSamples());
  const path = samplePath('data/dc-cemeteries.geojson');
  const { length } = JSON.parse(readFileSync(path, 'utf8')).features;
  const { map, result, finding, expectVerdict } = await openValidation(app);
  await app.drop(path);
  await expect(result).toContainText('Nothing was checked');

  await app.button('Match…').click();
  await app.fill({ 'Feature type': 'Cemetery' });
  await expect(app.dialog.getByLabel('address')).toHaveValue('ADDRESS');
  await expect(app.dialog.getByLabel('name', { exact: true })).toHaveValue('NAME');
  await app.fill({ name: 'LABEL' });
  await expect(app.dialog).toContainText(/not matched: .*NAME/);
  await app.screenshot('match');
  await app.submit({}, 'Validate');
  await expectVerdict(`in ${length} features`);
  await expect(finding(/no column for Cemetery.status, which is required/)).toBeVisible();

  await app.reload();
  await expectVerdict(`in ${length} features`);
  await app.screenshot('cemeteries');
  await app.button('Load into preview').click();
  await expect(app.messages).toContainText(`Loaded ${length} features into the preview`);
  await map.commit();
  await map.open('Cemetery');
  await expect(app.page.getByRole('gridcell', { name: 'Congressional Cemetery', exact: true })).toBeVisible();
});

test('a GeoPackage that is dropped on the view is checked, although it has no rows', async ({ app }) => {
  await app.import({ name: 'wells.csv', content: 'Layer,Geometry,Field,Type\nWell,Point,depth,Double' });
  const path = await app.export('GeoPackage');
  await app.goTo('Validate');
  await app.drop(path);
  await expect(app.page.getByRole('region', { name: 'Result' })).toContainText('The data conforms');
});
