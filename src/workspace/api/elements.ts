// What a configuration contains, as the library shows it. Each object reads the model anew, so it follows edits.
import type { FeatureType } from '../../datastore/feature.ts';
import { featureTypeOf } from '../../datastore/model-types.ts';
import { PimError } from '../../errors.ts';
import { formatKinds } from '../../model/geometry-kinds.ts';
import type { Scope } from '../../model/model.ts';
import { resolveConfiguration } from '../../model/resolve/configuration.ts';
import { resolveConstraint } from '../../model/resolve/constraints.ts';
import { resolveFeatureType } from '../../model/resolve/feature-types.ts';
import { childHeadsOf } from '../../model/resolve/heads.ts';
import { isKept } from '../../model/resolve/inherit.ts';
import { relationshipsOfType, resolveRelationship } from '../../model/resolve/relationships.ts';
import type {
  RangeEnd,
  ResolvedAttribute,
  ResolvedConstraint,
  ResolvedFeatureType,
  ResolvedRelationship,
} from '../../model/resolved.ts';
import type { Cardinality, ConstraintType, DataType, GeometryKind } from '../../model/rows.ts';
import { PimObjectSet } from './object-set.ts';

interface Resolved {
  readonly name: string;
  readonly definition: string | null;
  readonly ownerID: number;
  readonly leftOut: boolean;
}

abstract class PimElement<R extends Resolved> {
  readonly id: string;
  protected readonly scope: Scope;

  constructor(scope: Scope, id: string) {
    this.scope = scope;
    this.id = id;
  }

  protected abstract resolve(): R | undefined;

  protected get resolved(): R {
    const resolved = this.resolve();
    if (!resolved || resolved.leftOut) throw new PimError(`The element ${this.id} is no longer in this configuration.`);
    return resolved;
  }

  get versionId(): number {
    return this.scope.versionID;
  }
  get name(): string {
    return this.resolved.name;
  }
  get definition(): string | null {
    return this.resolved.definition;
  }
  /** A user's id. */
  get owner(): number {
    return this.resolved.ownerID;
  }
}

export interface PimValue {
  readonly id: string;
  /** The code. */
  readonly name: string;
  readonly code: string;
  readonly label: string | null;
  readonly definition: string | null;
}

export class PimConstraint extends PimElement<ResolvedConstraint> {
  protected resolve(): ResolvedConstraint | undefined {
    return resolveConstraint(this.scope, this.id);
  }

  get constraintType(): ConstraintType {
    return this.resolved.type;
  }
  get isList(): boolean {
    return this.resolved.type === 'list';
  }
  get min(): RangeEnd | null {
    return this.resolved.min;
  }
  get max(): RangeEnd | null {
    return this.resolved.max;
  }
  get pattern(): string | null {
    return this.resolved.pattern;
  }
  get values(): PimObjectSet<PimValue> {
    return new PimObjectSet(
      this.resolved.values.map(({ id, code, label, definition }) => ({ id, name: code, code, label, definition })),
    );
  }
}

/** An attribute as one feature type uses it. */
export class PimAttribute extends PimElement<ResolvedAttribute> {
  readonly #featureID: string;

  constructor(scope: Scope, featureID: string, id: string) {
    super(scope, id);
    this.#featureID = featureID;
  }

  protected resolve(): ResolvedAttribute | undefined {
    return resolveFeatureType(this.scope, this.#featureID)?.attributes.find(({ id }) => id === this.id);
  }

  get code(): string | null {
    return this.resolved.code;
  }
  get alias(): string | null {
    return this.resolved.alias;
  }
  get unit(): string | null {
    return this.resolved.unit;
  }
  get dataType(): DataType {
    return this.resolved.dataType;
  }
  get length(): number | null {
    return this.resolved.length;
  }
  get precision(): number | null {
    return this.resolved.precision;
  }
  get scale(): number | null {
    return this.resolved.scale;
  }
  get nullable(): boolean {
    return this.resolved.nullable;
  }
  get unique(): boolean {
    return this.resolved.unique;
  }
  get mandatory(): boolean {
    return this.resolved.mandatory;
  }
  /** As text, whatever the data type. */
  get defaultValue(): string | null {
    return this.resolved.defaultValue;
  }
  get constraint(): PimConstraint | null {
    const { constraint } = this.resolved;
    return constraint && new PimConstraint(this.scope, constraint.id);
  }
}

/** A relationship. */
export class PimRelatedFeature extends PimElement<ResolvedRelationship> {
  protected resolve(): ResolvedRelationship | undefined {
    return resolveRelationship(this.scope, this.id);
  }

  get origin(): PimFeature {
    return new PimFeature(this.scope, this.resolved.originID);
  }
  get destination(): PimFeature {
    return new PimFeature(this.scope, this.resolved.destinationID);
  }
  get cardinality(): Cardinality {
    return this.resolved.cardinality;
  }
  get forwardLabel(): string | null {
    return this.resolved.forwardLabel;
  }
  get backwardLabel(): string | null {
    return this.resolved.backwardLabel;
  }
  get isComposite(): boolean {
    return this.resolved.isComposite;
  }
  /** Null means the row id. */
  get originKey(): PimAttribute | null {
    const { originID, originKeyID } = this.resolved;
    return originKeyID === null ? null : new PimAttribute(this.scope, originID, originKeyID);
  }
  get destinationKey(): PimAttribute | null {
    const { destinationID, destinationKeyID } = this.resolved;
    return destinationKeyID === null ? null : new PimAttribute(this.scope, destinationID, destinationKeyID);
  }
}

/** A feature type, with the name, geometry and attributes that it has in the configuration it was reached through. */
export class PimFeature extends PimElement<ResolvedFeatureType> {
  protected resolve(): ResolvedFeatureType | undefined {
    return resolveFeatureType(this.scope, this.id);
  }

  get alias(): string | null {
    return this.resolved.alias;
  }
  get code(): string | null {
    return this.resolved.code;
  }
  get defaultGeometry(): GeometryKind | null {
    return this.resolved.defaultGeometry;
  }
  /** Such as `A/P`. */
  get permissibleGeometry(): string | null {
    return formatKinds(this.resolved.permissibleGeometries);
  }
  get isMultipart(): boolean {
    return this.resolved.isMultipart;
  }
  get hasZ(): boolean {
    return this.resolved.hasZ;
  }
  get hasM(): boolean {
    return this.resolved.hasM;
  }
  get crs(): string {
    return this.resolved.crs;
  }
  get isAbstract(): boolean {
    return this.resolved.isAbstract;
  }
  get container(): string | null {
    return this.resolved.container;
  }
  get featureNumber(): number | null {
    return this.resolved.featureNumber;
  }
  get subClassOf(): PimFeature | null {
    const { parentID } = this.resolved;
    return parentID === null ? null : new PimFeature(this.scope, parentID);
  }
  /** Its direct children, with or without a feature number. */
  get subTypes(): PimObjectSet<PimFeature> {
    return new PimObjectSet(
      childHeadsOf(this.scope, this.id)
        .filter(isKept)
        .map(({ id }) => new PimFeature(this.scope, id)),
    );
  }
  get relatedFeatures(): PimObjectSet<PimRelatedFeature> {
    return new PimObjectSet(
      relationshipsOfType(this.scope, this.id)
        .filter(isKept)
        .map(({ id }) => new PimRelatedFeature(this.scope, id)),
    );
  }
  /** As the DataStore describes it, to make a store or features of this type. */
  toFeatureType(): FeatureType {
    return featureTypeOf(resolveConfiguration(this.scope), this.resolved);
  }
  /** In order, inherited ones first. */
  get attributes(): PimObjectSet<PimAttribute> {
    return new PimObjectSet(this.resolved.attributes.map(({ id }) => new PimAttribute(this.scope, this.id, id)));
  }
}
