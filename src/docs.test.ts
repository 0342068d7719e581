import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? join('docs', name) : []))];

const proseOf = (page) => readFileSync(page, 'utf8').replace(/^ *```.*?^ *```/gms, '');

/** The relative links and images of a page, as `[path, anchor]`. */
function linksOf(page) {
  const text = proseOf(page).replace(/`[^`]*`/g, '');
  return [...text.matchAll(/\]\((?![a-z]+:)([^)#\s]*)(?:#([^)\s]*))?/g)].map(([, path, anchor]) => [
    path ? join(dirname(page), path) : page,
    anchor,
  ]);
}

/** As GitHub makes them from headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test.each(PAGES)('the links, anchors and images in %s resolve', (page) => {
  const broken = linksOf(page).filter(
    ([path, anchor]) => !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('the README leads to every page', () => {
  const linked = linksOf('README.md').map(([path]) => path);
  expect(PAGES.filter((page) => !linked.includes(page))).toEqual(['README.md']);
});

test('every picture is shown, and is one that a story takes', () => {
  const shown = PAGES.flatMap(linksOf).map(([path]) => path);
  const stories = readdirSync('e2e/demos').map((name) => readFileSync(join('e2e/demos', name), 'utf8'));
  const taken = [...stories.join().matchAll(/picture\('(.+?)'\)/g)].map(([, name]) => `${name}.webp`);
  const pictures = readdirSync('docs/images').filter((name) => !name.startsWith('.'));
  expect(pictures.sort()).toEqual(taken.sort());
  expect(pictures.filter((name) => !shown.includes(join('docs/images', name)))).toEqual([]);
});
