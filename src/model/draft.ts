// What every importer returns: a model as plain data, whose elements refer to each other by name.
import { count, listOf } from '../wording.ts';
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
  /** What the source calls the model. */
  readonly name?: string | undefined;
  readonly featureTypes: readonly DraftFeatureType[];
  readonly constraints: readonly DraftConstraint[];
  readonly relationships: readonly DraftRelationship[];
}

export interface DraftSummary {
  /** Subtypes are counted apart. */
  readonly featureTypes: number;
  readonly subtypes: number;
  readonly attributeUses: number;
  readonly constraints: number;
  readonly values: number;
  readonly relationships: number;
}

export function isSubtype({ parent, featureNumber }: DraftFeatureType): boolean {
  return Boolean(parent) && typeof featureNumber === 'number';
}

export function summarise({ featureTypes, constraints, relationships }: Draft): DraftSummary {
  const subtypes = featureTypes.filter(isSubtype).length;
  return {
    featureTypes: featureTypes.length - subtypes,
    subtypes,
    attributeUses: featureTypes.reduce((sum, { attributes }) => sum + attributes.length, 0),
    constraints: constraints.length,
    values: constraints.reduce((sum, { values }) => sum + (values?.length ?? 0), 0),
    relationships: relationships.length,
  };
}

/** "19 feature types, 307 attribute uses and 29 constraints". */
export function describeSummary(summary: DraftSummary): string {
  const parts = [
    [summary.featureTypes, 'feature type'],
    [summary.subtypes, 'subtype'],
    [summary.attributeUses, 'attribute use'],
    [summary.constraints, 'constraint'],
    [summary.values, 'list value'],
    [summary.relationships, 'relationship'],
  ] as const;
  return (
    listOf(
      parts.flatMap(([amount, noun]) => (amount > 0 ? count(amount, noun) : [])),
      parts.length,
    ) || 'nothing'
  );
}
