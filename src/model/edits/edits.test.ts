import { beforeEach, describe, expect, test } from 'vitest';
import { sizeOf } from '../../diff/diff.ts';
import { exampleModel } from '../../workspace/example/model.ts';
import { ModelBuilder } from '../builder.ts';
import { plan } from '../commands.ts';
import { consequencesOf } from '../consequences.ts';
import { problemsOf } from '../problems/problems.ts';
import { usesOfAttribute, usesOfConstraint } from '../resolve/usage.ts';
import { search } from '../search.ts';

let gold: ModelBuilder;
beforeEach(() => {
  gold = new ModelBuilder(exampleModel());
});

const names = (elements) => elements.map(({ name }) => name);
const paths = (uses) => uses.map(({ featureType, attribute }) => `${featureType.name}.${attribute.name}`);

test('an edit writes, and resolves again, only what it touches', () => {
  const [path, grave] = [gold.featureType('Path'), gold.featureType('Grave')];
  const { diff } = plan(gold.model, {
    type: 'updateUse',
    at: gold.at,
    featureID: grave.id,
    id: grave.attributes[2].id,
    changes: { unique: true },
  });
  expect(sizeOf(diff)).toBe(1);
  expect(gold.attribute('Grave.capacity').unique).toBe(false);
  gold.model.apply(diff);
  expect(gold.attribute('Grave.capacity').unique).toBe(true);
  expect(gold.featureType('Path')).toBe(path);
});

describe('a shared attribute', () => {
  test('has a name and settings per use, and one definition and type', () => {
    gold.changeAttribute('Section.name', { name: 'title' });
    expect(gold.changeAttribute('Section.title', { definition: 'What it is called.' }).notices).toEqual([
      'name is shared, so its definition changed in 2 feature types.',
    ]);
    expect(gold.attribute('Cemetery.name')).toMatchObject({ definition: 'What it is called.', length: 100 });
    expect(paths(usesOfAttribute(gold.scope, gold.attribute('Cemetery.name').id))).toEqual([
      'Cemetery.name',
      'Section.title',
    ]);
  });

  test('loses its length, and keeps a default that fits, when its type changes', () => {
    gold.addAttribute('Path', 'lamps', { length: 3, defaultValue: '007' });
    gold.changeAttribute('Path.lamps', { dataType: 'int16' });
    expect(gold.attribute('Path.lamps')).toMatchObject({ length: null, defaultValue: '7' });
    expect(() => gold.changeAttribute('Path.lamps', { dataType: 'date' })).toThrow(
      'The default of Path.lamps, "7", is not a date',
    );
  });

  test('can take over the uses of another, with their names and overrides', () => {
    const { id } = gold.attribute('Cemetery.name');
    const merged = gold.addAttribute('Path', 'title', { length: 40 });
    gold.in('2/Public map').changeAttribute('Path.title', { length: 20 });
    gold.run({ type: 'mergeAttributes', at: gold.at, id: merged, intoID: id });
    expect(gold.in('2/Public map').attribute('Path.title')).toMatchObject({ id, length: 20 });
    expect(gold.model.get('pimAttribute', 2, merged)).toBeUndefined();
    expect(() =>
      gold.run({ type: 'mergeAttributes', at: gold.at, id: gold.attribute('Cemetery.address').id, intoID: id }),
    ).toThrow('Cemetery has both');
  });
});

test('merging lists keeps every value and every use', () => {
  gold.run({
    type: 'mergeConstraints',
    at: gold.at,
    id: gold.constraint('Material').id,
    intoID: gold.constraint('Stone').id,
  });
  expect(gold.constraint('Stone').values.map(({ code }) => code)).toEqual([
    'granite',
    'marble',
    'slate',
    'bronze',
    'wood',
  ]);
  expect(paths(usesOfConstraint(gold.scope, gold.constraint('Stone').id))).toEqual([
    'Headstone.material',
    'Memorial.material',
  ]);
});

test('a duplicate shares attributes and gets its own subtypes', () => {
  gold.run({ type: 'duplicateFeatureType', at: gold.at, id: gold.featureType('Memorial').id });
  const ids = (name) => gold.featureType(name).attributes.map(({ id }) => id);
  expect(ids('MemorialCopy')).toEqual(ids('Memorial'));
  expect(gold.featureType('HeadstoneCopy')).toMatchObject({
    isSubtype: true,
    parentID: gold.featureType('MemorialCopy').id,
  });
  expect(gold.attribute('HeadstoneCopy.material')).toMatchObject({
    defaultValue: 'granite',
    constraint: { name: 'Stone' },
  });
});

test("a subtype has its parent's geometry and attributes, and its own lists and defaults", () => {
  gold.changeFeatureType('Memorial', { defaultGeometry: 'A' });
  expect(gold.featureType('Plaque').defaultGeometry).toBe('A');
  expect(gold.attribute('Memorial.material')).toMatchObject({ defaultValue: null, constraint: { name: 'Material' } });
  expect(() => gold.addAttribute('Plaque', 'screws')).toThrow('cannot have an attribute of its own');
  expect(() => gold.changeAttribute('Headstone.material', { defaultValue: 'wood' })).toThrow('not in the list Stone');
});

test('a lenient batch takes what it can and says what it could not', () => {
  const add = (name) => ({ type: 'addAttribute', at: gold.at, featureIDs: [gold.featureType('Section').id], name });
  const commands = ['soil', 'SOIL', ' ', 'slope'].map(add);
  expect(() => gold.run({ type: 'batch', label: 'Paste', commands })).toThrow('already has');
  expect(
    gold.run({ type: 'batch', label: 'Paste', commands, lenient: true }).skipped.map(({ index }) => index),
  ).toEqual([1, 2]);
  expect(names(gold.featureType('Section').attributes).slice(-3)).toEqual(['name', 'soil', 'slope']);
});

test('rule 9: a deletion shows what depends on the element', () => {
  const of = (command) =>
    Object.fromEntries(
      consequencesOf(gold.model, { at: gold.at, ...command }).map(({ title, names }) => [title, names]),
    );
  expect(of({ type: 'deleteFeatureTypes', ids: [gold.featureType('Asset').id] })).toMatchObject({
    'Feature types': ['Headstone', 'Memorial', 'Path', 'Plaque', 'Tree'],
    Relationships: ['GraveMemorials'],
    'Other configurations that change': ['City parks', 'Public map'],
  });
  expect(of({ type: 'deleteConstraints', ids: [gold.constraint('Metres').id] })).toEqual({
    'Attributes that will allow any value': ['Memorial.height', 'Path.width'],
  });
  expect(
    of({
      type: 'removeUses',
      featureID: gold.featureType('Cemetery').id,
      ids: [gold.attribute('Cemetery.address').id],
    }),
  ).toEqual({});
});

describe('problems', () => {
  test('the example has none', () => {
    expect(['1', '2', '2/Public map', '2/City parks'].flatMap((ref) => problemsOf(gold.in(ref).scope))).toEqual([]);
  });

  test.each([
    ['name', () => gold.changeFeatureType('Path', { name: '2nd class path' })],
    ['name', () => gold.changeAttribute('Path.width', { name: 'é'.repeat(32) })],
    ['unused', () => gold.addList('Spare', ['a'], { definition: 'Spare.' })],
    ['unused', () => gold.run({ type: 'createAttribute', at: gold.at, name: 'spare' })],
    ['code-length', () => gold.changeAttribute('Path.surface', { length: 3 })],
    ['duplicate', () => gold.addAttribute('Path', 'name', { definition: gold.attribute('Cemetery.name').definition })],
    ['subtype-attribute', () => gold.changeFeatureType('Memorial', { subtypeAttributeID: null })],
  ])('a %s problem has a fix that cures it', (rule, cause) => {
    cause();
    expect(problemsOf(gold.scope).map((problem) => problem.rule)).toEqual([rule]);
    gold.run(problemsOf(gold.scope)[0].fix.command);
    expect(problemsOf(gold.scope)).toEqual([]);
  });

  test('a list whose codes its attribute cannot hold is an error at that cell', () => {
    gold.changeAttribute('Path.surface', { dataType: 'int32' });
    expect(problemsOf(gold.scope)).toMatchObject([
      {
        severity: 'error',
        rule: 'constraint-type',
        target: { attributeID: gold.attribute('Path.surface').id, field: 'constraint' },
      },
    ]);
  });
});

test.each([
  ['grave', 'Grave'],
  ['GRV', 'Grave'],
  ['burialground', 'Cemetery'],
  ['wheelchair', 'stepFree'],
  ['mown', 'Surface › grass'],
  ['section.name', 'Section › name'],
  ['plaqué', 'Plaque'],
])('a search for %s finds %s first', (query, expected) => {
  const [{ owner, name }] = search(gold.scope, query, 5);
  expect([owner, name].filter(Boolean).join(' › ')).toBe(expected);
});
