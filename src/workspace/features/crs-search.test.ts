import { expect, test } from 'vitest';
import { searchCrs } from './crs-search.ts';

test('a whole code comes first, and then names, before codes that only start with a word', async () => {
  expect((await searchCrs('epsg:3296'))[0].code).toBe('EPSG:3296');
  expect((await searchCrs('utm 32'))[0].name).toMatch(/UTM zone 32/);
});
