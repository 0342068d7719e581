import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

// Each view brings its own stylesheet, so which of two rules won would depend on the order of the user's visits.
test('no class is defined in two stylesheets', () => {
  const files = readdirSync('src/ui', { recursive: true }).filter((file) => file.endsWith('.css'));
  const classes = files.flatMap((file) => [
    ...new Set(readFileSync(join('src/ui', file), 'utf8').match(/^\.[\w-]+(?=,$| \{$)/gm)),
  ]);
  expect(classes).toContain('.button');
  expect(classes.filter((name, index) => classes.indexOf(name) !== index)).toEqual([]);
});
