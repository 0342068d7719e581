import { expect, test } from 'vitest';
import { Sqlite } from '../database/sqlite.ts';
import { openPreviewStore } from '../datastore/preview.ts';
import { GOLD_ID } from '../model/rows.ts';
import { rowID } from '../model/tables.ts';
import { lacksGdal, readWithGdal, saveScratch, validateGeoPackage } from '../testing/gdal.ts';
import { parkModel } from '../testing/models.ts';
import { needs, runTool } from '../testing/outside.ts';
import { resolved, sentences, textFile } from '../testing/schemas.ts';
import { exportSchema, previewExport } from './export.ts';
import { applyImport, previewImport, readImport } from './import.ts';
import { Workspace } from './workspace.ts';

test.for([
  { as: 'version', number: 2 },
  { as: 'merge', at: { versionID: 1, configurationID: GOLD_ID } },
])('an import as a $as can be tried first, crosses to a Worker, and is one step', async (target) => {
  const workspace = await Workspace.of(parkModel().model);
  const rows = () => new Map(workspace.model.rows().map((row) => [rowID(row), row]));
  const before = rows();
  const reading = structuredClone(
    await readImport([textFile('more.csv', 'Layer,Field,Type\nPark,motto,text\nGate,width,double')]),
  );
  const tried = structuredClone(previewImport(workspace.model, reading, target));
  expect(tried.tallies.featureTypes).toEqual({ matched: 1, added: 1 });
  expect(rows()).toEqual(before);

  expect(applyImport(workspace, reading, target)).toEqual(tried);
  const reopened = await Workspace.open(workspace.save(), 'park.pim');
  expect(resolved(reopened.model).featureTypes.map(({ name }) => name)).toContain('Gate');
  expect(workspace.undo()).toBe(tried.label);
  expect(rows()).toEqual(before);
});

test('a preview can be of some feature types only', async () => {
  const park = parkModel();
  const preview = await previewExport(park.model, {
    format: 'geopackage',
    featureIDs: [park.featureType('Boardwalk').id],
  });
  expect(structuredClone(preview)).toMatchObject({ fileName: 'Model-1.0.gpkg', language: 'sql', isBinary: true });
  expect(preview.text.match(/CREATE TABLE \S+/g)).toEqual(['CREATE TABLE "Path"']);
});

test('a GeoPackage can hold the preview features, in their tables and CRS', async (context) => {
  needs(context, lacksGdal());
  const park = parkModel();
  const db = await Sqlite.open((await Workspace.of(park.model)).save(), 'park.pim');
  const store = openPreviewStore(db, () => resolved(park.model));
  const add = (type: string, values: object) =>
    store.getFeatureSource(type).addFeatures([store.getSchema(type).create(values)]);
  const point = { type: 'Point', coordinates: [-2, 52] };
  add('Bench', { geometry: point, tag: 'BE-001' });
  add('Bench', { geometry: point, tag: 'BE-002', facing: 200 });
  add('Pond', { geometry: point, depth: '1.5' });
  add('Boardwalk', {
    geometry: {
      type: 'LineString',
      coordinates: [
        [0, 0, 1],
        [1, 1, 2],
      ],
    },
    tag: 'PA-001',
  });
  const workspace = await Workspace.open(db.export(), 'park.pim');
  workspace.edit({
    type: 'updateConstraint',
    at: park.at,
    id: park.constraint('Bearing').id,
    changes: { max: { value: '90', inclusive: true } },
  });

  const { bytes, losses } = await exportSchema(workspace, { format: 'geopackage', options: { features: true } });
  const path = saveScratch(context, 'park.gpkg', bytes);
  expect(validateGeoPackage(path)).toBe('');
  expect(readWithGdal(path)).toMatchObject({
    Bench: { features: [{ values: { tag: 'BE-001', surface: 'WD' } }] },
    Path: { features: [{ values: { kind: '2', surface: 'oak' } }] },
    Pond_P: { features: [{ values: { depth: 1.5 } }] },
    Pond_A: { features: [] },
  });
  expect(runTool('ogrinfo', ['-spat', '400000', '233000', '400200', '234000', path, 'Bench']).stdout).toContain(
    'BE-001',
  );
  expect(sentences(losses)).toContain('rules are left out: Bench 2');
});
