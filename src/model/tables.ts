// The shape of every table: one description, from which come the file's DDL, row ids, indexes and cascades.
import type { ColumnOf, Row, TableName } from './rows.ts';

type BaseType = 'text' | 'guid' | 'int' | 'real' | 'flag';
/** A question mark allows null. */
export type ColumnType = BaseType | `${BaseType}?`;

/** A column that holds the last part of another table's key. */
interface Reference {
  readonly table: TableName;
  /** What becomes of the referring row when its target is deleted. */
  readonly onDelete: 'cascade' | 'clear';
  /** The column that holds the target's version, where the target has one. */
  readonly version: string | undefined;
}

export interface TableSpec<Column extends string = string> {
  readonly columns: Readonly<Record<Column, ColumnType>>;
  readonly key: readonly Column[];
  readonly references: Readonly<Partial<Record<Column, Reference>>>;
}

const to = (table: TableName, onDelete: Reference['onDelete'] = 'cascade', version = 'versionID'): Reference => ({
  table,
  onDelete,
  version: table === 'pimVersion' || table === 'pimUser' ? undefined : version,
});

const OWNED = { versionID: 'real', configurationID: 'guid', userID: 'int' } as const;
const OWNERS = { configurationID: to('pimConfiguration'), userID: to('pimUser') };
const ON_FEATURE_ATTRIBUTE = { ...OWNERS, featureID: to('pimFeatureType'), attributeID: to('pimAttribute') };
const FEATURE_OVERRIDES = {
  configContainer: 'text?',
  featureNumber: 'int?',
  altFeatureName: 'text?',
  altDefaultGeometry: 'text?',
  altPermissibleGeometry: 'text?',
  altFeatureAlias: 'text?',
} as const;
const RANGE = { minValue: 'text?', minInclusive: 'flag', maxValue: 'text?', maxInclusive: 'flag' } as const;

const SPECS: { readonly [T in TableName]: TableSpec<ColumnOf<T>> } = {
  pimSetting: { columns: { settingName: 'text', settingValue: 'text' }, key: ['settingName'], references: {} },
  pimUser: { columns: { userID: 'int', userName: 'text', organisation: 'text?' }, key: ['userID'], references: {} },
  pimVersion: {
    columns: {
      versionID: 'real',
      versionReference: 'text?',
      versionComment: 'text?',
      userID: 'int',
      refVersionID: 'real?',
    },
    key: ['versionID'],
    references: { userID: to('pimUser'), refVersionID: to('pimVersion', 'clear') },
  },
  pimConfiguration: {
    columns: {
      versionID: 'real',
      configurationID: 'guid',
      configurationName: 'text',
      configDescription: 'text?',
      configType: 'text',
      refConfigID: 'guid?',
      userID: 'int',
      configAlias: 'text?',
      configStatus: 'int',
    },
    key: ['versionID', 'configurationID'],
    references: { versionID: to('pimVersion'), refConfigID: to('pimConfiguration'), userID: to('pimUser') },
  },
  pimFeatureType: {
    columns: {
      versionID: 'real',
      featureID: 'guid',
      userID: 'int',
      featureName: 'text',
      featureCode: 'text?',
      definition: 'text?',
      defaultGeometry: 'text?',
      permissibleGeometry: 'text?',
      featureAlias: 'text?',
      subClassOf: 'guid?',
      isAbstract: 'flag',
      isMultipart: 'flag',
      hasZ: 'flag',
      hasM: 'flag',
      crs: 'text?',
      subtypeAttributeID: 'guid?',
    },
    key: ['versionID', 'featureID'],
    references: {
      versionID: to('pimVersion'),
      userID: to('pimUser'),
      subClassOf: to('pimFeatureType'),
      subtypeAttributeID: to('pimAttribute', 'clear'),
    },
  },
  pimConfigFeature: {
    columns: {
      versionID: 'real',
      configurationID: 'guid',
      featureID: 'guid',
      userID: 'int',
      refConfigID: 'guid?',
      ...FEATURE_OVERRIDES,
    },
    key: ['versionID', 'configurationID', 'featureID'],
    references: { ...OWNERS, featureID: to('pimFeatureType'), refConfigID: to('pimConfiguration') },
  },
  pimOmittedFeature: {
    columns: { ...OWNED, featureID: 'guid', isWithParent: 'flag', ...FEATURE_OVERRIDES },
    key: ['versionID', 'configurationID', 'featureID'],
    references: { ...OWNERS, featureID: to('pimFeatureType') },
  },
  pimAttribute: {
    columns: {
      ...OWNED,
      attributeID: 'guid',
      attributeName: 'text',
      attributeCode: 'text?',
      attributeAlias: 'text?',
      definition: 'text?',
      unit: 'text?',
      dataType: 'text',
    },
    key: ['versionID', 'attributeID'],
    references: OWNERS,
  },
  pimFeatureAttribute: {
    columns: {
      ...OWNED,
      featureID: 'guid',
      attributeID: 'guid',
      position: 'int',
      altAttributeName: 'text?',
      altAttributeAlias: 'text?',
      length: 'int?',
      precision: 'int?',
      scale: 'int?',
      isNullable: 'flag',
      isUnique: 'flag',
      isMandatory: 'flag',
      defaultValue: 'text?',
      constraintID: 'guid?',
    },
    key: ['versionID', 'configurationID', 'featureID', 'attributeID'],
    references: { ...ON_FEATURE_ATTRIBUTE, constraintID: to('pimConstraint', 'clear') },
  },
  pimSubtypeAttribute: {
    columns: { ...OWNED, featureID: 'guid', attributeID: 'guid', defaultValue: 'text?', constraintID: 'guid?' },
    key: ['versionID', 'configurationID', 'featureID', 'attributeID'],
    references: { ...ON_FEATURE_ATTRIBUTE, constraintID: to('pimConstraint', 'clear') },
  },
  pimConfigAttribute: {
    columns: {
      ...OWNED,
      featureID: 'guid',
      attributeID: 'guid',
      isLeftOut: 'flag',
      altAttributeName: 'text?',
      altAttributeAlias: 'text?',
      altLength: 'int?',
      isRequired: 'flag',
      altDefaultValue: 'text?',
    },
    key: ['versionID', 'configurationID', 'featureID', 'attributeID'],
    references: ON_FEATURE_ATTRIBUTE,
  },
  pimConstraint: {
    columns: {
      ...OWNED,
      constraintID: 'guid',
      constraintName: 'text',
      constraintType: 'text',
      definition: 'text?',
      dataType: 'text?',
      ...RANGE,
      pattern: 'text?',
    },
    key: ['versionID', 'constraintID'],
    references: OWNERS,
  },
  pimConfigConstraint: {
    columns: { ...OWNED, constraintID: 'guid', altConstraintName: 'text?', ...RANGE },
    key: ['versionID', 'configurationID', 'constraintID'],
    references: { ...OWNERS, constraintID: to('pimConstraint') },
  },
  pimValue: {
    columns: {
      ...OWNED,
      valueID: 'guid',
      constraintID: 'guid',
      position: 'int',
      code: 'text',
      label: 'text?',
      definition: 'text?',
    },
    key: ['versionID', 'valueID'],
    references: { ...OWNERS, constraintID: to('pimConstraint') },
  },
  pimConfigValue: {
    columns: { ...OWNED, valueID: 'guid', isLeftOut: 'flag', altLabel: 'text?' },
    key: ['versionID', 'configurationID', 'valueID'],
    references: { ...OWNERS, valueID: to('pimValue') },
  },
  pimRelatedFeature: {
    columns: {
      ...OWNED,
      relationshipID: 'guid',
      relationshipName: 'text',
      definition: 'text?',
      originFeatureID: 'guid',
      destinationFeatureID: 'guid',
      cardinality: 'text',
      forwardLabel: 'text?',
      backwardLabel: 'text?',
      isComposite: 'flag',
      originKeyID: 'guid?',
      destinationKeyID: 'guid?',
      linkOriginName: 'text?',
      linkDestinationName: 'text?',
    },
    key: ['versionID', 'relationshipID'],
    references: {
      ...OWNERS,
      originFeatureID: to('pimFeatureType'),
      destinationFeatureID: to('pimFeatureType'),
      originKeyID: to('pimAttribute'),
      destinationKeyID: to('pimAttribute'),
    },
  },
  pimConfigRelationship: {
    columns: { ...OWNED, relationshipID: 'guid', isLeftOut: 'flag', altRelationshipName: 'text?' },
    key: ['versionID', 'configurationID', 'relationshipID'],
    references: { ...OWNERS, relationshipID: to('pimRelatedFeature') },
  },
  pimMigrationRule: {
    columns: {
      ...OWNED,
      ruleID: 'guid',
      sourceVersionID: 'real',
      sourceConfigID: 'guid',
      position: 'int',
      ruleType: 'text',
      sourceFeatureID: 'guid?',
      sourceAttributeID: 'guid?',
      sourceValue: 'text?',
      featureID: 'guid?',
      attributeID: 'guid?',
      targetValue: 'text?',
      sourceFilter: 'text?',
    },
    key: ['versionID', 'ruleID'],
    references: {
      ...ON_FEATURE_ATTRIBUTE,
      sourceConfigID: to('pimConfiguration', 'cascade', 'sourceVersionID'),
      sourceFeatureID: to('pimFeatureType', 'cascade', 'sourceVersionID'),
      sourceAttributeID: to('pimAttribute', 'cascade', 'sourceVersionID'),
    },
  },
};

export const TABLES: Readonly<Record<TableName, TableSpec>> = SPECS;
export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

export type Cell = string | number | boolean | null;
export type KeyPart = string | number;

/** Reads a column by name, for code that treats all tables alike. */
export function cell(row: Row, column: string): Cell {
  return (row as unknown as Record<string, Cell>)[column] ?? null;
}

export function keyOf(row: Row): KeyPart[] {
  return TABLES[row.table].key.map((column) => cell(row, column) as KeyPart);
}

export function idOf(table: TableName, key: readonly KeyPart[]): string {
  return `${table}|${key.join('|')}`;
}

/** A row's id in a Diff. */
export function rowID(row: Row): string {
  return idOf(row.table, keyOf(row));
}

export function isRow(record: { readonly table: string }): record is Row {
  return Object.hasOwn(TABLES, record.table);
}

export function sameRow(a: Row, b: Row): boolean {
  return (
    a.extra === b.extra && Object.keys(TABLES[a.table].columns).every((column) => cell(a, column) === cell(b, column))
  );
}

/** The key of the row to which this column refers, or undefined where it is null. */
export function targetKey(row: Row, column: string): KeyPart[] | undefined {
  const value = cell(row, column) as KeyPart | null;
  const version = TABLES[row.table].references[column]?.version;
  if (value === null) return undefined;
  return version ? [cell(row, version) as KeyPart, value] : [value];
}

export interface Referrer {
  readonly table: TableName;
  readonly column: string;
  readonly target: Reference;
}

export const REFERRERS: readonly Referrer[] = TABLE_NAMES.flatMap((table) =>
  Object.entries(TABLES[table].references).flatMap(([column, target]) => (target ? [{ table, column, target }] : [])),
);
