// What is compared in each kind of element, and which differences break existing data.
import { formatKinds } from '../geometry-kinds.ts';
import type {
  ResolvedAttribute,
  ResolvedConfiguration,
  ResolvedConstraint,
  ResolvedFeatureType,
  ResolvedRelationship,
  ResolvedValue,
} from '../resolved.ts';
import { describeRange } from '../values.ts';
import type { Stated } from './change.ts';
import { allowsAllOf, isLowerLimit, isWiderType } from './narrowing.ts';

export interface Property<T> {
  readonly name: string;
  /** The property of the resolved element, where it is called otherwise. */
  readonly field?: string;
  readonly read: (element: T, configuration: ResolvedConfiguration) => Stated;
  /** For a property that names another element, so that renaming that one is no change here. */
  readonly isSame?: (before: T, after: T, readsTheSame: boolean) => boolean;
  /** Absent where no difference is breaking. */
  readonly breaks?: (before: T, after: T) => boolean;
}

type Plain<T> = { [K in keyof T]: T[K] extends Stated ? K : never }[keyof T] & string;

const always = (): boolean => true;

function plain<T>(name: Plain<T>, breaks?: Property<T>['breaks']): Property<T> {
  return { name, read: (element) => element[name] as Stated, breaks };
}

function nameOfType({ featureTypesByID }: ResolvedConfiguration, id: string | null): string | null {
  return featureTypesByID.get(id ?? '')?.name ?? null;
}

function nameOfAttribute(type: ResolvedFeatureType | undefined, id: string | null): string | null {
  return type?.attributes.find((attribute) => attribute.id === id)?.name ?? null;
}

/** What a subtype takes from its parent, where it is reported. */
export const TABLE_PROPERTIES: readonly Property<ResolvedFeatureType>[] = [
  plain('container'),
  plain('defaultGeometry'),
  {
    name: 'permissibleGeometries',
    read: ({ permissibleGeometries }) => formatKinds(permissibleGeometries),
    breaks: ({ permissibleGeometries: before }, { permissibleGeometries: after }) =>
      before.length === 0 || before.some((kind) => !after.includes(kind)),
  },
  {
    ...plain('isMultipart', (before) => before.isMultipart && before.permissibleGeometries.includes('P')),
    name: 'multipart',
    field: 'isMultipart',
  },
  plain('hasZ', always),
  plain('hasM', always),
  plain('crs', ({ defaultGeometry }) => defaultGeometry !== null),
];

export const FEATURE_TYPE_PROPERTIES: readonly Property<ResolvedFeatureType>[] = [
  plain('code'),
  plain('alias'),
  plain('definition'),
  { ...plain('isAbstract', (_, after) => after.isAbstract), name: 'abstract', field: 'isAbstract' },
  {
    name: 'parentType',
    field: 'parentID',
    read: ({ parentID }, configuration) => nameOfType(configuration, parentID),
    isSame: (before, after) => before.parentID === after.parentID,
    breaks: (before, after) => before.isSubtype || after.isSubtype,
  },
  plain('featureNumber', (before, after) => before.isSubtype !== after.isSubtype),
  {
    name: 'subtypeAttribute',
    field: 'subtypeAttributeID',
    read: (type) => nameOfAttribute(type, type.subtypeAttributeID),
    isSame: (before, after, readsTheSame) => readsTheSame || before.subtypeAttributeID === after.subtypeAttributeID,
    breaks: (_, after) => after.subtypeAttributeID !== null,
  },
];

function dropsDigits(before: ResolvedAttribute, after: ResolvedAttribute): boolean {
  if (after.dataType !== 'decimal' || after.precision === null) return false;
  if (before.dataType !== 'decimal' || before.precision === null) return true;
  const [was, is] = [before.scale ?? 0, after.scale ?? 0];
  return is < was || after.precision - is < before.precision - was;
}

/** What a child type can set for itself on an attribute that it inherits. */
export const SPECIALISED_PROPERTIES: readonly Property<ResolvedAttribute>[] = [
  plain('defaultValue'),
  {
    name: 'constraint',
    read: ({ constraint }) => constraint?.name ?? null,
    isSame: (before, after) => before.constraint?.id === after.constraint?.id,
    breaks: (before, after) => !allowsAllOf(after.constraint, before.constraint),
  },
];

export const ATTRIBUTE_PROPERTIES: readonly Property<ResolvedAttribute>[] = [
  plain('code'),
  plain('alias'),
  plain('definition'),
  plain('unit', (before, after) => before.unit !== null && after.unit !== null),
  plain('dataType', (before, after) => !isWiderType(before.dataType, after.dataType)),
  plain('length', (before, after) => isLowerLimit(before.length, after.length)),
  plain('precision', dropsDigits),
  plain('scale', dropsDigits),
  { name: 'required', field: 'nullable', read: ({ nullable }) => !nullable, breaks: ({ nullable }) => nullable },
  plain('unique', (_, after) => after.unique),
  plain('mandatory'),
  ...SPECIALISED_PROPERTIES,
];

const narrows = (before: ResolvedConstraint, after: ResolvedConstraint): boolean => !allowsAllOf(after, before);

export const CONSTRAINT_PROPERTIES: readonly Property<ResolvedConstraint>[] = [
  plain('definition'),
  plain('type', narrows),
  plain('dataType'),
  {
    name: 'range',
    field: 'min',
    read: (constraint) => (constraint.min || constraint.max ? describeRange(constraint) : null),
    breaks: narrows,
  },
  plain('pattern', narrows),
];

export const VALUE_PROPERTIES: readonly Property<ResolvedValue>[] = [plain('label'), plain('definition')];

function endProperties(end: 'origin' | 'destination'): Property<ResolvedRelationship>[] {
  const [typeField, keyField] = [`${end}ID`, `${end}KeyID`] as const;
  return [
    {
      name: end,
      field: typeField,
      read: (relationship, configuration) => nameOfType(configuration, relationship[typeField]),
      isSame: (before, after) => before[typeField] === after[typeField],
      breaks: always,
    },
    {
      name: `${end}Key`,
      field: keyField,
      read: (relationship, { featureTypesByID }) =>
        nameOfAttribute(featureTypesByID.get(relationship[typeField]), relationship[keyField]),
      isSame: (before, after, readsTheSame) => readsTheSame || before[keyField] === after[keyField],
      breaks: always,
    },
  ];
}

export const RELATIONSHIP_PROPERTIES: readonly Property<ResolvedRelationship>[] = [
  plain('definition'),
  ...endProperties('origin'),
  ...endProperties('destination'),
  plain('cardinality', (before, after) => before.cardinality !== '1:1' || after.cardinality !== '1:n'),
  plain('forwardLabel'),
  plain('backwardLabel'),
  { ...plain('isComposite'), name: 'composite', field: 'isComposite' },
  plain('linkOriginName'),
  plain('linkDestinationName'),
];
