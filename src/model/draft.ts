// What every importer returns: a model as plain data, whose elements refer to each other by name.
import type { RangeEnd } from './resolved.ts';
import type { Cardinality, ConstraintType, DataType, GeometryKind } from './rows.ts';

/** Absent, undefined and null all mean that the source does not say. */
type Optional<T> = { readonly [K in keyof T]?: T[K] | null | undefined };

/** `id` is given only where the source carries a GUID of ours. */
type Described = Optional<{ id: string; code: string; alias: string; definition: string }>;

export interface DraftAttribute
  extends Described,
    Optional<{
      unit: string;
      length: number;
      precision: number;
      scale: number;
      nullable: boolean;
      unique: boolean;
      mandatory: boolean;
      defaultValue: string;
      constraint: string;
    }> {
  readonly name: string;
  readonly dataType: DataType;
}

export interface DraftFeatureType
  extends Described,
    Optional<{
      /** The default first. Empty for a plain table. */
      geometries: readonly GeometryKind[];
      isMultipart: boolean;
      hasZ: boolean;
      hasM: boolean;
      crs: string;
      isAbstract: boolean;
      container: string;
      parent: string;
      featureNumber: number;
      subtypeAttribute: string;
      /** Its own constraints and defaults for attributes that it inherits. */
      specialises: readonly ({ readonly name: string } & Optional<{ constraint: string; defaultValue: string }>)[];
    }> {
  readonly name: string;
  readonly attributes: readonly DraftAttribute[];
}

export interface DraftValue extends Optional<{ id: string; label: string; definition: string }> {
  readonly code: string;
}

export interface DraftConstraint
  extends Optional<{
    id: string;
    definition: string;
    dataType: DataType;
    values: readonly DraftValue[];
    min: RangeEnd;
    max: RangeEnd;
    pattern: string;
  }> {
  readonly name: string;
  readonly type: ConstraintType;
}

export interface DraftRelationship
  extends Optional<{
    id: string;
    definition: string;
    forwardLabel: string;
    backwardLabel: string;
    isComposite: boolean;
    originKey: string;
    destinationKey: string;
    linkOriginName: string;
    linkDestinationName: string;
  }> {
  readonly name: string;
  readonly origin: string;
  readonly destination: string;
  readonly cardinality: Cardinality;
}

export interface Draft {
  readonly featureTypes: readonly DraftFeatureType[];
  readonly constraints: readonly DraftConstraint[];
  readonly relationships: readonly DraftRelationship[];
}
