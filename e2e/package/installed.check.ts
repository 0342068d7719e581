// The package as others get it: installed in a project of theirs, far from this checkout and its node_modules.
import { spawn, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { build, createServer, preview } from 'vite';
import { Studio } from '../support/studio.ts';
import { watch } from '../support/test.ts';

const RESULT = '{"fileName":"water-1.0.postgis.sql","isRefused":true,"kilometres":[155,463,155,463]}';
const DICTIONARY = 'Feature Class,Geometry,Field Name,Type\nWell,Point,depth,Double\n';
const FILES = {
  'one.csv': DICTIONARY,
  'two.csv': `${DICTIONARY}Well,Point,owner,Text(40)\n`,
  'Well.csv': 'depth,lon,lat\n12.5,5.4,52.2\n3,5.5,52.1\n',
};
/** In order: a command line, and what it prints or else what is in the file that it writes. */
const RUNS = [
  ['import one.csv -o water.pim', 'pimFeatureType'],
  ['import two.csv --into water.pim --as 2', /Version 2\.0|attribute/i],
  ['show water.pim', 'Well'],
  ['check water.pim', 'definition'],
  ['export water.pim --format postgis -o water.sql', '"owner" varchar(40)'],
  ['diff water.pim --from 1 --to 2', 'owner'],
  ['convert Well.csv -o one.gpkg', 'gpkg_contents'],
  ['migrate water.pim one.gpkg --from 1 --to 2 -o two.gpkg', '"owner"'],
  ['validate water.pim two.gpkg', '2 features'],
  ['query two.gpkg --filter depth>10 --crs EPSG:28992', /"coordinates":\[155\d{3}\./],
];

// Without what `npm run` adds, which would lend this checkout's tools to the install.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_[^c]|npm_command|INIT_CWD)/.test(name)),
);
env.PATH = env.PATH.replace(/[^:]*node_modules[^:]*:/g, '');

function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  expect(status, `${command} ${args.join(' ')}\n${error ?? stdout + stderr}`).toBe(0);
  return stdout;
}

/** Each gives what `npm install` takes, for the source as it is now, committed or not. */
const SOURCES = {
  'npm pack': (folder) => join(folder, run('.', 'npm', 'pack', '--silent', '--pack-destination', folder).trim()),
  'a git URL': (folder) => {
    const git = (...args) => run('.', 'git', '--git-dir', join(folder, 'pim.git'), '--work-tree', '.', ...args);
    run(folder, 'git', 'init', '--bare', 'pim.git');
    git('add', '--all');
    git('-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '--no-gpg-sign', '--message', 'Source');
    return `git+${pathToFileURL(join(folder, 'pim.git'))}`;
  },
};

for (const [name, source] of Object.entries(SOURCES)) {
  test.describe(`installed from ${name}`, () => {
    test.describe.configure({ mode: 'serial' });
    let [folder, project, pim] = [];

    test.beforeAll(() => {
      folder = mkdtempSync(join(tmpdir(), 'pim-package-'));
      project = join(folder, 'project');
      pim = join(project, 'node_modules/.bin/pim');
      cpSync(join(import.meta.dirname, 'consumer'), project, { recursive: true });
      writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
      run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source(folder));
    });
    test.afterAll(() => rmSync(folder, { recursive: true, force: true }));

    test('it brings its licences, and no package that it has bundled', () => {
      const { packages } = JSON.parse(readFileSync(join(project, 'package-lock.json'), 'utf8'));
      expect(Object.keys(packages).map((path) => path.replace('node_modules/', ''))).toEqual([
        '',
        '@types/geojson',
        'pim-studio',
        'sql.js',
      ]);
      const installed = join(project, 'node_modules/pim-studio');
      expect(readdirSync(installed)).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
      expect(readFileSync(join(installed, 'dist/node/licences.txt'), 'utf8')).toMatch(/^commander \d/m);
    });

    test('pim runs every subcommand', () => {
      const offered = run(project, pim, '--help')
        .split('Commands:')[1]
        .match(/(?<=^ {2})\S+/gm);
      const tried = ['help', 'serve', ...RUNS.map(([line]) => line.split(' ')[0])];
      expect(new Set(tried)).toEqual(new Set(offered));

      for (const [file, content] of Object.entries(FILES)) writeFileSync(join(project, file), content);
      for (const [line, expected] of RUNS) {
        const printed = run(project, pim, ...line.split(' '));
        const output = / -o (\S+)/.exec(line)?.[1];
        expect(output ? readFileSync(join(project, output), 'latin1') : printed, line).toMatch(expected);
      }
    });

    test('pim serves the app', async ({ page, context }, testInfo) => {
      const server = spawn(pim, ['serve', '--port', '0'], { cwd: project, env, stdio: ['ignore', 'pipe', 'inherit'] });
      try {
        const { value: line } = await createInterface(server.stdout)[Symbol.asyncIterator]().next();
        const { origin } = new URL(/http\S+/.exec(line)[0]);
        const faults = [];
        watch(context, origin, faults);
        await page.goto(origin);
        await new Studio(page, testInfo).openExample();
        expect(faults).toEqual([]);
      } finally {
        server.kill();
      }
    });

    test('the library compiles strictly, and runs in Node', () => {
      const tsc = [resolve('node_modules/typescript/bin/tsc'), '--strict', '--target', 'es2022', '--outDir', 'out'];
      run(project, 'node', ...tsc, '--module', 'nodenext', 'in-node.ts');
      expect(run(project, 'node', 'out/in-node.js').trim()).toBe(RESULT);
    });

    test('the library runs in another Vite app, built and in development', async ({ page }) => {
      const address = { host: '127.0.0.1', port: 0 };
      const config = { root: project, configFile: false, logLevel: 'error', server: address, preview: address };
      await build(config);
      for (const start of [preview, async () => (await createServer(config)).listen()]) {
        const server = await start(config);
        try {
          const [url] = server.resolvedUrls.local;
          await page.goto(url);
          await expect(page.locator('body')).toHaveText(RESULT, { timeout: 90_000 });
          await page.goto(`${url}?without-wasm`);
          await expect(page.locator('body')).toContainText(/^PimError: .*setSqliteWasmUrl/);
        } finally {
          await server.close();
        }
      }
    });
  });
}
