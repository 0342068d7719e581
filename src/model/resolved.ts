// A configuration as its users see it: inheritance, overrides and omissions applied. Plain, immutable data.
import type {
  Cardinality,
  ConfigRef,
  ConfigurationRow,
  ConstraintType,
  DataType,
  GeometryKind,
  VersionRow,
} from './rows.ts';

/** Where an element stands in the configuration through which it is seen. */
export interface Provenance<Field extends string> {
  /** The configuration that defines it. */
  readonly definedIn: string;
  readonly ownerID: number;
  /** The fields that this configuration overrides. */
  readonly overridden: readonly Field[];
  readonly leftOut: boolean;
}

export interface ResolvedValue extends Provenance<'label'> {
  readonly id: string;
  readonly code: string;
  readonly label: string | null;
  readonly definition: string | null;
}

export interface RangeEnd {
  readonly value: string;
  readonly inclusive: boolean;
}

export interface ResolvedConstraint extends Provenance<'name' | 'min' | 'max'> {
  readonly id: string;
  readonly name: string;
  readonly type: ConstraintType;
  readonly definition: string | null;
  readonly dataType: DataType | null;
  readonly values: readonly ResolvedValue[];
  /** `values` and, in their places, those that this configuration leaves out. */
  readonly allValues: readonly ResolvedValue[];
  readonly min: RangeEnd | null;
  readonly max: RangeEnd | null;
  readonly pattern: string | null;
}

export type AttributeOverride = 'name' | 'alias' | 'length' | 'nullable' | 'defaultValue';

/** One feature type's use of a shared attribute, whose GUID is `id`. */
export interface ResolvedAttribute extends Provenance<AttributeOverride> {
  readonly id: string;
  /** The feature type that has the use: this one or an ancestor. */
  readonly declaredBy: string;
  readonly name: string;
  readonly code: string | null;
  readonly alias: string | null;
  readonly definition: string | null;
  readonly unit: string | null;
  readonly dataType: DataType;
  readonly length: number | null;
  readonly precision: number | null;
  readonly scale: number | null;
  readonly nullable: boolean;
  readonly unique: boolean;
  readonly mandatory: boolean;
  readonly defaultValue: string | null;
  readonly constraint: ResolvedConstraint | null;
  /** What this feature type sets for itself on an attribute that it inherits from its parent type. */
  readonly specialised: readonly ('defaultValue' | 'constraint')[];
}

export type FeatureTypeOverride =
  'name' | 'alias' | 'container' | 'featureNumber' | 'defaultGeometry' | 'permissibleGeometries';

/** A feature type without its attributes. */
export interface FeatureTypeHead extends Provenance<FeatureTypeOverride> {
  readonly id: string;
  readonly name: string;
  readonly code: string | null;
  readonly alias: string | null;
  readonly definition: string | null;
  readonly container: string | null;
  readonly parentID: string | null;
  readonly isAbstract: boolean;
  readonly featureNumber: number | null;
  /** It has a parent and a feature number, so it lives in its parent's table and has its parent's geometry. */
  readonly isSubtype: boolean;
  readonly subtypeAttributeID: string | null;
  /** Null for a plain table, whose `permissibleGeometries` is empty. */
  readonly defaultGeometry: GeometryKind | null;
  readonly permissibleGeometries: readonly GeometryKind[];
  readonly isMultipart: boolean;
  readonly hasZ: boolean;
  readonly hasM: boolean;
  readonly crs: string;
  /** Left out only because it is new in the parent and this profile has not yet taken or declined it. */
  readonly offered: boolean;
}

export interface ResolvedFeatureType extends FeatureTypeHead {
  /** In order, inherited ones first. */
  readonly attributes: readonly ResolvedAttribute[];
  /** `attributes` and, in their places, those that this configuration leaves out. */
  readonly allAttributes: readonly ResolvedAttribute[];
}

export interface ResolvedRelationship extends Provenance<'name'> {
  readonly id: string;
  readonly name: string;
  readonly definition: string | null;
  readonly originID: string;
  readonly destinationID: string;
  readonly cardinality: Cardinality;
  readonly forwardLabel: string | null;
  readonly backwardLabel: string | null;
  readonly isComposite: boolean;
  readonly originKeyID: string | null;
  readonly destinationKeyID: string | null;
  readonly linkOriginName: string | null;
  readonly linkDestinationName: string | null;
}

/** What every exporter reads. Each list is sorted by name and holds nothing that is left out. */
export interface ResolvedConfiguration extends ConfigRef {
  readonly version: VersionRow;
  readonly configuration: ConfigurationRow;
  readonly featureTypes: readonly ResolvedFeatureType[];
  readonly featureTypesByID: ReadonlyMap<string, ResolvedFeatureType>;
  readonly constraints: readonly ResolvedConstraint[];
  readonly relationships: readonly ResolvedRelationship[];
}
