import { readFileSync } from 'node:fs';
import { expect, test } from '../support/story.ts';

/** In steps of ten metres, from a corner of the field west of the example's cemetery. */
const at = (east, north) => [-1.7728 + east * 0.00015, 52.6468 + north * 0.00009];
const section = (letter, name, consecrated, corners) => ({
  type: 'Feature',
  properties: { letter, name, consecrated, cemeteryID: 1 },
  geometry: { type: 'Polygon', coordinates: [[...corners, corners[0]]] },
});
const features = [
  section('E ', 'Orchard', true, [at(0, 0), at(4, 0), at(4, 2), at(0, 2)]),
  section(null, 'Woodland', false, [at(0, 2.4), at(4, 2.4), at(4, 4.4), at(0, 4.4)]),
  section('G', 'Rose Garden', false, [at(0, 4.8), at(4, 4.8), at(4, 6.8), at(5, 5.6)]),
];

test('Validate a delivery, and fix it on the map', async ({ app, map, page, say, picture }) => {
  await app.openExample();
  await app.goTo('Validate');
  const result = page.getByRole('region', { name: 'Result' });
  const expectVerdict = async (text) => {
    await expect(result.getByRole('heading')).toContainText(text);
    await expect(result).toHaveAttribute('aria-busy', 'false');
  };
  await expectVerdict('in 8 features');

  await say('A surveyor delivers three new sections. Drop the file on the page, and it is checked.');
  await app.drop({ name: 'Section.geojson', content: JSON.stringify({ type: 'FeatureCollection', features }) });
  await expectVerdict(/^3 errors.* in 3 features/);

  await say('Where only one value can be meant, the fix is one click.');
  await app.button('Fix 1 obvious').click();
  await expectVerdict(/^2 errors/);

  await say('A finding leads to its feature and its form. This section lacks its letter.');
  await result.getByRole('option', { name: /letter/ }).click();
  await expect(map.form).toHaveAccessibleName('Section 2');
  await map.fill({ letter: 'F' });
  await expectVerdict(/^1 error/);

  await say('This outline crosses itself, and a ring marks the spot.');
  await result.getByRole('option', { name: /crosses itself/ }).click();
  await expect(map.form).toHaveAccessibleName('Section 3');
  await expect.poll(() => map.placeOf(at(4, 5.44))).toEqual([expect.closeTo(0.5), expect.closeTo(0.5)]);
  await expect(page.getByRole('list', { name: 'Findings in this feature' })).toContainText('crosses itself');
  await map.lookAt(at(3.5, 3.4), 18.1);
  await picture('validate');

  await say('Drag the stray corner back. The findings follow every edit.');
  await map.useTool('Reshape a feature');
  await map.drag(await map.placeOf(at(5, 5.6)), await map.placeOf(at(0, 6.8)));
  await expectVerdict(/^(0|No) errors/);

  await say('Commit, and download the corrected file.');
  await map.commit();
  const fixed = JSON.parse(readFileSync(await app.download(() => app.button(/^Download/).click()), 'utf8')).features;
  expect(fixed.map(({ properties }) => properties.letter)).toEqual(['E', 'F', 'G']);
  expect(fixed[2].geometry.coordinates[0][3]).toEqual(at(0, 6.8).map((degrees) => expect.closeTo(degrees, 5)));
});
