import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parkModel } from '../../testing/models.ts';
import { resolved } from '../../testing/schemas.ts';
import { mapToTables } from './mapping.ts';
import { Namespace } from './naming.ts';
import { subsetOf } from './subset.ts';

const rules = { mostBytes: 63 };
const TARGET = { tables: rules, columns: rules, idColumn: 'fid', geometryColumn: 'geom' };
const namesOf = (elements) => elements.map(({ name }) => name);

test('has a table for each geometry and each m:n relationship, and none for abstract types or subtypes', () => {
  const { tables } = mapToTables(resolved(parkModel().model), TARGET);
  expect(tables.map(({ name, geometry }) => [name, geometry?.type])).toEqual([
    ['Bench', 'Point'],
    ['Park', 'MultiPolygon'],
    ['Path', 'MultiLineString'],
    ['Pond_A', 'MultiPolygon'],
    ['Pond_P', 'Point'],
    ['Warden', undefined],
    ['Patrols', undefined],
  ]);
  expect(namesOf(tables[0].columns)).toEqual(['tag', 'facing', 'surface']);
  expect(namesOf(tables[2].subtypes.types)).toEqual(['Footway', 'Boardwalk']);
});

test('follows a configuration’s names and subset', () => {
  const profile = parkModel().derive('Profile', 'Small');
  profile.changeFeatureType('Bench', { name: 'Seat' });
  profile.changeValue('Surface', 'GR', { leftOut: true });
  const configuration = subsetOf(resolved(profile.model, '1/Small'), [profile.featureType('Seat').id]);
  const { tables } = mapToTables(configuration, TARGET);
  expect([namesOf(tables), namesOf(configuration.constraints)]).toEqual([['Seat'], ['Bearing', 'Surface', 'Tag']]);
  expect(tables[0].columns[2].rule.values.map(({ code }) => code)).toEqual(['AS', 'WD']);
});

test('gives no foreign key to a column that can refer to several tables', () => {
  const park = parkModel();
  park.relate('PondPaths', 'Pond', 'Bench');
  park.relate('WardenPaths', 'Warden', 'Path', { destinationKeyID: park.attribute('Path.parkID').id });
  const { references } = mapToTables(resolved(park.model), TARGET);
  expect(references.filter(({ whyNoForeignKey }) => !whyNoForeignKey).map(({ from }) => from.table.name)).toEqual([
    'Patrols',
    'Patrols',
  ]);
});

test('names always fit and differ, and those that can stay do', () => {
  const name = fc.string({ unit: fc.constantFrom('a', 'A', 'é', '😀', '_', '2', ' '), minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(fc.uniqueArray(name, { selector: (text) => text.toLowerCase() }), (wanted) => {
      const names = new Namespace({ mostBytes: 12, legalise: (text) => text.replaceAll(' ', '_') }).claimAll(
        wanted,
        (text) => ({ name: text }),
      );
      expect(new Set(Array.from(names.values(), (text) => text.toLowerCase())).size).toBe(wanted.length);
      for (const [text, given] of names) {
        expect(Buffer.byteLength(given)).toBeLessThanOrEqual(12);
        if (Buffer.byteLength(text) <= 12 && !text.includes(' ')) expect(given).toBe(text);
      }
    }),
    { seed: 2, numRuns: 300 },
  );
});
