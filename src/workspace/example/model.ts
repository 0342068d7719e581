// The example: a small standard for cemeteries, with one of everything that a model can have.
import { ModelBuilder } from '../../model/builder.ts';
import { emptyModel } from '../../model/commands.ts';
import type { NewValue } from '../../model/edits/list-values.ts';
import type { Model } from '../../model/model.ts';

function values(labels: Readonly<Record<string, string>>): NewValue[] {
  return Object.entries(labels).map(([code, label]) => ({ code, label }));
}

function addConstraints(gold: ModelBuilder): void {
  const list = (name: string, definition: string, labels: Record<string, string>): string =>
    gold.addList(name, values(labels), { definition });
  list('OperatingStatus', 'Whether a cemetery still takes burials.', {
    open: 'Open for burials',
    reserved: 'Reserved plots only',
    closed: 'Closed',
    historic: 'Historic',
  });
  list('Ownership', 'The kind of body that owns a cemetery.', {
    municipal: 'Municipal',
    religious: 'Religious',
    private: 'Private',
    military: 'Military',
  });
  list('PlotStatus', 'How far a grave has been sold and used.', {
    available: 'Available',
    reserved: 'Reserved',
    occupied: 'Occupied',
    unusable: 'Unusable',
  });
  list('Condition', 'The state of repair found at the last inspection.', {
    good: 'Good',
    fair: 'Fair',
    poor: 'Poor',
    unsafe: 'Unsafe',
  });
  list('Material', 'What a memorial is mainly made of.', {
    granite: 'Granite',
    marble: 'Marble',
    slate: 'Slate',
    bronze: 'Bronze',
    wood: 'Wood',
  });
  list('Stone', 'The stones that are allowed for an upright memorial.', {
    granite: 'Granite',
    marble: 'Marble',
    slate: 'Slate',
  });
  list('Surface', 'What a path is laid with.', {
    asphalt: 'Asphalt',
    gravel: 'Gravel',
    paving: 'Paving',
    grass: 'Mown grass',
  });
  gold.addRange('Year', 1000, 2100, { definition: 'A year of the common era.' });
  gold.addRange('Capacity', 1, 4, { definition: 'How many coffins one grave can take.' });
  gold.addRange('Metres', null, 30, {
    definition: 'A size of something built.',
    min: { value: '0', inclusive: false },
  });
  gold.addPattern('PlotNumber', '[A-Z]-[0-9]{3}', {
    definition: "A section's letter and a three-digit number, such as B-014.",
  });
}

function addFeatureTypes(gold: ModelBuilder): void {
  const of = (name: string): string => gold.constraint(name).id;
  gold.addFeatureType(
    'Cemetery',
    {
      code: 'CEM',
      alias: 'BurialGround',
      definition: 'Land set aside for burying the dead.',
      defaultGeometry: 'A',
      permissibleGeometries: ['A', 'P'],
      container: 'Grounds',
    },
    {
      name: { alias: 'Name', definition: 'The name in everyday use.', length: 100, nullable: false, mandatory: true },
      status: {
        alias: 'Status',
        definition: 'Whether it still takes burials.',
        length: 10,
        nullable: false,
        defaultValue: 'open',
        constraintID: of('OperatingStatus'),
      },
      ownership: {
        alias: 'Ownership',
        definition: 'The kind of body that owns it.',
        length: 10,
        constraintID: of('Ownership'),
      },
      established: {
        alias: 'Year established',
        definition: 'The year of the first burial.',
        dataType: 'int16',
        constraintID: of('Year'),
      },
      address: { alias: 'Address', definition: 'The street address of the main gate.', length: 200 },
    },
  );
  gold.addFeatureType(
    'Section',
    {
      code: 'SEC',
      definition: 'A lettered part of a cemetery, bounded by paths.',
      defaultGeometry: 'A',
      container: 'Grounds',
    },
    {
      letter: {
        alias: 'Letter',
        definition: 'The letter with which its plot numbers begin.',
        length: 1,
        nullable: false,
      },
      consecrated: {
        alias: 'Consecrated',
        definition: 'Whether the ground has been consecrated.',
        dataType: 'boolean',
        defaultValue: 'false',
      },
      cemeteryID: { alias: 'Cemetery', definition: 'The row id of the cemetery that it lies in.', dataType: 'int32' },
    },
  );
  gold.share('Cemetery.name', 'Section', { length: 60 });
  gold.addFeatureType(
    'Grave',
    {
      code: 'GRV',
      alias: 'Burial plot',
      definition: 'A plot of ground for one or more burials.',
      defaultGeometry: 'P',
      container: 'Burial',
    },
    {
      plotNumber: {
        alias: 'Plot number',
        definition: 'The number under which a grave is registered.',
        length: 5,
        nullable: false,
        unique: true,
        mandatory: true,
        constraintID: of('PlotNumber'),
      },
      plotStatus: {
        alias: 'Status',
        definition: 'How far it has been sold and used.',
        length: 10,
        nullable: false,
        defaultValue: 'available',
        constraintID: of('PlotStatus'),
      },
      capacity: {
        alias: 'Capacity',
        definition: 'How many coffins it was dug for.',
        dataType: 'int16',
        defaultValue: '1',
        constraintID: of('Capacity'),
      },
      leaseEnds: { alias: 'Lease ends', definition: 'The last day of the right of burial.', dataType: 'date' },
    },
  );
  gold.addFeatureType(
    'Interment',
    { code: 'INT', definition: 'One burial of a body or of ashes in a grave.', container: 'Burial' },
    {
      registerEntry: {
        alias: 'Register entry',
        definition: 'Its number in the register of burials.',
        dataType: 'int32',
        nullable: false,
        unique: true,
      },
      buriedOn: { alias: 'Date of burial', definition: 'The day of the burial.', dataType: 'date', nullable: false },
      cremated: {
        alias: 'Ashes',
        definition: 'Whether the remains were cremated.',
        dataType: 'boolean',
        defaultValue: 'false',
      },
    },
  );
  gold.share('Grave.plotNumber', 'Interment', { length: 5, nullable: false, constraintID: of('PlotNumber') });

  const parentID = gold.addFeatureType(
    'Asset',
    { definition: 'Anything that the cemetery inspects and maintains.', isAbstract: true, container: 'Assets' },
    {
      condition: {
        alias: 'Condition',
        definition: 'The state of repair at the last inspection.',
        length: 6,
        constraintID: of('Condition'),
      },
      inspectedOn: { alias: 'Last inspected', definition: 'The day of the last inspection.', dataType: 'date' },
    },
  );
  gold.addFeatureType(
    'Path',
    { code: 'PTH', definition: 'The centre line of a walk or a drive.', parentID, defaultGeometry: 'L' },
    {
      surface: { alias: 'Surface', definition: 'What it is laid with.', length: 10, constraintID: of('Surface') },
      width: {
        alias: 'Width',
        definition: 'The usable width at the narrowest place.',
        dataType: 'float64',
        unit: 'm',
        constraintID: of('Metres'),
      },
    },
  );
  const memorial = gold.addFeatureType(
    'Memorial',
    { code: 'MEM', definition: 'A marker that commemorates the dead.', parentID, defaultGeometry: 'P' },
    {
      kind: {
        alias: 'Kind',
        definition: 'The number of its subtype.',
        dataType: 'int16',
        nullable: false,
        defaultValue: '1',
      },
      material: {
        alias: 'Material',
        definition: 'What it is mainly made of.',
        length: 10,
        constraintID: of('Material'),
      },
      height: {
        alias: 'Height',
        definition: 'From the ground to its highest point.',
        dataType: 'float64',
        unit: 'm',
        constraintID: of('Metres'),
      },
      inscription: { alias: 'Inscription', definition: 'The words on it, as far as they can be read.' },
    },
  );
  gold.share('Grave.plotNumber', 'Memorial', { length: 5, constraintID: of('PlotNumber') });
  gold.changeFeatureType('Memorial', { subtypeAttributeID: gold.attribute('Memorial.kind').id });
  gold.addFeatureType('Headstone', {
    definition: 'An upright stone at the head of a grave.',
    parentID: memorial,
    featureNumber: 1,
  });
  gold.changeAttribute('Headstone.material', { constraintID: of('Stone'), defaultValue: 'granite' });
  gold.addFeatureType('Plaque', {
    definition: 'A plate set flat in the ground or on a wall.',
    parentID: memorial,
    featureNumber: 2,
  });
  gold.changeAttribute('Plaque.material', { defaultValue: 'bronze' });
}

function addRelationships(gold: ModelBuilder): void {
  const plot = gold.attribute('Grave.plotNumber').id;
  const byPlot = { originKeyID: plot, destinationKeyID: plot };
  gold.relate('CemeterySections', 'Cemetery', 'Section', {
    forwardLabel: 'is divided into',
    backwardLabel: 'is part of',
    isComposite: true,
    destinationKeyID: gold.attribute('Section.cemeteryID').id,
  });
  gold.relate('GraveInterments', 'Grave', 'Interment', { ...byPlot, forwardLabel: 'holds', backwardLabel: 'lies in' });
  gold.relate('GraveMemorials', 'Grave', 'Memorial', {
    ...byPlot,
    forwardLabel: 'is marked by',
    backwardLabel: 'marks',
  });
}

function addConfigurations(gold: ModelBuilder): void {
  const as = (name: string): ModelBuilder =>
    gold.in('1', { userID: Number(gold.run({ type: 'createUser', name, organisation: 'City council' }).id) });

  const profile = as('Open data team').derive(
    'Profile',
    'Public map',
    'What may be published: no register and no leases.',
  );
  profile.changeFeatureType('Interment', { leftOut: true });
  profile.changeFeatureType('Grave', { name: 'Plot' });
  profile.changeAttribute('Plot.leaseEnds', { leftOut: true });
  profile.changeFeatureType('Cemetery', { permissibleGeometries: ['A'] });
  profile.changeValue('PlotStatus', 'unusable', { leftOut: true });

  const extension = as('Parks department').derive(
    'Extension',
    'City parks',
    'The standard, and what the grounds staff need besides.',
  );
  extension.addFeatureType(
    'Tree',
    {
      code: 'TRE',
      definition: 'A tree that is inspected on its own.',
      parentID: extension.featureType('Asset').id,
      defaultGeometry: 'P',
    },
    { species: { alias: 'Species', definition: 'The botanical name.', length: 80 } },
  );
  extension.addAttribute('Path', 'lit', { alias: 'Lit', definition: 'Whether it has lamps.', dataType: 'boolean' });
  extension.run({
    type: 'addValues',
    at: extension.at,
    constraintID: extension.constraint('Surface').id,
    values: values({ woodchip: 'Wood chips' }),
  });
}

/** The same GUIDs every time, so that two copies of the example can be compared. */
function countingGuids(): () => string {
  let next = 0;
  return () => `ce3e7e21-0000-4000-8000-${(++next).toString(16).padStart(12, '0')}`;
}

export function exampleModel(): Model {
  const gold = new ModelBuilder(emptyModel('Cemeteries'), '1', { newID: countingGuids() });
  gold.run({ type: 'updateVersion', versionID: 1, changes: { reference: '1-0-0', comment: 'The first edition.' } });
  gold.run({
    type: 'updateConfiguration',
    at: gold.at,
    changes: { description: 'The whole standard, from which every organisation derives its own.' },
  });
  addConstraints(gold);
  addFeatureTypes(gold);
  addRelationships(gold);
  addConfigurations(gold);

  gold.run({
    type: 'createVersion',
    number: 2,
    fromID: 1,
    reference: '2-0-0',
    comment: 'Adds step-free paths, and renames the year of opening.',
  });
  for (const action of ['submit', 'approve'] as const) gold.run({ type: 'changeStatus', at: gold.at, action });
  const next = gold.in('2');
  next.changeAttribute('Cemetery.established', { name: 'yearOpened', alias: 'Year opened' });
  next.addAttribute('Path', 'stepFree', {
    alias: 'Step-free',
    definition: 'Whether a wheelchair can use all of it.',
    dataType: 'boolean',
  });
  next.changeValue('Ownership', 'military', { code: 'national', label: 'National or military' });
  return gold.model;
}
