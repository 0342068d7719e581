import type { Scope } from '../model.ts';
import { resolveConstraint } from '../resolve/constraints.ts';
import { resolveFeatureType } from '../resolve/feature-types.ts';
import { present } from '../resolve/inherit.ts';
import { resolveRelationship } from '../resolve/relationships.ts';
import { resolveSharedAttribute } from '../resolve/usage.ts';
import type { Target } from '../rules/violation.ts';

/** The names that lead to a target, such as `["Cemetery", "name"]`. */
export function pathOf(scope: Scope, target: Target): string[] {
  switch (target.kind) {
    case 'featureType': {
      const type = resolveFeatureType(scope, target.id);
      return [type?.name, type?.allAttributes.find(({ id }) => id === target.attributeID)?.name].filter(present);
    }
    case 'constraint': {
      const constraint = resolveConstraint(scope, target.id);
      return [constraint?.name, constraint?.allValues.find(({ id }) => id === target.valueID)?.code].filter(present);
    }
    case 'attribute':
      return [resolveSharedAttribute(scope, target.id)?.name].filter(present);
    case 'relationship':
      return [resolveRelationship(scope, target.id)?.name].filter(present);
  }
}
