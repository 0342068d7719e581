import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ModelBuilder } from '../model/builder.ts';
import { pim } from '../testing/cli.ts';
import { scratchFolder } from '../testing/outside.ts';
import { exampleModel } from '../workspace/example/model.ts';
import { Workspace } from '../workspace/workspace.ts';
import { serveFolder } from './commands/serve.ts';
import { writeOutput } from './files.ts';

async function exampleFile(context, change = (_: ModelBuilder) => {}) {
  const builder = new ModelBuilder(exampleModel());
  change(builder);
  const path = join(scratchFolder(context), 'example.pim');
  writeFileSync(path, (await Workspace.of(builder.model)).save());
  return path;
}

test('show lists versions, configurations and the feature types at a reference', async (context) => {
  const path = await exampleFile(context);
  const { status, stdout } = await pim('show', path);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Version 1\.0 {2}1-0-0.*\n {2}Cemeteries \(Gold\) +Standard\/Model +Approved/);
  expect(stdout).toContain('2.0/Gold: 9 feature types');
  expect(stdout).toMatch(/Plaque .* subtype 2 of Memorial/);

  const json = JSON.parse((await pim('show', path, '--at', '1-0-0/public map', '--json')).stdout);
  expect(json.at).toBe('1.0/Public map');
  expect(json.featureTypes.find(({ code }) => code === 'GRV')).toMatchObject({
    name: 'Plot',
    attributes: { length: 3 },
  });
});

test.for(['-wal', '-journal'])('a model is refused while its %s file holds changes', async (suffix, context) => {
  const path = await exampleFile(context);
  writeFileSync(path + suffix, new Uint8Array(32));
  expect(await pim('show', path)).toMatchObject({ status: 0 });
  writeFileSync(path + suffix, new Uint8Array(32).fill(0x37));
  expect(await pim('show', path)).toMatchObject({ status: 2, stderr: expect.stringContaining(`${suffix} file`) });
});

test('export does not replace the model, even with --force', async (context) => {
  const path = await exampleFile(context);
  const refusal = { status: 2, stderr: expect.stringContaining('never writes over its input') };
  expect(await pim('export', path, '--format', 'postgis', '-o', path, '--force')).toMatchObject(refusal);
  expect((await pim('show', path)).status).toBe(0);
});

test('check exits with 1 only for errors', async (context) => {
  const warned = await exampleFile(context, (gold) => gold.changeFeatureType('Path', { definition: null }));
  expect(await pim('check', warned)).toEqual({
    status: 0,
    stdout: 'warning  no-definition  Path has no definition.\n0 errors, 1 warning\n',
    stderr: '',
  });

  const broken = await exampleFile(context, (gold) => gold.changeAttribute('Path.surface', { dataType: 'int32' }));
  const { status, stdout } = await pim('check', broken, '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    summary: { errors: 1 },
    problems: [{ rule: 'constraint-type', path: ['Path', 'surface'] }],
  });
  expect((await pim('check', broken, '--at', '1')).status).toBe(0);
});

test("a model's text cannot send control codes to the terminal", async (context) => {
  const path = await exampleFile(context, (gold) => gold.changeFeatureType('Path', { code: '\u001b[2J' }));
  expect((await pim('show', path)).stdout).toContain('\uFFFD[2J');
});

test('bad usage and bad input exit with 2 and one message', async (context) => {
  const path = await exampleFile(context);
  for (const [args, message] of [
    [['shwo'], "unknown command 'shwo'"],
    [['show'], "missing required argument 'model'"],
    [['show', `${path}.gone`], 'there is no such file'],
    [['show', import.meta.filename], 'not a SQLite database'],
    [['show', path, '--at', '7'], 'There is no version "7". The model has 1.0 and 2.0.'],
    [['serve', '--port', 'x'], 'A port is a number'],
  ]) {
    const { status, stdout, stderr } = await pim(...args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/\n\s+at /);
  }
});

test('an output is replaced only with --force, and leaves nothing beside it', async (context) => {
  const folder = scratchFolder(context);
  const path = join(folder, 'out.sql');
  await writeOutput(path, 'first', false);
  await expect(writeOutput(path, 'second', false)).rejects.toThrow('Pass --force');
  expect(readFileSync(path, 'utf8')).toBe('first');
  await writeOutput(path, 'second', true);
  expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual(['second', ['out.sql']]);
});

test("serve listens on loopback and serves only the app's own files", async (context) => {
  const folder = scratchFolder(context);
  mkdirSync(join(folder, 'app'));
  writeFileSync(join(folder, 'app/index.html'), 'app');
  writeFileSync(join(folder, 'beside.txt'), 'not part of the app');
  const server = await serveFolder(join(folder, 'app'), 0);
  context.onTestFinished(() => void server.close());
  const { address, port } = server.address();
  const statusOf = (path) =>
    new Promise((resolve) =>
      get({ host: address, port, path, agent: false }, (response) => resolve(response.resume().statusCode)),
    );
  expect(address).toBe('127.0.0.1');
  expect(await Promise.all(['/', '/index.html?x', '/../beside.txt', '/%2e%2e/beside.txt'].map(statusOf))).toEqual([
    200, 200, 404, 404,
  ]);
  await expect(serveFolder(join(folder, 'app'), port)).rejects.toThrow('it is in use');
});
