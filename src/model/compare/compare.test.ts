import { describe, expect, it } from 'vitest';
import { changesOver, releaseNotesOf } from '../../workspace/compare.ts';
import { exampleModel } from '../../workspace/example/model.ts';
import { ModelBuilder } from '../builder.ts';
import { findConfiguration } from '../configurations.ts';

const spanOf = (model, from, to) => ({ from: findConfiguration(model, from), to: findConfiguration(model, to) });
const lines = (span) =>
  changesOver(span).map(({ kind, element, path, property, breaking }) =>
    [kind, element, path.join('.'), property, breaking && 'BREAKING'].filter(Boolean).join(' '),
  );

/** The changes that `edit` makes to a copy of the example's version 2.0. */
function edited(edit) {
  const old = new ModelBuilder(exampleModel(), '2');
  old.run({ type: 'createVersion', number: 3, fromID: 2 });
  const next = old.in('3');
  for (const name of ['Public map', 'City parks'])
    next.run({ type: 'deleteConfiguration', at: next.in(`3/${name}`).at });
  edit(next);
  return spanOf(old.model, '2', '3');
}

const remove = (gold, path) =>
  gold.run({
    type: 'removeUses',
    at: gold.at,
    featureID: gold.featureType(path.split('.')[0]).id,
    ids: [gold.attribute(path).id],
  });

describe('comparing', () => {
  it('finds nothing between a version and its copy', () => {
    expect(lines(edited(() => {}))).toEqual([]);
  });

  it('lists the changes between the example’s versions', () => {
    expect(lines(spanOf(exampleModel(), '1', '2'))).toEqual([
      'renamed attribute Cemetery.yearOpened',
      'changed attribute Cemetery.yearOpened alias',
      'added attribute Path.stepFree',
      'renamed value Ownership.national',
      'changed value Ownership.national label',
    ]);
  });

  it('breaks going down to a profile, and not coming up from it', () => {
    const model = exampleModel();
    expect(lines(spanOf(model, '1', '1/Public map'))).toEqual([
      'changed featureType Cemetery permissibleGeometries BREAKING',
      'removed featureType Interment BREAKING',
      'renamed featureType Plot',
      'removed attribute Plot.leaseEnds BREAKING',
      'removed value PlotStatus.unusable BREAKING',
      'removed relationship GraveInterments',
    ]);
    expect(changesOver(spanOf(model, '1/Public map', '1')).filter(({ breaking }) => breaking)).toEqual([]);
  });

  it('sees inside renamed elements, also when they swap names', () => {
    const span = edited((gold) => {
      gold.changeAttribute('Section.letter', { name: 'mark', length: 2 });
      for (const [from, name] of [
        ['Section', 'x'],
        ['Path', 'Section'],
        ['x', 'Path'],
      ])
        gold.changeFeatureType(from, { name });
    });
    expect(changesOver(span).map(({ kind, path, before, after }) => [kind, path, before, after])).toEqual([
      ['renamed', ['Path'], 'Section', 'Path'],
      ['renamed', ['Path', 'mark'], 'letter', 'mark'],
      ['changed', ['Path', 'mark'], 1, 2],
      ['renamed', ['Section'], 'Path', 'Section'],
    ]);
  });

  it('tells an inherited attribute’s change once, and a subtype’s own where it is made', () => {
    const span = edited((gold) => {
      gold.changeAttribute('Asset.condition', { name: 'state' });
      remove(gold, 'Asset.inspectedOn');
      gold.changeAttribute('Plaque.material', { constraintID: gold.constraint('Stone').id, defaultValue: 'slate' });
    });
    expect(lines(span)).toEqual([
      'renamed attribute Asset.state',
      'removed attribute Asset.inspectedOn BREAKING',
      'changed attribute Plaque.material defaultValue',
      'changed attribute Plaque.material constraint BREAKING',
    ]);
  });

  const end = (value, inclusive = true) => ({ value, inclusive });
  it.each([
    ['a shorter length', true, (gold) => gold.changeAttribute('Cemetery.address', { length: 20 })],
    ['no length', false, (gold) => gold.changeAttribute('Cemetery.address', { length: null })],
    ['a wider type', false, (gold) => gold.changeAttribute('Grave.capacity', { dataType: 'int64' })],
    ['a narrower type', true, (gold) => gold.changeAttribute('Path.width', { dataType: 'int32' })],
    ['another unit', true, (gold) => gold.changeAttribute('Path.width', { unit: 'ft' })],
    ['required', true, (gold) => gold.changeAttribute('Cemetery.address', { nullable: false })],
    ['optional', false, (gold) => gold.changeAttribute('Section.letter', { nullable: true })],
    ['unique', true, (gold) => gold.changeAttribute('Section.letter', { unique: true })],
    ['a new required attribute', true, (gold) => gold.addAttribute('Path', 'x', { nullable: false })],
    ['one with a default', false, (gold) => gold.addAttribute('Path', 'x', { nullable: false, defaultValue: 'a' })],
    ['an end that opens', true, (gold) => gold.changeConstraint('Capacity', { max: end('4', false) })],
    ['a wider range', false, (gold) => gold.changeConstraint('Capacity', { max: null })],
    ['another pattern', true, (gold) => gold.changeConstraint('PlotNumber', { pattern: '[A-Z]+' })],
    ['a wider list', false, (gold) => gold.changeAttribute('Headstone.material', { constraintID: null })],
    ['another CRS', true, (gold) => gold.changeFeatureType('Memorial', { crs: 'EPSG:27700' })],
    ['one more geometry', false, (gold) => gold.changeFeatureType('Grave', { permissibleGeometries: ['P', 'A'] })],
    [
      'one to one',
      true,
      (gold) =>
        gold.run({
          type: 'updateRelationship',
          at: gold.at,
          id: gold.model.all('pimRelatedFeature')[0].relationshipID,
          changes: { cardinality: '1:1' },
        }),
    ],
  ])('marks %s as breaking: %s', (_, breaking, edit) => {
    expect(changesOver(edited(edit)).map((change) => change.breaking)).toEqual([breaking]);
  });

  it('writes release notes with breaking changes first, and names as plain text', () => {
    const span = edited((gold) => {
      gold.addFeatureType('<b>*Gate*</b>');
      remove(gold, 'Cemetery.address');
    });
    expect(releaseNotesOf(span)).toBe(
      [
        '# Cemeteries 2.0 to 3.0',
        '2 changes, 1 breaking.',
        '## Breaking changes',
        '- Attribute **Cemetery.address** removed (text(200))',
        '## Added',
        '- Feature type **\\<b\\>\\*Gate\\*\\</b\\>** (Table, 0 attributes)\n',
      ].join('\n\n'),
    );
  });
});
