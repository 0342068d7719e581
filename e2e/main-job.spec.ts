// The whole path on a real standard: NENA's data model for emergency calls.
import { readFileSync } from 'node:fs';
import { Sqlite } from '../src/database/sqlite.ts';
import { lacksSamples, lacksTool, runTool, samplePath } from '../src/testing/outside.ts';
import { MapDriver } from './support/map.ts';
import { expect, needs, test } from './support/test.ts';

const NENA = samplePath('models/nena-ng911-v3.0-schema-report.xlsx');
const VALIDATE_GPKG = ['-m', 'osgeo_utils.samples.validate_gpkg'];

const ROAD = {
  DiscrpAgID: 'User Defined',
  DateUpdate: '2026-01-15T09:30',
  NGUID: 'urn:example:RCL:1',
  FromAddr_L: '1',
  ToAddr_L: '99',
  FromAddr_R: '2',
  ToAddr_R: '98',
  Parity_L: 'O',
  Parity_R: 'E',
  StreetName: 'Main',
  Country_L: 'US',
  Country_R: 'US',
  A1_L: 'VT',
  A1_R: 'VT',
};

test('a spreadsheet becomes a model, is edited, tried on the map, kept, saved and exported', async ({
  app,
  page,
  cleanProfile,
}) => {
  needs(lacksSamples(), lacksTool('/usr/bin/python3', '-c', 'import osgeo_utils'));
  await app.drop(NENA);
  await expect(app.dialog.getByRole('list', { name: 'Found' }).getByRole('listitem')).toContainText([
    '19 feature types',
    '307 attribute uses',
    '29 value lists',
  ]);
  await app.screenshot('1-review');
  await app.submit({ 'Name of the model': 'NG911' }, 'Import');
  const types = app.grid('Feature types');
  await types.expectCell('RoadCenterLine', 'Geometry', 'Line');
  await types.expectCell('A1Polygon', 'Geometry', 'Area');
  await types.expectCell('DistanceMarkerPoint', 'Geometry', 'Point');
  await app.screenshot('2-imported');

  await app.openFeatureType('RoadCenterLine');
  await expect(page.getByRole('textbox', { name: 'Definition' })).toHaveValue(/centerline/);
  const attributes = app.attributesOf('RoadCenterLine');
  await attributes.filterBox.fill('St_Name');
  await attributes.set('St_Name', 'Name', 'StreetName');
  await attributes.filterBox.clear();
  await app.screenshot('3-editing');

  const map = new MapDriver(app);
  await map.open('RoadCenterLine');
  await map.draw('line', [0.3, 0.6], [0.5, 0.4], [0.7, 0.5]);
  await map.enter({ FromAddr_L: '1000000' });
  await expect(map.form).toContainText('outside the range AddressNumber');
  await map.fill(ROAD);
  await app.screenshot('4-drawn');
  await map.commit();
  await app.undo('Commit');
  await app.undo();
  await expect(map.field('A1_R')).toHaveValue('');
  await app.redo();
  await app.redo('Commit');
  await expect(map.pending).toHaveText('None pending');

  const expectRoad = async (studio) => {
    const shown = new MapDriver(studio);
    await shown.open('RoadCenterLine');
    await shown.expectRendered('RoadCenterLine', [{ types: ['LineString'] }]);
    await expect(studio.grid('RoadCenterLine features').element).toContainText(ROAD.NGUID);
  };
  await app.reload();
  await expectRoad(app);

  const other = await cleanProfile();
  await other.drop(await app.saveFile());
  await expectRoad(other);
  await other.screenshot('5-clean-profile');
  const file = await other.savedDatabase();
  const tally = (table) => file.value(`SELECT count(*) FROM ${table}`);
  expect(
    [
      'pimFeatureType WHERE definition IS NOT NULL',
      'pimAttributeView WHERE definition IS NOT NULL',
      'pimConstraint',
    ].map(tally),
  ).toEqual([19, 307, 29]);
  expect(
    file.value(
      "SELECT value FROM pimPreviewValue JOIN pimAttributeView USING (featureID, attributeID) WHERE attributeName = 'StreetName'",
    ),
  ).toBe('Main');

  expect(readFileSync(await other.export('PostGIS'), 'utf8')).toContain('"streetname" varchar(254) NOT NULL');
  const geoPackage = await other.export('GeoPackage');
  expect(runTool('/usr/bin/python3', [...VALIDATE_GPKG, geoPackage])).toEqual({ status: 0, stdout: '', stderr: '' });
  const exported = await Sqlite.open(readFileSync(geoPackage), geoPackage);
  expect(exported.value("SELECT type FROM pragma_table_info('RoadCenterLine') WHERE name = 'StreetName'")).toBe(
    'TEXT(254)',
  );
});

test("a county's extension drops, renames, fills a list and adds, and Gold's export does not change", async ({
  app,
  page,
}) => {
  needs(lacksSamples());
  await app.import(NENA);
  const gold = readFileSync(await app.export('PostGIS'));

  await app.command('New profile or extension');
  await app.submit({ Name: 'County', Extension: true, A4Polygon: false, A5Polygon: false }, 'Create extension');
  await app.openFeatureType('RoadCenterLine');
  await app.setField('Name', 'CountyRoad');
  await app.attributesOf('CountyRoad').add('PlowRoute', 'text', '12');

  await app.openConstraint('AgencyID');
  const agencies = app.grid('Values of AgencyID');
  await agencies.goToNewRow();
  await agencies.paste([
    ['roads.county.example', 'Roads'],
    ['fire.county.example', 'Fire'],
  ]);
  await agencies.expectCell('fire.county.example', 'Label', 'Fire');
  await agencies.toggle('User Defined', 'Keep');
  await app.screenshot('county-list');

  const county = readFileSync(await app.export('PostGIS'), 'utf8');
  const road = /CREATE TABLE "countyroad" \(.*?\n\);/s.exec(county)[0];
  expect(county).not.toMatch(/a4polygon|a5polygon|"roadcenterline"/);
  expect(road).toContain(`"discrpagid" IN ('roads.county.example', 'fire.county.example')`);
  expect(road).toContain('"plowroute" varchar(12)');

  const map = new MapDriver(app);
  await map.open('CountyRoad');
  await expect(map.layers).not.toContainText('A4Polygon');
  await map.draw('line', [0.3, 0.6], [0.7, 0.5]);
  await expect(map.field('DiscrpAgID').getByRole('option')).toHaveText(['Choose…', 'Roads', 'Fire']);
  await expect(map.field('PlowRoute')).toBeAttached();

  await app.selectConfiguration('Gold');
  await expect(page.getByRole('region', { name: 'Layers' })).toContainText('RoadCenterLine');
  expect(readFileSync(await app.export('PostGIS')).equals(gold)).toBe(true);
  expect(gold.toString()).toContain('CREATE TABLE "a4polygon"');
});
