// Validation of files, as they are named, typed and written by people and other programs.
import { describe, expect, test } from 'vitest';
import { ModelBuilder } from '../model/builder.ts';
import { findConfiguration } from '../model/configurations.ts';
import { openText } from '../testing/gdal.ts';
import { parkModel } from '../testing/models.ts';
import { brief, findingsIn, sampleData, storeOf } from '../testing/validation.ts';
import { openDataset, writeDataset } from '../workspace/datasets.ts';
import { exampleModel } from '../workspace/example/model.ts';
import { validateStore } from '../workspace/validate.ts';

const wells = new ModelBuilder();
wells.addFeatureType(
  'Well',
  { code: 'WEL' },
  {
    depth: { dataType: 'float64', constraintID: wells.addRange('Depth', 0, 100) },
    drilled: { dataType: 'date' },
    use: {
      code: 'USG',
      constraintID: wells.addList('Use', [
        { code: 'DW', label: 'Drinking water' },
        'a',
        'A',
        'farm',
        { code: 'x', label: 'Farm' },
      ]),
    },
    grade: { dataType: 'int16', constraintID: wells.addList('Grade', [{ code: '1', label: 'Good' }]) },
    tag: { length: 4, constraintID: wells.addPattern('Tag', '[A-Z]+') },
    inspectionDate: { dataType: 'date' },
    inspectionNumber: { dataType: 'int16' },
  },
);

async function inCsv(text, options = {}, name = 'well.csv') {
  const findings = await findingsIn(wells.model, await openText(name, text, { delimiter: ';' }), options);
  return findings.filter(({ rule }) => rule !== 'attribute-missing');
}
const inColumn = (column, values, options = {}) =>
  inCsv([`${column};objectid`, ...values.map((value) => `${value};1`)].join('\n'), options);

async function through(fileName, store, layers = store.getTypeNames()) {
  const { bytes } = await writeDataset(
    fileName,
    layers.map((name) => store.getFeatureSource(name).getFeatures()),
  );
  return openDataset([{ name: fileName, bytes }]);
}

describe.for([
  ['the example', exampleModel()],
  ['a model with every data type', parkModel().model],
])('clean data of %s', ([, model]) => {
  test('gives no finding as a GeoPackage', async () => {
    expect(await findingsIn(model, await through('a.gpkg', storeOf(sampleData(model))))).toEqual([]);
  });

  test.for(['geojson', 'csv', 'zip'])('gives no finding about a column or a value as .%s', async (extension) => {
    const store = storeOf(sampleData(model));
    for (const name of store.getTypeNames()) {
      const findings = await findingsIn(model, await through(`${name}.${extension}`, store, [name]));
      const isExpected = ({ rule }) => rule === 'layer-missing' || (rule === 'crs' && extension === 'csv');
      expect(findings.filter((finding) => !isExpected(finding))).toEqual([]);
    }
  });
});

describe('matching', () => {
  test('goes by code, and by a Shapefile’s cut and numbered names', async () => {
    const findings = await inCsv('usg;INSPECTION;inspecti_1\nno;never;many', {}, 'wel.csv');
    expect(findings.map(({ message }) => message)).toEqual([
      'usg "no" is not in the list Use (DW, a, A, farm and x).',
      'INSPECTION "never" is not a date such as 2025-12-31.',
      'inspecti_1 "many" is not a whole number from -32,768 to 32,767.',
    ]);
  });

  test('suggests a type for an unknown layer, and takes corrections', async () => {
    const text = 'depth;use;metres\n200;DW;300';
    expect((await inCsv(text, {}, 'b.csv')).at(-1).message).toContain('Its columns look like those of Well.');
    const corrections = { layers: { B: 'well' }, columns: { b: { METRES: 'Depth', use: null } } };
    expect(brief(await inCsv(text, corrections, 'b.csv'))).toEqual([
      'attribute-unknown b depth (warning)',
      'attribute-unknown b use (warning)',
      'range b.1 metres',
    ]);
  });

  test.for([
    [{ layers: { well: 'Spring' } }, 'The configuration has no "Spring". It has Well.'],
    [{ layers: { pump: 'Well' } }, 'The data has no layer "pump". It has well.'],
    [{ columns: { well: { c: 'use' } } }, 'well has no column "c". It has a and b.'],
    [{ columns: { well: { a: 'colour' } } }, 'Well has no "colour".'],
    [{ columns: { well: { a: 'use', b: 'use' } } }, 'Two columns are given for Well.use.'],
  ])('refuses %j', async ([options, message]) => {
    await expect(inCsv('a;b\n1;2', options)).rejects.toThrow(message);
  });
});

test.for([
  ['use', ' DW ', 'DW'],
  ['use', 'dw', 'DW'],
  ['use', 'drinking  WATER', 'DW'],
  ['use', 'a ', 'a'],
  ['use', 'FARM', undefined],
  ['use', 'Drinking', undefined],
  ['grade', 'good', '1'],
  ['drilled', '45750', '2025-04-03'],
  ['tag', 'ab', 'AB'],
  ['tag', 'a1', undefined],
])('the obvious fix for %s "%s" is %s', async ([column, value, fix]) => {
  expect((await inColumn(column, [value])).map((finding) => finding.fix)).toEqual([fix]);
});

describe('a CSV column in a local style', () => {
  test.for([
    ['depth', ['1,5', '99,125', '100,5', '7'], ['range well.3 depth']],
    ['depth', ['1,250.5', '1,250'], ['range well.1 depth', 'range well.2 depth']],
    ['drilled', ['03/04/2025', '31/12/2025', '31/02/2025'], ['value-type well.3 drilled']],
    ['drilled', ['3 April 2025', '2025/4/3'], []],
  ])('is read where it leaves no doubt: %s %j', async ([column, values, expected]) => {
    expect(brief(await inColumn(column, values))).toEqual(expected);
  });

  test('is never guessed', async () => {
    const [date] = await inColumn('drilled', ['03/04/2025']);
    expect(date.message).toContain('could mean 2025-04-03 or 2025-03-04');
    expect(date.fix).toBeUndefined();
    expect((await inColumn('depth', ['1,250']))[0].message).toContain('could mean 1.25 or 1250');
    expect(await inColumn('drilled', ['31/12/2025', '12/31/2025'])).toHaveLength(2);
    expect(await inColumn('drilled', ['03/04/2025'], { dateOrder: 'mdy' })).toEqual([]);
  });

  test('stays as it was written where the model wants text', async () => {
    expect(await inColumn('use', ['1,2'])).toMatchObject([{ rule: 'list', value: '1,2' }]);
  });

  test('does not excuse a stray value among the others', async () => {
    expect(await inColumn('drilled', ['2025-01-01', '31/12/2025'])).toMatchObject([{ fix: '2025-12-31' }]);
    expect(await inColumn('depth', ['1.5', '2,5'])).toMatchObject([{ rule: 'value-type', fix: '2.5' }]);
  });
});

test('coordinates that cannot be read are an invalid geometry', async () => {
  const store = await openText(
    'Grave.csv',
    'plotNumber,plotStatus,longitude,latitude\nA-001,reserved,1,2\nA-002,reserved,east,2',
  );
  const errors = (await findingsIn(exampleModel(), store)).filter(({ severity }) => severity === 'error');
  expect(errors).toMatchObject([{ rule: 'geometry-invalid', featureId: 'Grave.2', value: 'east, 2' }]);
});

test('counts every finding but keeps only the first, and stops when it is cancelled', async () => {
  const store = storeOf({ Well: { types: { use: 'text' }, rows: Array(20_000).fill({ use: 'dw' }) } });
  const scope = findConfiguration(wells.model);
  const [group] = (await validateStore(scope, store, { keep: 3 })).groups;
  expect(group).toMatchObject({ rule: 'list', errors: 20_000, fixable: 20_000, findings: { length: 3 } });
  await expect(validateStore(scope, store, { signal: AbortSignal.abort() })).rejects.toThrow('was cancelled');
});
