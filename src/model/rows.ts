// The rows of a PIM. Each interface is one table of the file, and each property but `table` and `extra` a column.

export const DATA_TYPES = [
  'text',
  'int16',
  'int32',
  'int64',
  'float32',
  'float64',
  'decimal',
  'boolean',
  'date',
  'time',
  'datetime',
  'uuid',
  'blob',
] as const;
export type DataType = (typeof DATA_TYPES)[number];

/** Point, line or area. */
export type GeometryKind = 'P' | 'L' | 'A';
export type ConfigType = 'Standard/Model' | 'Profile' | 'Extension';
export type ConstraintType = 'list' | 'range' | 'pattern';
export type Cardinality = '1:1' | '1:n' | 'm:n';

export const Status = { Rejected: 0, UnderConstruction: 1, Submitted: 2, Approved: 3 } as const;
export const STATUS_NAMES = ['Rejected', 'Under construction', 'Submitted', 'Approved'] as const;

export const GOLD_ID = '00000000-0000-0000-0000-000000000000';
export const GOLD_USER_ID = 0;
export const DEFAULT_CRS = 'EPSG:4326';

/** Names one configuration of one version. */
export interface ConfigRef {
  readonly versionID: number;
  readonly configurationID: string;
}

interface BaseRow<Table extends string> {
  readonly table: Table;
  /** Values of columns that another tool added. They travel with the row through delete, undo and copy. */
  readonly extra?: Readonly<Record<string, number | bigint | string | Uint8Array | null>>;
}

/** A row that one configuration has written, on behalf of one user. */
interface OwnedRow<Table extends string> extends BaseRow<Table>, ConfigRef {
  readonly userID: number;
}

interface SettingRow extends BaseRow<'pimSetting'> {
  readonly settingName: string;
  readonly settingValue: string;
}

export interface UserRow extends BaseRow<'pimUser'> {
  readonly userID: number;
  readonly userName: string;
  readonly organisation: string | null;
}

export interface VersionRow extends BaseRow<'pimVersion'> {
  readonly versionID: number;
  readonly versionReference: string | null;
  readonly versionComment: string | null;
  readonly userID: number;
  /** The version that this one came from. */
  readonly refVersionID: number | null;
}

export interface ConfigurationRow extends OwnedRow<'pimConfiguration'> {
  readonly configurationName: string;
  readonly configDescription: string | null;
  readonly configType: ConfigType;
  /** The parent; null in Gold. */
  readonly refConfigID: string | null;
  readonly configAlias: string | null;
  readonly configStatus: number;
}

/** The configuration that defines it is the one whose `pimConfigFeature` row has no `refConfigID`. */
export interface FeatureTypeRow extends BaseRow<'pimFeatureType'> {
  readonly versionID: number;
  readonly featureID: string;
  readonly userID: number;
  readonly featureName: string;
  readonly featureCode: string | null;
  readonly definition: string | null;
  readonly defaultGeometry: GeometryKind | null;
  /** Such as `A/P`. */
  readonly permissibleGeometry: string | null;
  readonly featureAlias: string | null;
  readonly subClassOf: string | null;
  readonly isAbstract: boolean;
  readonly isMultipart: boolean;
  readonly hasZ: boolean;
  readonly hasM: boolean;
  /** An authority code such as `EPSG:27700`, or WKT. Null means `DEFAULT_CRS`. */
  readonly crs: string | null;
  /** The attribute that holds the feature numbers of this type's subtypes. */
  readonly subtypeAttributeID: string | null;
}

/** What a configuration says about a feature type. In an inherited one, null means "as in the parent". */
interface FeatureOverrides {
  /** The empty string takes an inherited feature type out of its container. */
  readonly configContainer: string | null;
  readonly featureNumber: number | null;
  readonly altFeatureName: string | null;
  readonly altDefaultGeometry: GeometryKind | null;
  readonly altPermissibleGeometry: string | null;
  readonly altFeatureAlias: string | null;
}

/** A feature type's membership of a configuration. */
export interface ConfigFeatureRow extends OwnedRow<'pimConfigFeature'>, FeatureOverrides {
  readonly featureID: string;
  readonly refConfigID: string | null;
}

/** A feature type that is left out, and not merely on offer. It keeps its overrides for when it is restored. */
interface OmittedFeatureRow extends OwnedRow<'pimOmittedFeature'>, FeatureOverrides {
  readonly featureID: string;
  /** It went only because the parent configuration left it out, and comes back when that restores it. */
  readonly isWithParent: boolean;
}

export interface AttributeRow extends OwnedRow<'pimAttribute'> {
  readonly attributeID: string;
  readonly attributeName: string;
  readonly attributeCode: string | null;
  readonly attributeAlias: string | null;
  readonly definition: string | null;
  readonly unit: string | null;
  readonly dataType: DataType;
}

/** One use of a shared attribute by a feature type. */
export interface FeatureAttributeRow extends OwnedRow<'pimFeatureAttribute'> {
  readonly featureID: string;
  readonly attributeID: string;
  readonly position: number;
  readonly altAttributeName: string | null;
  readonly altAttributeAlias: string | null;
  readonly length: number | null;
  readonly precision: number | null;
  readonly scale: number | null;
  readonly isNullable: boolean;
  readonly isUnique: boolean;
  readonly isMandatory: boolean;
  /** Defaults, codes and range ends are text, in the form that `values.ts` gives them. */
  readonly defaultValue: string | null;
  readonly constraintID: string | null;
}

/** A child feature type's own constraint or default for an attribute that it inherits. Derived configurations may change the default. */
export interface SubtypeAttributeRow extends OwnedRow<'pimSubtypeAttribute'> {
  readonly featureID: string;
  readonly attributeID: string;
  readonly defaultValue: string | null;
  readonly constraintID: string | null;
}

/** A configuration's overrides of an inherited attribute use. */
export interface ConfigAttributeRow extends OwnedRow<'pimConfigAttribute'> {
  readonly featureID: string;
  readonly attributeID: string;
  readonly isLeftOut: boolean;
  readonly altAttributeName: string | null;
  readonly altAttributeAlias: string | null;
  readonly altLength: number | null;
  readonly isRequired: boolean;
  readonly altDefaultValue: string | null;
}

export interface ConstraintRow extends OwnedRow<'pimConstraint'> {
  readonly constraintID: string;
  readonly constraintName: string;
  readonly constraintType: ConstraintType;
  readonly definition: string | null;
  /** The type that its codes or ends were declared with, where the source of the model said so. */
  readonly dataType: DataType | null;
  readonly minValue: string | null;
  readonly minInclusive: boolean;
  readonly maxValue: string | null;
  readonly maxInclusive: boolean;
  /** A regular expression that must match the whole value. */
  readonly pattern: string | null;
}

/** A configuration's overrides of an inherited constraint. An end's flag counts only where its value is set. */
interface ConfigConstraintRow extends OwnedRow<'pimConfigConstraint'> {
  readonly constraintID: string;
  readonly altConstraintName: string | null;
  readonly minValue: string | null;
  readonly minInclusive: boolean;
  readonly maxValue: string | null;
  readonly maxInclusive: boolean;
}

export interface ValueRow extends OwnedRow<'pimValue'> {
  readonly valueID: string;
  readonly constraintID: string;
  readonly position: number;
  readonly code: string;
  readonly label: string | null;
  readonly definition: string | null;
}

/** A configuration's overrides of an inherited list value. */
interface ConfigValueRow extends OwnedRow<'pimConfigValue'> {
  readonly valueID: string;
  readonly isLeftOut: boolean;
  readonly altLabel: string | null;
}

export interface RelationshipRow extends OwnedRow<'pimRelatedFeature'> {
  readonly relationshipID: string;
  readonly relationshipName: string;
  readonly definition: string | null;
  readonly originFeatureID: string;
  readonly destinationFeatureID: string;
  readonly cardinality: Cardinality;
  readonly forwardLabel: string | null;
  readonly backwardLabel: string | null;
  readonly isComposite: boolean;
  /** The origin's key attribute; null means its row id. */
  readonly originKeyID: string | null;
  /** The destination's attribute that holds the origin's key. In m:n, the destination's own key. */
  readonly destinationKeyID: string | null;
  /** In m:n, the names of the link table's two columns. */
  readonly linkOriginName: string | null;
  readonly linkDestinationName: string | null;
}

/** A configuration's overrides of an inherited relationship. */
interface ConfigRelationshipRow extends OwnedRow<'pimConfigRelationship'> {
  readonly relationshipID: string;
  readonly isLeftOut: boolean;
  readonly altRelationshipName: string | null;
}

export const MIGRATION_RULE_TYPES = [
  'mapValue',
  'fillAttribute',
  'takeAttribute',
  'dropAttribute',
  'mergeFeature',
  'splitFeature',
  'dropFeature',
] as const;

/** A saved answer to something that GUIDs leave open when data moves from a source configuration into this one. */
export interface MigrationRuleRow extends OwnedRow<'pimMigrationRule'> {
  readonly ruleID: string;
  readonly sourceVersionID: number;
  readonly sourceConfigID: string;
  readonly position: number;
  readonly ruleType: (typeof MIGRATION_RULE_TYPES)[number];
  readonly sourceFeatureID: string | null;
  readonly sourceAttributeID: string | null;
  readonly sourceValue: string | null;
  readonly featureID: string | null;
  readonly attributeID: string | null;
  readonly targetValue: string | null;
  /** CQL2 text. */
  readonly sourceFilter: string | null;
}

export type Row =
  | SettingRow
  | UserRow
  | VersionRow
  | ConfigurationRow
  | FeatureTypeRow
  | ConfigFeatureRow
  | OmittedFeatureRow
  | AttributeRow
  | FeatureAttributeRow
  | SubtypeAttributeRow
  | ConfigAttributeRow
  | ConstraintRow
  | ConfigConstraintRow
  | ValueRow
  | ConfigValueRow
  | RelationshipRow
  | ConfigRelationshipRow
  | MigrationRuleRow;

export type TableName = Row['table'];
export type RowOf<T extends TableName> = Extract<Row, { table: T }>;
export type ColumnOf<T extends TableName> = Exclude<keyof RowOf<T>, 'table' | 'extra'> & string;
