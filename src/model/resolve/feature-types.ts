import { lineageOf } from '../configurations.ts';
import { derived } from '../derived.ts';
import type { Scope } from '../model.ts';
import type { FeatureTypeHead, ResolvedAttribute, ResolvedConstraint, ResolvedFeatureType } from '../resolved.ts';
import type { AttributeRow, FeatureAttributeRow, SubtypeAttributeRow } from '../rows.ts';
import { resolveConstraint } from './constraints.ts';
import { resolveHead } from './heads.ts';
import { allFromParent, inPosition, isKept, NOTHING, override, writtenIn } from './inherit.ts';

function constraintIn(scope: Scope, id: string | null | undefined): ResolvedConstraint | null {
  return (id && resolveConstraint(scope, id)) || null;
}

function defined(scope: Scope, use: FeatureAttributeRow, attribute: AttributeRow): ResolvedAttribute {
  const { dataType } = attribute;
  return {
    definedIn: use.configurationID,
    ownerID: use.userID,
    overridden: NOTHING,
    leftOut: false,
    id: use.attributeID,
    declaredBy: use.featureID,
    name: use.altAttributeName ?? attribute.attributeName,
    code: attribute.attributeCode,
    alias: use.altAttributeAlias ?? attribute.attributeAlias,
    definition: attribute.definition,
    unit: attribute.unit,
    dataType,
    length: use.length,
    precision: use.precision,
    scale: use.scale,
    nullable: use.isNullable,
    unique: use.isUnique,
    mandatory: use.isMandatory,
    defaultValue: use.defaultValue,
    constraint: constraintIn(scope, use.constraintID),
    specialised: NOTHING,
  };
}

/** The uses that this configuration gives a feature type, in order. */
export function ownUses(scope: Scope, featureID: string): FeatureAttributeRow[] {
  const uses = scope.model.where('pimFeatureAttribute', 'featureID', scope.versionID, featureID);
  return inPosition(writtenIn(scope, uses), (use) => use.attributeID);
}

/** A feature type's attributes, without those of its parent type. */
export const declaredAttributes: (scope: Scope, featureID: string) => readonly ResolvedAttribute[] = derived(
  (scope: Scope, featureID: string) => {
    const { model, versionID } = scope;
    const overrides = writtenIn(scope, model.where('pimConfigAttribute', 'featureID', versionID, featureID));
    const attributes = allFromParent(scope, (parent) => declaredAttributes(parent, featureID)).map((attribute) => {
      const changes = overrides.find((row) => row.attributeID === attribute.id);
      const base = attribute.constraint
        ? { ...attribute, constraint: constraintIn(scope, attribute.constraint.id) }
        : attribute;
      if (!changes && base.overridden.length === 0) return base;
      return override(
        base,
        {
          name: changes?.altAttributeName,
          alias: changes?.altAttributeAlias,
          length: changes?.altLength,
          nullable: changes?.isRequired ? false : null,
          defaultValue: changes?.altDefaultValue,
        },
        changes?.isLeftOut,
      );
    });
    for (const use of ownUses(scope, featureID)) {
      const attribute = model.get('pimAttribute', versionID, use.attributeID);
      if (attribute) attributes.push(defined(scope, use, attribute));
    }
    return attributes;
  },
);

/** `rows` are the child type's for this attribute, from this configuration's up to Gold's. */
function specialise(
  scope: Scope,
  head: FeatureTypeHead,
  attribute: ResolvedAttribute,
  rows: readonly SubtypeAttributeRow[],
): ResolvedAttribute {
  if (rows.length === 0 && attribute.specialised.length === 0) return attribute;
  const constraint = constraintIn(scope, rows.find((row) => row.constraintID)?.constraintID);
  const giver = rows.find((row) => row.defaultValue !== null);
  const isOverride = giver?.configurationID === scope.configurationID && head.definedIn !== scope.configurationID;
  const overridden = attribute.overridden.filter((field) => !giver || field !== 'defaultValue');
  return {
    ...attribute,
    constraint: constraint ?? attribute.constraint,
    defaultValue: giver?.defaultValue ?? attribute.defaultValue,
    specialised: [...(constraint ? ['constraint' as const] : []), ...(giver ? ['defaultValue' as const] : [])],
    overridden: isOverride ? [...overridden, 'defaultValue'] : overridden,
  };
}

export const resolveFeatureType: (scope: Scope, id: string) => ResolvedFeatureType | undefined = derived(
  (scope: Scope, id: string) => {
    const head = resolveHead(scope, id);
    if (!head) return undefined;
    const parent = head.parentID ? resolveFeatureType(scope, head.parentID) : undefined;
    const stored = parent ? scope.model.where('pimSubtypeAttribute', 'featureID', scope.versionID, id) : [];
    const rows =
      stored.length > 0
        ? lineageOf(scope)
            .reverse()
            .flatMap((member) => writtenIn(member, stored))
        : [];
    const fromParentType = (parent?.allAttributes ?? []).map((attribute) =>
      specialise(
        scope,
        head,
        attribute,
        rows.filter((row) => row.attributeID === attribute.id),
      ),
    );
    const allAttributes = [...fromParentType, ...declaredAttributes(scope, id)];
    return { ...head, allAttributes, attributes: allAttributes.filter(isKept) };
  },
);
