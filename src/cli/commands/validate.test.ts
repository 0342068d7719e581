import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { pim } from '../../testing/cli.ts';
import { scratchFolder } from '../../testing/outside.ts';
import { exampleModel } from '../../workspace/example/model.ts';
import { Workspace } from '../../workspace/workspace.ts';

const HEADINGS = 'plotNumber,plotStatus,capacity,leaseEnds,longitude,latitude';

async function delivery(context, name, ...lines) {
  const folder = scratchFolder(context);
  const [model, data] = ['a.pim', name].map((file) => join(folder, file));
  writeFileSync(model, (await Workspace.of(exampleModel())).save());
  writeFileSync(data, lines.join('\n'));
  return { folder, data, validate: (...flags) => pim('validate', model, data, ...flags) };
}

test('prints findings as JSON, and exits with 1 for an error', async (context) => {
  const { validate } = await delivery(context, 'grave.csv', HEADINGS, 'A-001,reserved,2,,1,2', 'A-002,Sold,2,,1,2');
  const { status, stdout } = await validate('--json');
  const { summary, findings } = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(summary).toMatchObject({ errors: 1, warnings: 5, features: 2, rules: { list: 1, 'layer-missing': 5 } });
  expect(findings.at(-1)).toEqual({
    rule: 'list',
    severity: 'error',
    layer: 'grave',
    featureId: 'grave.2',
    attribute: 'plotStatus',
    value: 'Sold',
    message: 'plotStatus "Sold" is not in the list PlotStatus (available, reserved, occupied and unusable).',
  });
});

test('validates against the chosen configuration, and warnings alone exit with 0', async (context) => {
  const { validate } = await delivery(context, 'GRV.csv', HEADINGS, 'A-001,unusable,2,,1,2');
  expect((await validate()).status).toBe(0);
  const profile = await validate('--at', '1/Public map');
  expect(profile.status).toBe(1);
  expect(profile.stdout).toContain('leaseEnds is not an attribute of Plot.');
  expect(profile.stdout).toMatch(/^Not in the list in GRV \(list\): 1\n {2}error {2}GRV\.1 {2}plotStatus "unusable"/);
});

test('fails when nothing was checked, and takes a corrected match', async (context) => {
  const { validate } = await delivery(context, 'site 4.csv', 'no,plotStatus,longitude,latitude', 'a-001,reserved,1,2');
  for (const flags of [[], ['--json']])
    expect(await validate(...flags)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('nothing was checked'),
    });
  for (const flags of [
    ['--as', 'grave', '--column', 'no=plotNumber'],
    ['--layer', 'site 4=Grave', '--column', 'site 4.no=Plot number'],
  ])
    expect((await validate(...flags)).stdout).toMatch(/no "a-001" does not match .* Did you mean "A-001"\?/);
  expect(await validate('--as', 'Tomb')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('"Tomb"'),
  });
});

test('writes reports in which the data stays text', async (context) => {
  const rows = ['A-001,=1+1,-3,,1,2', 'A-002,<script>alert(1)</script>,2,,1,2'];
  const { folder, data, validate } = await delivery(context, 'Grave.csv', HEADINGS, ...rows);
  const [csv, html] = ['r.csv', 'r.html'].map((name) => join(folder, name));
  await validate('--report', csv);
  await validate('--report', html);
  const { data: cells } = Papa.parse(readFileSync(csv, 'utf8'), { header: true, skipEmptyLines: true });
  expect(cells.slice(-3).map(({ value }) => value)).toEqual(["'=1+1", '-3', '<script>alert(1)</script>']);
  expect(readFileSync(html, 'utf8')).toContain('&lt;script&gt;');
  expect(readFileSync(html, 'utf8')).not.toContain('<script');
  expect((await validate('--report', csv)).stderr).toContain('--force');
  expect((await validate('--report', data, '--force')).stderr).toContain('never writes over its input');
});
