import { refOf } from '../configurations.ts';
import { derived } from '../derived.ts';
import type { Scope } from '../model.ts';
import { resolveFeatureType } from '../resolve/feature-types.ts';
import { allHeadsOf } from '../resolve/heads.ts';
import { violationsOf } from '../rules/violations.ts';
import { featureTypeProblems } from './feature-types.ts';
import type { Problem } from './problem.ts';
import { attributeProblems, constraintProblems, relationshipProblems } from './shared-elements.ts';

const ofFeatureType = derived((scope: Scope, id: string): Problem[] => {
  const type = resolveFeatureType(scope, id);
  return type ? [...featureTypeProblems(scope, type)] : [];
});

/** Everything wrong or unfinished in a configuration, errors first. Only what changed is checked again. */
export const problemsOf = derived((scope: Scope): readonly Problem[] => {
  const broken = violationsOf(scope).map(
    ({ id, message, target, repair }): Problem => ({
      id,
      rule: 'broken-rule',
      severity: 'error',
      message,
      target,
      fix: repair && { label: 'Repair', command: { type: 'repair', at: refOf(scope), violationID: id } },
    }),
  );
  const problems = [
    ...broken,
    ...allHeadsOf(scope).flatMap(({ id }) => ofFeatureType(scope, id)),
    ...relationshipProblems(scope),
    ...constraintProblems(scope),
    ...attributeProblems(scope),
  ];
  return [
    ...problems.filter(({ severity }) => severity === 'error'),
    ...problems.filter(({ severity }) => severity !== 'error'),
  ];
});
