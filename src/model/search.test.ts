import { expect, test } from 'vitest';
import { exampleModel } from '../workspace/example/model.ts';
import { findConfiguration } from './configurations.ts';
import { search } from './search.ts';

test('the best few are the start of the full list, though most groups are then passed over', () => {
  const scope = findConfiguration(exampleModel());
  const names = search(scope, 'e', 10_000).map(({ name, owner }) => (owner ? `${owner}.${name}` : name));
  expect(names.length).toBeGreaterThan(50);
  for (const query of names
    .filter((_, at) => at % 3 === 0)
    .flatMap((name) => [name, name.slice(0, 2), name.slice(1, 4), name.slice(-3)])) {
    const all = search(scope, query, 10_000);
    for (const most of [1, 2, 5]) expect(search(scope, query, most), query).toEqual(all.slice(0, most));
  }
});
