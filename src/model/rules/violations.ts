import { derived } from '../derived.ts';
import type { Scope } from '../model.ts';
import { foldName, repeats } from '../names.ts';
import { constraintsOf, resolveConstraint } from '../resolve/constraints.ts';
import { resolveFeatureType } from '../resolve/feature-types.ts';
import { allHeadsOf, headsOf } from '../resolve/heads.ts';
import { attributeViolations } from './attributes.ts';
import { constraintViolations } from './constraints.ts';
import { membershipViolations, strayMembers } from './membership.ts';
import { pairID, type Violation } from './violation.ts';

const ofFeatureType = derived((scope: Scope, id: string): Violation[] => {
  const type = resolveFeatureType(scope, id);
  return type ? [...membershipViolations(scope, type), ...attributeViolations(scope, type)] : [];
});

const ofConstraint = derived((scope: Scope, id: string): Violation[] => {
  const constraint = resolveConstraint(scope, id);
  return constraint ? [...constraintViolations(scope, constraint)] : [];
});

const ofHeads = derived((scope: Scope): Violation[] => [
  ...strayMembers(scope),
  ...repeats(headsOf(scope), ({ name }) => foldName(name)).map(
    ([repeat, first]): Violation => ({
      id: pairID('name', repeat, first),
      message: `There is already a feature type named ${first.name}.`,
      target: { kind: 'featureType', id: repeat.id, field: 'name' },
    }),
  ),
]);

const ofFeatureTypes = derived((scope: Scope): Violation[] =>
  allHeadsOf(scope).flatMap(({ id }) => ofFeatureType(scope, id)),
);
const ofConstraints = derived((scope: Scope): Violation[] =>
  constraintsOf(scope).flatMap(({ id }) => ofConstraint(scope, id)),
);

/** A relationship goes when its key attribute is taken off its feature type (rule 9). */
const ofRelationships = derived((scope: Scope): Violation[] => {
  const lacks = (featureID: string, keyID: string | null): boolean =>
    keyID !== null && resolveFeatureType(scope, featureID)?.allAttributes.every(({ id }) => id !== keyID) === true;
  return scope.model
    .where('pimRelatedFeature', 'configurationID', scope.versionID, scope.configurationID)
    .filter(
      (row) => lacks(row.originFeatureID, row.originKeyID) || lacks(row.destinationFeatureID, row.destinationKeyID),
    )
    .map((row) => ({
      id: `key:${row.relationshipID}`,
      message: `A key of the relationship ${row.relationshipName} is not an attribute of its feature type.`,
      target: { kind: 'relationship', id: row.relationshipID },
      repair: {
        routine: true,
        notice: `the relationship ${row.relationshipName} was deleted with its key`,
        apply: (editor) => editor.remove(row),
      },
    }));
});

/** Every rule that a configuration breaks. Only the elements that changed are checked again. */
export const violationsOf = derived((scope: Scope): readonly Violation[] => [
  ...ofHeads(scope),
  ...ofConstraints(scope),
  ...ofFeatureTypes(scope),
  ...ofRelationships(scope),
]);
