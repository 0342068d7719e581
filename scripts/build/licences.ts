import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Plugin } from 'vite';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly dependencies?: Record<string, string>;
}

/** `data.txt`, and the licence of each package that is published without one. */
const NOTICES = join(import.meta.dirname, 'notices');
const RULE = `\n\n${'='.repeat(80)}\n`;

const read = (...path: string[]): string =>
  readFileSync(join(...path), 'utf8')
    .replaceAll('\r\n', '\n')
    .trim();
const manifestOf = (folder: string): Manifest => JSON.parse(read(folder, 'package.json'));

/** As Node would find it from `folder`. */
function findPackage(name: string, folder: string): string {
  const candidate = join(folder, 'node_modules', name);
  if (existsSync(candidate)) return candidate;
  if (dirname(folder) === folder) throw new Error(`${name} is not installed.`);
  return findPackage(name, dirname(folder));
}

function licenceOf(folder: string): string {
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length > 0) return files.map((file) => read(folder, file)).join('\n\n');
  const { name } = manifestOf(folder);
  const notice = join(NOTICES, `${name.replace('/', '+')}.txt`);
  if (!existsSync(notice))
    throw new Error(`${name} is bundled, but has no licence file. Put its licence in ${notice}.`);
  return read(notice);
}

function describe(folders: Iterable<string>): string {
  const titles = new Map<string, Set<string>>();
  for (const folder of [...folders].sort()) {
    const { name, version, license = 'see below' } = manifestOf(folder);
    const text = licenceOf(folder);
    titles.set(text, (titles.get(text) ?? new Set()).add(`${name} ${version} (${license})`));
  }
  const packages = [...titles].map(([text, names]) => `${[...names].join('\n')}\n\n${text}`);
  return `${[`PIM Studio\n\n${read('LICENSE')}`, read(NOTICES, 'data.txt'), ...packages].join(RULE)}\n`;
}

/**
 * `collect` notes the packages in a bundle, and `write` lists them in licences.txt. Vite's own `build.license` leaves
 * out workers, and packages that another has built into itself.
 */
export function licences(alsoShipped: readonly string[]): { collect: () => Plugin; write: Plugin } {
  const folders = new Set(alsoShipped.map((name) => findPackage(name, resolve())));
  const collect = (): Plugin => ({
    name: 'collect-licences',
    renderChunk(_code, { moduleIds }) {
      for (const id of moduleIds) {
        const folder = /^[^\0].*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0];
        if (folder) folders.add(resolve(folder));
      }
    },
  });
  const write: Plugin = {
    name: 'write-licences',
    generateBundle() {
      // The loop also visits what it adds.
      for (const folder of folders)
        for (const name of Object.keys(manifestOf(folder).dependencies ?? {}))
          if (!name.startsWith('@types/')) folders.add(findPackage(name, folder));
      // The mark tells a browser the encoding where a host does not.
      this.emitFile({ type: 'asset', fileName: 'licences.txt', source: `\uFEFF${describe(folders)}` });
    },
  };
  return { collect, write };
}
