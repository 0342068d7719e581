import { derived } from '../derived.ts';
import type { Scope } from '../model.ts';
import { foldName, freeName, repeats } from '../names.ts';
import { constraintsOf, resolveConstraint } from '../resolve/constraints.ts';
import { resolveFeatureType } from '../resolve/feature-types.ts';
import { allHeadsOf, headsOf } from '../resolve/heads.ts';
import type { FeatureTypeHead } from '../resolved.ts';
import { attributeViolations } from './attributes.ts';
import { constraintViolations } from './constraints.ts';
import { danglingViolations } from './dangling.ts';
import { membershipViolations, strayMembers } from './membership.ts';
import { pairID, type Repair, type Violation } from './violation.ts';

const ofFeatureType = derived((scope: Scope, id: string): Violation[] => {
  const type = resolveFeatureType(scope, id);
  return type ? [...membershipViolations(scope, type), ...attributeViolations(scope, type)] : [];
});

const ofConstraint = derived((scope: Scope, id: string): Violation[] => {
  const constraint = resolveConstraint(scope, id);
  return constraint ? [...constraintViolations(scope, constraint)] : [];
});

/** Gives a free name to whichever of the feature types this configuration has renamed or inherits. */
function renaming(scope: Scope, clashing: readonly FeatureTypeHead[]): Repair | undefined {
  const head =
    clashing.find(({ overridden }) => overridden.includes('name')) ??
    clashing.find(({ definedIn }) => definedIn !== scope.configurationID);
  const member = head && scope.model.get('pimConfigFeature', scope.versionID, scope.configurationID, head.id);
  if (!member) return undefined;
  const name = freeName(head.name, headsOf(scope));
  return {
    onlyWhenRestoring: true,
    notice: `${head.name} became ${name}, as its name was taken`,
    apply: (editor) => editor.update(member, { altFeatureName: name }),
  };
}

const ofHeads = derived((scope: Scope): Violation[] => [
  ...strayMembers(scope),
  ...repeats(headsOf(scope), ({ name }) => foldName(name)).map(
    ([repeat, first]): Violation => ({
      id: pairID('name', repeat, first),
      message: `There is already a feature type named ${first.name}.`,
      target: { kind: 'featureType', id: repeat.id, field: 'name' },
      repair: renaming(scope, [repeat, first]),
    }),
  ),
]);

const ofFeatureTypes = derived((scope: Scope): Violation[] =>
  allHeadsOf(scope).flatMap(({ id }) => ofFeatureType(scope, id)),
);
const ofConstraints = derived((scope: Scope): Violation[] =>
  constraintsOf(scope).flatMap(({ id }) => ofConstraint(scope, id)),
);

const ofReferences = derived((scope: Scope): Violation[] => [...danglingViolations(scope)]);

/** Every rule that a configuration breaks. Only the elements that changed are checked again. */
export const violationsOf = derived((scope: Scope): readonly Violation[] => [
  ...ofHeads(scope),
  ...ofConstraints(scope),
  ...ofFeatureTypes(scope),
  ...ofReferences(scope),
]);
