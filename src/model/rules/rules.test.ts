import { beforeEach, describe, expect, test } from 'vitest';
import { ModelBuilder } from '../builder.ts';
import { configurationOf, findConfiguration } from '../configurations.ts';
import { problemsOf } from '../problems/problems.ts';
import { resolveConfiguration } from '../resolve/configuration.ts';
import { GOLD_ID } from '../rows.ts';

let gold: ModelBuilder;
let profile: ModelBuilder;
let extension: ModelBuilder;

beforeEach(() => {
  gold = new ModelBuilder();
  gold.addFeatureType(
    'Road',
    { definition: 'A way.', defaultGeometry: 'L', permissibleGeometries: ['L', 'A'] },
    {
      ref: { length: 20, nullable: false },
      name: { length: 50 },
      owner: { mandatory: true },
      surface: {
        nullable: false,
        defaultValue: 'paved',
        constraintID: gold.addList('Surface', ['paved', 'gravel', 'dirt']),
      },
      speed: { dataType: 'int16', constraintID: gold.addRange('Speed', 0, 130) },
    },
  );
  gold.addFeatureType('Sign', { defaultGeometry: 'P' }, { road: { dataType: 'int32' } });
  gold.relate('RoadSigns', 'Road', 'Sign', { destinationKeyID: gold.attribute('Sign.road').id });
  profile = gold.derive('Profile', 'Town');
  extension = gold.derive('Extension', 'County');
});

const names = (elements) => elements.map(({ name }) => name);
const typeNames = (builder) => names(resolveConfiguration(builder.scope).featureTypes);
const codes = (builder, list) => builder.constraint(list).values.map(({ code }) => code);
const closed = (value) => ({ value: String(value), inclusive: true });
const status = (builder, ...actions) => {
  for (const action of actions) builder.run({ type: 'changeStatus', at: builder.at, action });
};

describe('rule 1', () => {
  test('each version has one Gold, which cannot be deleted', () => {
    gold.run({ type: 'createVersion', number: 2 });
    expect(configurationOf(gold.in('2').scope)).toMatchObject({
      configurationID: GOLD_ID,
      refConfigID: null,
      configType: 'Standard/Model',
    });
    expect(() => gold.run({ type: 'deleteConfiguration', at: gold.at })).toThrow('Gold cannot be deleted');
    expect(() => gold.derive('Standard/Model', 'Second')).toThrow('not a kind of configuration');
  });

  test('configurations derive at any depth, and are found by name or alias', () => {
    const ward = profile.derive('Profile', 'Ward');
    ward.run({ type: 'updateConfiguration', at: ward.at, changes: { alias: 'W1' } });
    expect(findConfiguration(gold.model, 'v1.0/w1')).toBe(ward.scope);
    expect(() => findConfiguration(gold.model, '1/Parish')).toThrow('It has Gold, County, Town and Ward');
    expect(() => gold.derive('Profile', 'w1')).toThrow('already has a configuration called w1');
  });
});

describe('rule 2', () => {
  test('a profile narrows in every allowed way, and its parent stays as it was', () => {
    const before = structuredClone(resolveConfiguration(gold.scope));
    profile.changeFeatureType('Sign', { leftOut: true });
    profile.changeFeatureType('Road', { name: 'Street', permissibleGeometries: ['A'] });
    profile.changeAttribute('Street.name', { name: 'label', length: 30, nullable: false });
    profile.changeAttribute('Street.surface', { leftOut: true });
    profile.changeValue('Surface', 'dirt', { leftOut: true });
    profile.changeConstraint('Speed', { max: closed(50) });

    expect(typeNames(profile)).toEqual(['Street']);
    expect(profile.featureType('Street')).toMatchObject({
      defaultGeometry: 'A',
      overridden: ['name', 'defaultGeometry', 'permissibleGeometries'],
    });
    expect(names(profile.featureType('Street').attributes)).toEqual(['ref', 'label', 'owner', 'speed']);
    expect(profile.attribute('Street.label')).toMatchObject({ length: 30, nullable: false });
    expect(profile.attribute('Street.speed').constraint.max).toEqual(closed(50));
    expect(codes(profile, 'Surface')).toEqual(['paved', 'gravel']);
    expect(resolveConfiguration(profile.scope).relationships).toEqual([]);
    expect(resolveConfiguration(gold.scope)).toEqual(before);
  });

  test.each([
    ['add a feature type', () => profile.addFeatureType('Lamp'), 'is a profile'],
    ['add an attribute', () => profile.addAttribute('Road', 'lit'), 'is a profile'],
    ['add a geometry', () => profile.changeFeatureType('Road', { defaultGeometry: 'P' }), 'may only drop geometries'],
    [
      'drop every geometry',
      () => profile.changeFeatureType('Road', { permissibleGeometries: [] }),
      'at least one geometry',
    ],
    ['lengthen text', () => profile.changeAttribute('Road.name', { length: 51 }), 'only be shortened'],
    ['remove a length', () => profile.changeAttribute('Road.name', { length: null }), 'replaced, but not removed'],
    ['open a range', () => profile.changeConstraint('Speed', { max: null }), 'replaced, but not removed'],
    ['make an attribute optional', () => profile.changeAttribute('Road.ref', { nullable: true }), 'cannot be optional'],
    ['widen a range', () => profile.changeConstraint('Speed', { max: closed(131) }), 'only be tightened'],
    ['leave out a mandatory attribute', () => profile.changeAttribute('Road.owner', { leftOut: true }), 'mandatory'],
    [
      'take away a constraint',
      () => profile.changeAttribute('Road.speed', { constraintID: null }),
      'only Gold can change its allowed values',
    ],
  ])('a profile cannot %s', (_, edit, reason) => {
    const before = gold.model.rows().length;
    expect(edit).toThrow(reason);
    expect(gold.model.rows()).toHaveLength(before);
  });

  test('what is left out stays visible, and comes back with its relationships', () => {
    profile.changeFeatureType('Sign', { leftOut: true });
    expect(profile.featureType('Sign')).toMatchObject({ leftOut: true, offered: false });
    profile.changeFeatureType('Sign', { leftOut: false });
    expect(names(resolveConfiguration(profile.scope).relationships)).toEqual(['RoadSigns']);
  });

  test('resetting an override, or typing the inherited value, leaves no row behind', () => {
    profile.changeAttribute('Road.name', { name: 'label', length: 30 });
    profile.changeAttribute('Road.label', { length: 50 });
    profile.run({
      type: 'updateUse',
      at: profile.at,
      featureID: gold.featureType('Road').id,
      id: gold.attribute('Road.name').id,
      changes: {},
      reset: ['name'],
    });
    expect(gold.model.all('pimConfigAttribute')).toEqual([]);
  });
});

describe('rule 3', () => {
  test("an extension's additions are seen only by itself and its descendants", () => {
    const district = extension.derive('Extension', 'District');
    extension.addFeatureType('Lamp');
    extension.addAttribute('Road', 'lit');
    extension.run({
      type: 'addValues',
      at: extension.at,
      constraintID: gold.constraint('Surface').id,
      values: [{ code: 'cobbles' }],
    });
    for (const [builder, sees] of [
      [extension, true],
      [district, true],
      [gold, false],
      [profile, false],
    ]) {
      const seen = [
        typeNames(builder).includes('Lamp'),
        names(builder.featureType('Road').attributes).includes('lit'),
        codes(builder, 'Surface').includes('cobbles'),
      ];
      expect(seen).toEqual([sees, sees, sees]);
    }
  });

  test('an attribute added to an inherited feature type must be optional', () => {
    expect(() => extension.addAttribute('Road', 'lit', { nullable: false })).toThrow('must be optional');
  });
});

test('rule 4: no configuration changes an inherited definition or data type', () => {
  expect(() => extension.changeFeatureType('Road', { definition: 'Other.' })).toThrow(
    'only Gold can change its definition',
  );
  expect(() => extension.changeAttribute('Road.name', { dataType: 'int32' })).toThrow(
    'only Gold can change its data type',
  );
  extension.addFeatureType('Lamp');
  extension.share('Road.name', 'Lamp');
  expect(() => extension.changeAttribute('Lamp.name', { definition: 'Other.' })).toThrow('only Gold');
});

describe('rule 5', () => {
  test("a parent's edits flow down except where overridden", () => {
    profile.changeFeatureType('Road', { name: 'Street' });
    gold.changeFeatureType('Road', { name: 'Way', alias: 'Highway' });
    expect(profile.featureType('Street').alias).toBe('Highway');
    expect(typeNames(extension)).toEqual(['Sign', 'Way']);
  });

  test('a new feature type joins extensions and is offered to profiles', () => {
    gold.addFeatureType('Lamp');
    expect(typeNames(extension)).toContain('Lamp');
    expect(profile.featureType('Lamp')).toMatchObject({ leftOut: true, offered: true });
    profile.run(problemsOf(profile.scope).find(({ rule }) => rule === 'offered').fix.command);
    expect(typeNames(profile)).toContain('Lamp');
  });

  test('an override that no longer narrows is dropped in the same step, with a notice', () => {
    profile.changeAttribute('Road.name', { length: 30 });
    profile.changeAttribute('Road.speed', { leftOut: true });
    expect(gold.changeAttribute('Road.name', { length: 25 }).notices).toEqual([
      'In Town, Road.name went back to the inherited length.',
    ]);
    expect(gold.changeAttribute('Road.speed', { mandatory: true }).notices).toEqual([
      'In Town, Road.speed was restored, as it is mandatory.',
    ]);
    expect(profile.attribute('Road.name').length).toBe(25);
    expect(profile.attribute('Road.speed').leftOut).toBe(false);
  });

  test('a name that would clash in a descendant is refused, naming it', () => {
    extension.addFeatureType('Lamp');
    expect(() => gold.changeFeatureType('Sign', { name: 'LAMP' })).toThrow(
      /would break County: There is already a feature type named/,
    );
  });

  test('a descendant that had left a feature type out itself does not get it back with its parent', () => {
    const [keeps, drops] = ['Keeps', 'Drops'].map((name) => extension.derive('Extension', name));
    drops.changeFeatureType('Sign', { leftOut: true });
    extension.changeFeatureType('Sign', { leftOut: true });
    expect(typeNames(keeps)).toEqual(['Road']);
    extension.changeFeatureType('Sign', { leftOut: false });
    expect([typeNames(keeps), typeNames(drops)]).toEqual([['Road', 'Sign'], ['Road']]);
  });
});

describe('rule 6', () => {
  test('a required attribute without a default cannot be left out', () => {
    expect(() => profile.changeAttribute('Road.ref', { leftOut: true })).toThrow('requires it and gives it no default');
  });

  test('the last value of a list cannot be left out, as an empty list allows anything', () => {
    gold.addList('One', ['only']);
    expect(() => profile.changeValue('One', 'only', { leftOut: true })).toThrow('must keep at least one value');
  });

  test('the last subtype cannot be left out', () => {
    gold.addFeatureType('Motorway', { parentID: gold.featureType('Road').id, featureNumber: 1 });
    expect(() => profile.changeFeatureType('Motorway', { leftOut: true })).toThrow('at least one subtype');
  });
});

describe('rule 7', () => {
  test('submitting needs an approved parent and no errors', () => {
    expect(() => status(profile, 'submit')).toThrow('Gold must be approved');
    gold.changeAttribute('Sign.road', { dataType: 'text' });
    expect(() => status(gold, 'submit')).toThrow('1 error to fix first. The keys of RoadSigns cannot match');
  });

  test('submitted is read-only until withdrawn or rejected', () => {
    for (const action of ['withdraw', 'reject']) {
      status(gold, 'submit');
      expect(() => gold.addFeatureType(action)).toThrow('read-only');
      status(gold, action);
      gold.addFeatureType(action);
    }
    expect(configurationOf(gold.scope).configStatus).toBe(0);
  });

  test('approved is final, while its children and its copy in a new version can change', () => {
    status(gold, 'submit', 'approve');
    expect(() => status(gold, 'withdraw')).toThrow('nothing to withdraw');
    expect(() => gold.changeFeatureType('Road', { name: 'Way' })).toThrow('new version');
    extension.addAttribute('Road', 'lit');
    gold.run({ type: 'createVersion', number: 2, fromID: 1 });
    expect(() => gold.run({ type: 'deleteVersion', versionID: 1 })).toThrow('submitted or approved');
    const copy = gold.in('2');
    copy.changeFeatureType('Road', { name: 'Way' });
    expect(copy.featureType('Way').id).toBe(gold.featureType('Road').id);
  });
});

describe('rule 8', () => {
  test('names are unique ignoring case, inherited attributes included', () => {
    expect(() => gold.addFeatureType('ROAD')).toThrow('already a feature type named');
    gold.addFeatureType('Bridge', { parentID: gold.featureType('Road').id }, { span: {} });
    expect(() => gold.addAttribute('Bridge', 'NAME')).toThrow('Bridge already has an attribute named name');
    expect(() => gold.addAttribute('Road', 'Span')).toThrow('Bridge already has an attribute named');
  });

  test('inheritance has no cycles', () => {
    const parentID = gold.addFeatureType('Bridge', { parentID: gold.featureType('Road').id });
    expect(() => gold.changeFeatureType('Road', { parentID })).toThrow('cannot inherit from itself');
  });

  test('defaults satisfy their type and constraint, and follow a code that changes', () => {
    expect(() => gold.changeAttribute('Road.speed', { defaultValue: 'fast' })).toThrow('is not a whole number');
    expect(() => gold.changeAttribute('Road.speed', { defaultValue: '131' })).toThrow(
      'outside the range Speed (0 to 130)',
    );
    expect(() => profile.changeValue('Surface', 'paved', { leftOut: true })).toThrow('The default of Road.surface');
    gold.changeValue('Surface', 'paved', { code: 'sealed' });
    expect(profile.attribute('Road.surface').defaultValue).toBe('sealed');
  });
});

describe('rule 9', () => {
  test('a feature type goes with its uses, overrides, children, relationships and unshared attributes', () => {
    gold.share('Road.name', 'Sign');
    gold.addFeatureType('Bridge', { parentID: gold.featureType('Road').id });
    profile.changeAttribute('Road.name', { length: 10 });
    gold.run({ type: 'deleteFeatureTypes', at: gold.at, ids: [gold.featureType('Road').id] });
    expect(typeNames(extension)).toEqual(['Sign']);
    expect(
      gold.model
        .all('pimAttribute')
        .map((row) => row.attributeName)
        .sort(),
    ).toEqual(['name', 'road']);
    expect([...gold.model.all('pimConfigAttribute'), ...gold.model.all('pimRelatedFeature')]).toEqual([]);
  });

  test('a configuration goes with its descendants and all that they define', () => {
    const before = gold.model.rows().length;
    const city = gold.derive('Extension', 'City');
    city.addFeatureType('Lamp', {}, { watts: { constraintID: city.addList('Watts', ['60']) } });
    city.derive('Extension', 'Ward').addAttribute('Lamp', 'colour');
    city.run({ type: 'deleteConfiguration', at: city.at });
    expect(gold.model.rows()).toHaveLength(before);
  });
});

describe('leaving out and restoring', () => {
  test('keeps the overrides, here and in descendants', () => {
    const ward = profile.derive('Profile', 'Ward');
    profile.changeFeatureType('Road', { name: 'Street', permissibleGeometries: ['L'] });
    ward.changeFeatureType('Street', { name: 'Lane' });
    ward.changeAttribute('Lane.name', { length: 10 });
    profile.changeAttribute('Street.name', { leftOut: true });
    for (const leftOut of [true, false]) profile.changeFeatureType(leftOut ? 'Street' : 'Road', { leftOut });
    profile.changeAttribute('Street.name', { leftOut: false });
    expect(profile.featureType('Street').permissibleGeometries).toEqual(['L']);
    expect(ward.attribute('Lane.name').length).toBe(10);
  });

  test('mends what fell out of step meanwhile, and says so', () => {
    extension.addAttribute('Road', 'width');
    extension.changeFeatureType('Road', { leftOut: true });
    gold.addAttribute('Road', 'width');
    expect(extension.changeFeatureType('Road', { leftOut: false }).notices).toEqual([
      'In County, Road.width became width2, as its name was taken.',
    ]);
  });

  test('rule 9: an override that is out of sight still goes with its attribute', () => {
    gold.share('Road.name', 'Sign');
    profile.derive('Profile', 'Ward').changeAttribute('Road.name', { length: 10 });
    profile.changeFeatureType('Road', { leftOut: true });
    gold.run({
      type: 'removeUses',
      at: gold.at,
      featureID: gold.featureType('Road').id,
      ids: [gold.attribute('Road.name').id],
    });
    expect(gold.model.all('pimConfigAttribute')).toEqual([]);
  });
});

describe('subtypes in a derived configuration', () => {
  beforeEach(() => {
    gold.addFeatureType('Motorway', { parentID: gold.featureType('Road').id, featureNumber: 1 });
    gold.changeAttribute('Motorway.surface', { defaultValue: 'dirt' });
  });

  test('can have another default, which frees its value to be left out, but not another list', () => {
    profile.changeAttribute('Motorway.surface', { defaultValue: 'gravel' });
    profile.changeValue('Surface', 'dirt', { leftOut: true });
    expect(profile.attribute('Motorway.surface')).toMatchObject({
      defaultValue: 'gravel',
      overridden: ['defaultValue'],
    });
    expect(gold.attribute('Motorway.surface').defaultValue).toBe('dirt');
    expect(() => profile.changeAttribute('Motorway.name', { constraintID: gold.constraint('Surface').id })).toThrow(
      'only Gold',
    );
  });

  test("an extension's own code does not take Gold's default with it", () => {
    const constraintID = gold.addList('Local', []);
    gold.changeAttribute('Motorway.name', { constraintID, defaultValue: 'x' });
    extension.run({ type: 'addValues', at: extension.at, constraintID, values: [{ code: 'x' }, { code: 'z' }] });
    expect(() => extension.changeValue('Local', 'x', { code: 'y' })).toThrow('The default of Motorway.name');
    expect(gold.attribute('Motorway.name').defaultValue).toBe('x');
  });

  test('an edit of an attribute of the parent type says whom it reaches', () => {
    expect(profile.changeAttribute('Motorway.name', { leftOut: true }).notices).toEqual([
      'name belongs to Road, so this holds for Road and all that inherit from it.',
    ]);
  });

  test('cannot be added to an inherited type that has no subtype attribute', () => {
    expect(() => extension.addFeatureType('Lane', { parentID: gold.featureType('Road').id, featureNumber: 2 })).toThrow(
      'only Gold can give it a subtype attribute',
    );
  });
});

test('rule 5: only the end of a range that no longer narrows is dropped', () => {
  profile.changeConstraint('Speed', { min: closed(5), max: closed(50) });
  expect(gold.changeConstraint('Speed', { min: closed(10) }).notices).toEqual([
    'In Town, Speed went back to the inherited minimum.',
  ]);
  expect(profile.constraint('Speed')).toMatchObject({ min: closed(10), max: closed(50) });
});
