import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from './index.ts';

test("the manual's examples run, and print what their comments say", async () => {
  const page = readFileSync(new URL('../docs/library.md', import.meta.url), 'utf8');
  const source = Array.from(page.matchAll(/```js\n(.*?)```/gs), ([, code]) => code).join('\n');
  const expected = Array.from(source.matchAll(/console\.log\(.*\); \/\/ (.*)/g), ([, comment]) => JSON.parse(comment));
  const printed = [];
  const body = source.replace(/import (\{.*\}) from 'pim-studio'/g, 'const $1 = library');
  await new Function('library', 'console', `return (async () => {${body}})()`)(library, {
    log: (value) => printed.push(value),
  });
  expect(expected.length).toBeGreaterThan(3);
  expect(printed).toEqual(expected);
});
